namespace CointCluster.Core;

/// <summary>What a file or a stored panel holds.</summary>
public sealed record Inspection : Result
{
    /// <summary>How each file, sheet or entry was understood.</summary>
    public IReadOnlyList<SourceDescription> Sources { get; init; } = [];

    /// <summary>The column that names the units; null for a single series.</summary>
    public string? UnitColumn { get; init; }

    /// <summary>The column that names the periods.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Periods from the first to the last.</summary>
    public required long Periods { get; init; }

    /// <summary>The first period with a value; null if there is none.</summary>
    public string? First { get; init; }

    /// <summary>The last period with a value.</summary>
    public string? Last { get; init; }

    /// <summary>The variables.</summary>
    public required IReadOnlyList<VariableCoverage> Variables { get; init; }

    /// <summary>The units, in order.</summary>
    public required IReadOnlyList<UnitCoverage> Units { get; init; }

    /// <summary>The first and the last few rows of files, as they were read.</summary>
    public IReadOnlyList<ReadRow> Rows { get; init; } = [];
}

/// <summary>One unit's values in one period.</summary>
/// <param name="Unit">The unit's name.</param>
/// <param name="Period">The period.</param>
/// <param name="Values">The values of the first few variables; null where one is missing.</param>
public sealed record ReadRow(string Unit, string Period, IReadOnlyList<double?> Values);

/// <summary>How one table was understood.</summary>
/// <param name="Name">The file, with the sheet or entry.</param>
/// <param name="Format">The table's format, as in <c>Stata 118</c>.</param>
/// <param name="Layout"><c>long</c>, <c>periods-across</c>, <c>units-across</c> or <c>pairs</c>.</param>
public sealed record SourceDescription(string Name, string Format, string Layout);

/// <summary>One variable of a data set.</summary>
/// <param name="Name">The variable's name in formulas.</param>
/// <param name="Observations">How many values the variable has.</param>
public sealed record VariableCoverage(string Name, long Observations)
{
    /// <summary>The publisher's longer name for the variable, if any.</summary>
    public string? Label { get; init; }
}

/// <summary>The periods in which one unit has values.</summary>
/// <param name="Unit">The unit's name.</param>
/// <param name="First">The unit's first period with a value.</param>
/// <param name="Last">The unit's last period with a value.</param>
/// <param name="Gaps">Periods between the first and the last with no value at all.</param>
/// <param name="Picture">
/// The whole span in up to 60 equal stretches: <c>#</c> where every variable is always there, <c>.</c> where none ever is, else <c>+</c>.
/// </param>
public sealed record UnitCoverage(string Unit, string First, string Last, long Gaps, string Picture);
