namespace CointCluster.Data;

/// <summary>What to do when some units lack some periods.</summary>
public enum Balance
{
    /// <summary>Take the balanced block with the most observations, and warn of what is left out.</summary>
    Auto,

    /// <summary>Refuse.</summary>
    Strict,
}

/// <summary>The character between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Whichever the file's numbers prove; refuse if they prove neither.</summary>
    Auto,

    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>Which part of a long-format file makes the panel.</summary>
public sealed record DataOptions
{
    /// <summary>The column that names the units. Unset: one with a usual name; if there is none, the file is one series.</summary>
    public string? Unit { get; init; }

    /// <summary>The column that names the periods. Unset: one with a usual name; a single series may do without.</summary>
    public string? Time { get; init; }

    /// <summary>The units to keep; empty for all.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>Units to leave out.</summary>
    public IReadOnlyList<string> ExcludeUnits { get; init; } = [];

    /// <summary>The first period to read, before any lead or lag is taken.</summary>
    public string? From { get; init; }

    /// <summary>The last period to read.</summary>
    public string? To { get; init; }

    /// <summary>Row filters, each as <c>COLUMN=VALUE</c>. A row must match one value for each column named.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Columns that enter the model without leads or lags.</summary>
    public IReadOnlyList<string> Deterministic { get; init; } = [];

    /// <summary>For the 2SLS methods: all variables of the structural VAR, as terms.</summary>
    public IReadOnlyList<string> System { get; init; } = [];

    /// <summary>What to do about missing observations.</summary>
    public Balance Balance { get; init; }

    /// <summary>How numbers are written.</summary>
    public DecimalMark DecimalMark { get; init; }
}
