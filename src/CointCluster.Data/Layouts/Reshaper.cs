using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>Makes a long table of the wanted variables, out of one in another layout.</summary>
internal sealed class Reshaper(Table table, Arrangement arrangement, DataOptions options, RowFilter filter, List<string> warnings)
{
    private readonly SeriesReader _reader = new(table, arrangement, options, filter);

    /// <param name="wanted">The variables; none for all.</param>
    /// <param name="given">What the user calls the table's single variable, if anything.</param>
    public MemoryTable Reshape(IReadOnlyCollection<string> wanted, string? given)
    {
        var ownName = arrangement.Layout == TableLayout.Pairs ? table.Names[arrangement.Values[0].Column] : null;
        var catalogue = new Catalogue(table, _reader, options.Indicator, ownName ?? (table.IsSheet ? table.Part : null) ?? "value");
        var (entries, compound) = (catalogue.Entries, _reader.Values.Select(value => value.Variable).OfType<string>().Distinct().ToList());
        bool IsWanted(string name) => wanted.Count == 0 || wanted.Contains(name, StringComparer.OrdinalIgnoreCase);
        ModelOptions.Require(
            given is null || compound.Count == 0,
            $"'{given}' is to name the one variable of {table.Name}, but that has {Wording.List(compound)}. Leave out `{given}=`, and use those names.");
        List<(string Name, Entry Entry)> chosen =
            entries.Count == 0 ? []
            : compound.Count > 0 ? [.. from name in compound where IsWanted(name) select (name, catalogue.Single(entries, name))]
            : given is not null ? [(given, catalogue.Single(entries, given))]
            : wanted.Count > 0 ? [.. from name in wanted let entry = catalogue.Find(name) where entry is not null select (name, entry)]
            : entries.ConvertAll(entry => (entry.Name, entry));
        Limits.Check(chosen.Count, InputLimits.Variables, $"variables of {table.Name}", "Choose some with `--where` or `--variables`.");
        _reader.ReadValues(chosen.SelectMany(variable => variable.Entry.Series).Distinct());

        warnings.AddRange([.. _reader.Warnings, .. chosen.SelectMany(variable => catalogue.Splices(variable.Entry)).Take(1)]);
        if (wanted.Count == 0
            && chosen.SelectMany(variable => variable.Entry.Dimensions).Distinct().Select(catalogue.NameOf).ToList() is [var first, ..] dimensions)
        {
            warnings.Add(
                $"In {table.Name}, an indicator has several series, which differ in {Wording.List(dimensions.Select(name => $"'{name}'"))}. " +
                "Each is a variable, " +
                $"named like '{chosen.Find(variable => variable.Entry.Dimensions.Length > 0).Name}'. Keep one with `--where \"{first}=VALUE\"`.");
        }

        return Pivot(chosen, given is not null ? [given] : compound.Count > 0 ? [.. compound] : [.. entries.Select(entry => entry.Name)]);
    }

    private IEnumerable<(int Variable, (string Unit, string Time) Key, int Line, double Value)> Cells(List<(string Name, Entry Entry)> chosen)
    {
        var columns = _reader.Values;
        foreach (var (variable, (name, entry)) in chosen.Index())
        {
            foreach (var (series, row) in from series in entry.Series from row in Enumerable.Range(0, series.Rows.Count) select (series, row))
            {
                for (var j = 0; j < columns.Length; j++)
                {
                    if (columns[j].Variable is null || columns[j].Variable == name)
                    {
                        yield return (
                            variable,
                            (columns[j].Unit ?? series.Unit, columns[j].Time ?? series.Rows[row].Time),
                            series.Rows[row].Line,
                            series.Values[(row * columns.Length) + j]);
                    }
                }
            }
        }
    }

    private MemoryTable Pivot(List<(string Name, Entry Entry)> chosen, string[] offered)
    {
        if (_reader.Values.GroupBy(value => value with { Column = 0 }).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InvalidInputException(
                $"{table.Name}: columns {twins.First().Column + 1} and {twins.Last().Column + 1} both hold {twins.Key.Unit ?? twins.Key.Time}. " +
                "If another row tells them apart, give `--header-rows`; else leave one out with `--range`.");
        }

        // For each unit and period, the line that first gave it.
        OrderedDictionary<(string Unit, string Time), int> rows = [];
        foreach (var cell in Cells(chosen))
            rows.TryAdd(cell.Key, cell.Line);
        Limits.Check((long)rows.Count * chosen.Count, InputLimits.BatchCells, $"cells to lay out {table.Name}", "Choose fewer series with `--where`.");
        var values = chosen.ConvertAll(_ => Enumerable.Repeat(double.NaN, rows.Count).ToArray());
        foreach (var cell in Cells(chosen))
            values[cell.Variable][rows.IndexOf(cell.Key)] = cell.Value;

        string KeyName(int column, string usual) => column >= 0 && table.Names[column] is var name && Headers.Plain(name) is { Length: > 0 } plain
            && (usual == "unit" ? !Headers.Times.Contains(plain) : Headers.Times.Contains(plain)) ? name : usual;
        Column unit = new(KeyName(arrangement.Unit, "unit"), null, [.. rows.Keys.Select(key => key.Unit)]),
            time = new(KeyName(arrangement.Time, "time"), null, [.. rows.Keys.Select(key => key.Time)]);
        Column[] keys = arrangement.Unit >= 0 || arrangement.Values[0].Unit is not null ? [unit, time] : [time];
        return new MemoryTable(
            table.Name, [.. keys, .. chosen.Select((variable, j) => new Column(variable.Name, values[j], Label: variable.Entry.Label))], rows.Count)
        {
            IsReshaped = true,
            DeclaredKeys = (keys.Length > 1 ? unit.Name : null, time.Name),
            Separator = table.Separator,
            EncodingAssumed = table.EncodingAssumed,
            Offered = offered,
            Lines = [.. rows.Values],
        };
    }
}
