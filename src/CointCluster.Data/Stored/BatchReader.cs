using CointCluster.Data.Formats;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Stored;

/// <summary>What was read from files when no model says which columns matter.</summary>
/// <param name="Observations">The columns of numbers.</param>
/// <param name="TextColumns">The columns passed over for holding no number, each with the complaint to make if it should.</param>
/// <param name="Warnings">What was assumed or left out.</param>
internal sealed record Batch(Observations Observations, Dictionary<string, string> TextColumns, List<string> Warnings);

/// <summary>Reads every variable of some files. Any fault refuses them whole.</summary>
internal static class BatchReader
{
    /// <param name="sources">The files.</param>
    /// <param name="options">Their key columns, and the rows to keep.</param>
    /// <param name="variables">The columns to read; empty for all that hold numbers.</param>
    /// <param name="keepBlank">Whether a column or a row with no value counts.</param>
    public static Batch Read(IEnumerable<Source> sources, DataOptions options, IReadOnlyList<string> variables, bool keepBlank)
    {
        var wanted = ObservationTable.HeaderNames(variables, options);
        var tables = sources.Select(source => source.ReadTable(wanted)).ToList();
        Dictionary<string, string> text = [];
        string[] columns = [.. (variables.Count > 0 ? variables : tables.SelectMany(table => NumberColumns(table, options, keepBlank, text))).Distinct()];
        var read = ObservationTable.Read(tables, columns, options);
        ModelOptions.Require(
            read.FirstFile.TimeColumn is not null, $"It is not plain which column holds the periods: {tables[0].Describe()}. Name it with `--time`.");
        if (text.Count > 0)
            read.Warnings.Add($"Passed over columns that hold no numbers: {Wording.List(text.Keys)}.");
        return new Batch(Tidy(read, options, keepBlank), text, read.Warnings);
    }

    private static List<string> NumberColumns(Table table, DataOptions options, bool keepBlank, Dictionary<string, string> text)
    {
        var (unit, time) = table.Keys(options, []);
        var filters = new RowFilter(options).For(table).Select(condition => condition.Column);
        var candidates = Enumerable.Range(0, table.Names.Length).Except([unit, time, .. filters]).Where(j => table.Names[j].Length > 0).ToList();
        Limits.Check(candidates.Count, Limits.Variables, $"columns of {table.Name}", "Choose some with `--variables`.");
        var (open, complaints) = (candidates.ToList(), new Dictionary<int, string>());
        using var row = table.Open();
        while (open.Count > 0 && row.MoveNext())
        {
            for (var i = open.Count - 1; i >= 0; i--)
            {
                var j = open[i];
                if (!row.TryNumber(j, DecimalMark.Point, out var value) && !row.TryNumber(j, DecimalMark.Comma, out value))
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
        return names.Count > 0 ? names : throw new InvalidInputException(
            $"{text.Values.FirstOrDefault() ?? table.Describe() + "."} No column but the keys holds a number. Give a row for each unit and period, below a line of names.");
    }

    private static Observations Tidy(ObservationTable table, DataOptions options, bool keepBlank)
    {
        var labels = Calendar.Parse([.. table.Times.Select(time => time.Label)], table.TimePlace);
        var (calendar, indices) = Calendar.Infer(labels);
        var (from, to) = calendar.Window(options);
        var spelled = Array.ConvertAll(labels, period => period.ToString());
        var width = table.Columns.Length;

        // For each cell, the row that gave it. Files may share a period as long as they share no column.
        var givenBy = new OrderedDictionary<(int Unit, string Period), int[]>();
        foreach (var (row, (unit, time, _)) in table.Rows.Index())
        {
            if (indices[time] < from || indices[time] > to || !table.Chosen.Contains(table.Units[unit]))
                continue;
            if (!givenBy.TryGetValue((unit, spelled[time]), out var cells))
                Array.Fill(givenBy[(unit, spelled[time])] = cells = new int[width], -1);
            var has = table.FileOf(row).Has;
            for (var j = 0; j < width; j++)
            {
                if (!has[j])
                    continue;
                cells[j] = cells[j] < 0 ? row : throw table.Repeated(cells[j], row, spelled[time]);
                if (Math.Abs(table.Values[(row * width) + j]) > Limits.Magnitude)
                    throw new InvalidInputException($"{table.Place(row)}: '{table.Columns[j]}' is beyond the limit of {Limits.Magnitude}. Mend the value.");
            }
        }

        double Value(int[] cells, int j) => cells[j] < 0 ? double.NaN : table.Values[(cells[j] * width) + j];
        var kept = givenBy.Where(row => keepBlank || Enumerable.Range(0, width).Any(j => !double.IsNaN(Value(row.Value, j)))).ToArray();
        ModelOptions.Require(kept.Length > 0, $"No values are left in {table.FirstFile.Source.Name}. Check the file, `--from` and `--to`.");
        return new Observations(
            table.FirstFile.UnitColumn is { } name ? new Column(name, null, Array.ConvertAll(kept, row => table.Units[row.Key.Unit])) : null,
            new Column(table.FirstFile.TimeColumn ?? "", null, Array.ConvertAll(kept, row => row.Key.Period)),
            [.. table.Columns.Select((column, j) => new Column(column, Array.ConvertAll(kept, row => Value(row.Value, j))))]);
    }
}
