namespace CointCluster.Core;

/// <summary>How a panel was cut from its source. Results repeat the origin, so that a run can be repeated.</summary>
public sealed record PanelOrigin
{
    /// <summary>The column that named the units, if any.</summary>
    public string? UnitColumn { get; init; }

    /// <summary>The column that named the periods, if any.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The units asked for; empty for all.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>The units asked to be left out.</summary>
    public IReadOnlyList<string> ExcludedUnits { get; init; } = [];

    /// <summary>The first period asked for, if any.</summary>
    public string? From { get; init; }

    /// <summary>The last period asked for, if any.</summary>
    public string? To { get; init; }

    /// <summary>The row filters, each as <c>COLUMN=VALUE</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The variables of the structural VAR, if any.</summary>
    public IReadOnlyList<string> System { get; init; } = [];

    /// <summary>The stationary regressors, which follow the deterministic columns and are treated as those are.</summary>
    public IReadOnlyList<string> Stationary { get; init; } = [];

    /// <summary>Whether missing observations were to be refused rather than cut away.</summary>
    public bool StrictBalance { get; init; }

    /// <summary>Whether every unit was to keep its own periods.</summary>
    public bool Unbalanced { get; init; }

    /// <summary>The complete rows in the data, before any were cut away. Null if the panel was not read from data.</summary>
    public long? Available { get; init; }

    /// <summary>The decimal mark asked for: <c>auto</c>, <c>point</c> or <c>comma</c>.</summary>
    public string DecimalMark { get; init; } = "auto";

    /// <summary>The further options on reading files that were given, such as <c>sheet</c>, by their names in JSON.</summary>
    public IReadOnlyDictionary<string, string> FileOptions { get; init; } = new Dictionary<string, string>();

    /// <summary>Units left out for want of observations.</summary>
    public IReadOnlyList<string> DroppedUnits { get; init; } = [];

    /// <summary>What was left out or assumed while reading.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
