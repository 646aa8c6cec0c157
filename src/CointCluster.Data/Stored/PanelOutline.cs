namespace CointCluster.Data.Stored;

/// <summary>All of a stored panel at one version but its values. Units, periods and variables are numbered as they first came.</summary>
/// <param name="Version">How many batches the panel has taken.</param>
/// <param name="UnitColumn">Null for a single series.</param>
/// <param name="TimeColumn">The other key.</param>
/// <param name="Units">The units' names.</param>
/// <param name="Periods">The periods' labels.</param>
/// <param name="Variables">The variables' names.</param>
/// <param name="Replay">The work of reading all the panel's batches, in cells.</param>
internal sealed record PanelOutline(long Version, string? UnitColumn, string TimeColumn, string[] Units, string[] Periods, string[] Variables, long Replay)
{
    public static readonly PanelOutline Empty = new(0, null, "", [], [], [], 0);

    public long Cells => (long)Units.Length * Periods.Length * Variables.Length;

    /// <summary>The number of the variable with a name, in any letter case; -1 if there is none.</summary>
    public int VariableNumber(string name) => Array.FindIndex(Variables, variable => variable.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The variables that some columns need, or all for null. If one is unknown, all are given, so that a message can list them.</summary>
    public int[] VariablesFor(IEnumerable<string>? columns)
    {
        var numbers = columns?.Where(name => name != UnitColumn && name != TimeColumn).Select(VariableNumber).Distinct().ToArray();
        return numbers is null || numbers.Contains(-1) ? [.. Enumerable.Range(0, Variables.Length)] : numbers;
    }
}
