using CointCluster.Data.Formats;
using CointCluster.Data.Layouts;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Stored;

/// <summary>What was read from files when no model says which columns matter.</summary>
/// <param name="Observations">The columns of numbers.</param>
/// <param name="TextColumns">The columns passed over for holding no number, each with the complaint to make if it should.</param>
/// <param name="Warnings">What was assumed or left out.</param>
/// <param name="Sources">How each table was understood.</param>
internal sealed record Batch(Observations Observations, Dictionary<string, string> TextColumns, List<string> Warnings, List<SourceDescription> Sources);

/// <summary>Reads every variable of some files. Any fault refuses them whole.</summary>
internal static class BatchReader
{
    private const int ManyVariables = 8;

    /// <param name="sources">The files.</param>
    /// <param name="options">The files' key columns, and the rows to keep.</param>
    /// <param name="variables">The columns to read; empty for all that hold numbers.</param>
    /// <param name="keepBlank">Whether a column or a row with no value counts.</param>
    /// <param name="countsRows">Whether a table of numbers alone may have its rows for periods.</param>
    public static Batch Read(IEnumerable<Source> sources, DataOptions options, IReadOnlyList<string> variables, bool keepBlank, bool countsRows = false)
    {
        using var culture = new InvariantScope();
        var inputs = new Inputs(sources, variables, options);
        var tables = inputs.Tables;
        Dictionary<string, string> text = [];
        string[] columns =
        [
            .. (variables.Count > 0 ? variables : tables.SelectMany(source => VariableColumns.Find(source.Table, source.Options, keepBlank, text))).Distinct(),
        ];
        var read = ObservationTable.Read(inputs, columns);
        ModelOptions.Require(
            read.FirstFile.TimeColumn is not null || (countsRows && text.Count == 0),
            $"It is not plain which column holds the periods: {tables[0].Table.Describe()}. " +
            "Name it with `--time`, or add `--layout periods-across` if each has its own. If those are not its columns, give `--header-rows`.");
        if (read.FirstFile.TimeColumn is null)
            read.Warnings.Add($"{tables[0].Table.Name} has no column of periods, so its rows are counted from 1. If it has one, name it with `--time`.");
        if (text.Count > 0)
            read.Warnings.Add($"Passed over columns that hold no numbers: {Wording.List(text.Keys)}.");
        if (read.FirstFile.UnitColumn is null && variables.Count == 0 && columns.Length > ManyVariables && options.Layout == default)
        {
            read.Warnings.Add(
                $"{tables[0].Table.Name} was read as one series with {columns.Length:N0} variables. " +
                "If its columns are units, name the variable as NAME=FILE, or add `--layout units-across`.");
        }

        string? Label(string name) =>
            tables.Where(source => source.Table.Has(name)).Select(source => source.Table.LabelOf(source.Table.IndexOf(name))).FirstOrDefault();
        var tidy = Tidy(read, options, keepBlank);
        return new Batch(
            tidy with { Variables = Array.ConvertAll(tidy.Variables, column => column with { Label = Label(column.Name) }) },
            text,
            read.Warnings,
            inputs.Sources);
    }

    private static Observations Tidy(ObservationTable table, DataOptions options, bool keepBlank)
    {
        var labels = table.Periods(options.Dates);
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
            new Column(table.FirstFile.TimeColumn ?? "time", null, Array.ConvertAll(kept, row => row.Key.Period)),
            [.. table.Columns.Select((column, j) => new Column(column, Array.ConvertAll(kept, row => Value(row.Value, j))))]);
    }
}
