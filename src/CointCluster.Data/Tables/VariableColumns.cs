namespace CointCluster.Data.Tables;

/// <summary>Finds a long table's variables when no model names them.</summary>
internal static class VariableColumns
{
    /// <param name="table">The table.</param>
    /// <param name="options">The table's keys and filters, which are no variables.</param>
    /// <param name="keepBlank">Whether a column with no value counts.</param>
    /// <param name="text">Takes the columns passed over for holding no number, each with the complaint to make if it should.</param>
    public static List<string> Find(Table table, DataOptions options, bool keepBlank, Dictionary<string, string> text)
    {
        var (unit, time) = table.Keys(options, []);
        var filters = new RowFilter(options).For(table).Select(condition => condition.Column);
        var candidates = Enumerable.Range(0, table.Names.Length)
            .Except([unit, time, new TimeColumn(table, time).Year, .. filters])
            .Where(j => table.Names[j].Length > 0)
            .ToList();
        Limits.Check(candidates.Count, InputLimits.Variables, $"columns of {table.Name}", "Choose some with `--variables`.");
        var (open, complaints) = (candidates.ToList(), new Dictionary<int, string>());
        using var row = table.Open();
        while (open.Count > 0 && row.MoveNext())
        {
            for (var i = open.Count - 1; i >= 0; i--)
            {
                var j = open[i];
                if (!NumberReader.TryAny(row, j, out var value))
                {
                    if (!complaints.ContainsKey(j))
                        complaints[j] = $"{table.Place(row.Line)}: '{Cell.Excerpt(row.Text(j))}' in the column '{table.Names[j]}' is not a number.";
                }
                else if (!double.IsNaN(value))
                {
                    open.RemoveAt(i);
                }
            }
        }

        foreach (var j in open.Where(complaints.ContainsKey))
            text.TryAdd(table.Names[j], complaints[j]);
        var names = candidates.Except(open.Where(j => !keepBlank || complaints.ContainsKey(j))).Select(j => table.Names[j]).ToList();
        return names.Count > 0 || table.IsReshaped ? names : throw new InvalidInputException(
            $"{text.Values.FirstOrDefault() ?? table.Describe() + "."} No column but the keys holds a number. " +
            "Say where the table lies with `--header-rows` or `--range`.");
    }
}
