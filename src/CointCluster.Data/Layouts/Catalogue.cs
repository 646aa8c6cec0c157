using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>A variable of a table that is not long.</summary>
/// <param name="Name">The variable's indicator, and then its cells in <paramref name="Dimensions"/>.</param>
/// <param name="Indicator">The indicator's code.</param>
/// <param name="Label">The publisher's longer name, if any.</param>
/// <param name="Dimensions">The descriptors that tell the variable from its indicator's other variables.</param>
/// <param name="Series">The variable's series.</param>
internal sealed record Entry(string Name, string Indicator, string? Label, int[] Dimensions, Series[] Series);

/// <summary>Works out which series make which variable, so that no variable has two values for a unit and period.</summary>
internal sealed class Catalogue
{
    private readonly Table _table;
    private readonly SeriesReader _reader;

    /// <summary>For each descriptor: whether the descriptor only names a unit or its series, in that none of its cells occurs in two units.</summary>
    private readonly bool[] _ofUnit;

    /// <param name="table">The table.</param>
    /// <param name="reader">The reader that holds the table's series.</param>
    /// <param name="indicator">The column that names the variables, if the user says.</param>
    /// <param name="fallback">The name of a variable that no column names.</param>
    public Catalogue(Table table, SeriesReader reader, string? indicator, string fallback)
    {
        (_table, _reader) = (table, reader);
        var (series, all) = (reader.Series, Enumerable.Range(0, reader.Descriptors.Length).ToArray());
        var severalUnits = series.Any(one => one.Unit != series[0].Unit);
        _ofUnit = Array.ConvertAll(all, d => severalUnits && BelongToUnits(series.Select(one => (one.Descriptors[d], one.Unit))));

        var usual = Headers.Among(Array.ConvertAll(all, NameOf), Headers.Indicators).Where(d => !NumbersSeries(d))
            .OrderBy(d => _ofUnit[d]).ThenBy(d => reader.Seen[d].Count < 2);
        var code = indicator is null ? usual.FirstOrDefault(-1) : Array.IndexOf(reader.Descriptors, table.Required(indicator, "--indicator"));
        ModelOptions.Require(
            indicator is null || code >= 0,
            $"`--indicator {indicator}` names a column of keys or of values in {table.Name}. Name the one that tells the variables apart.");
        var label = code < 0 ? -1 : all.FirstOrDefault(d => d != code && Describes(NameOf(d), NameOf(code)), -1);
        Entries = Gather(one => code >= 0 && one.Descriptors[code].Length > 0 ? one.Descriptors[code] : fallback, label);

        // Where a description differs by unit, as a currency does, the series' own codes group them better.
        if (code < 0 && all.Select(WithoutUnit).FirstOrDefault(codes => codes is not null) is { } ofSeries
            && ofSeries.Values.Distinct().Count() < Entries.Count)
            Entries = Gather(one => ofSeries[one], Headers.Among(Array.ConvertAll(all, NameOf), ["title"]).FirstOrDefault(-1));
    }

    public List<Entry> Entries { get; }

    /// <summary>The variable that a name or a label means; null if none.</summary>
    public Entry? Find(string name)
    {
        Func<Entry, bool>[] ways =
        [
            entry => entry.Name == name, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase),
            entry => entry.Indicator.Equals(name, StringComparison.OrdinalIgnoreCase), entry => name.Equals(entry.Label, StringComparison.OrdinalIgnoreCase),
            _ => _reader.Values is [{ Time: null, Unit: null } value] && _table.Names[value.Column].Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        return ways.Select(way => Entries.Where(way).ToList()).FirstOrDefault(found => found.Count > 0) is { } meant ? Single(meant, name) : null;
    }

    /// <summary>Refuses a name that several variables answer to.</summary>
    public Entry Single(List<Entry> meant, string name)
    {
        if (meant is [var only])
            return only;
        var first = meant[0].Series[0];
        var differing = Enumerable.Range(0, _ofUnit.Length).OrderBy(d => _ofUnit[d]).ThenBy(d => !meant[0].Dimensions.Contains(d))
            .FirstOrDefault(d => meant.Exists(entry => entry.Series[0].Descriptors[d] != first.Descriptors[d]));
        throw new InvalidInputException(
            $"In {_table.Name}, '{name}' could be any of {meant.Count:N0} series, which differ in the column '{NameOf(differing)}': " +
            $"{Wording.List(meant.Select(entry => entry.Series[0].Descriptors[differing]).Distinct())}. " +
            $"Choose with `--where \"{NameOf(differing)}={first.Descriptors[differing]}\"`, or use a full name, such as `{meant[0].Name}`.");
    }

    /// <summary>Gives notice if a variable is pieced together, within a unit, from rows that are described differently.</summary>
    public IEnumerable<string> Splices(Entry entry) =>
        from unit in entry.Series.GroupBy(one => one.Unit).Where(same => same.Count() > 1).Take(1)
        let d = Differing(unit.First(), unit.Last()).First()
        select $"In {_table.Name}, '{entry.Name}' of {unit.Key} joins rows in which the column '{NameOf(d)}' is '{unit.First().Descriptors[d]}' and " +
            $"'{unit.Last().Descriptors[d]}'. If they are different series, choose one with `--where`.";

    public string NameOf(int descriptor) => _table.Names[_reader.Descriptors[descriptor]];

    /// <summary>Whether no cell of a descriptor occurs in two units.</summary>
    private static bool BelongToUnits(IEnumerable<(string Cell, string Unit)> cells)
    {
        Dictionary<string, string> owners = [];
        return cells.All(one => owners.TryAdd(one.Cell, one.Unit) || owners[one.Cell] == one.Unit);
    }

    private static string Suffix(Series series, IEnumerable<int> dimensions) => string.Join('.', dimensions.Select(d => series.Descriptors[d]));

    /// <summary>Whether one column only describes another, as "Series Name" does "Series Code", and SDMX's "Measure" its "MEASURE".</summary>
    private static bool Describes(string label, string code) => (Headers.Plain(label), Headers.Plain(code)) is var (one, other)
        && (one == other || one == other.Replace("code", "", StringComparison.Ordinal) + "name"
            || (one, other) is ("subjectdescriptor", "weosubjectcode") or ("transaction", "transact"));

    private List<Entry> Gather(Func<Series, string> indicatorOf, int label)
    {
        var indicators = _reader.Series.GroupBy(indicatorOf).ToList();
        return
        [
            .. from same in indicators
               let dimensions = Dimensions([.. same])
               from variable in same.GroupBy(one => Suffix(one, dimensions))
               let name = dimensions.Length == 0 ? same.Key : indicators.Count == 1 && variable.Key.Length > 0 ? variable.Key : $"{same.Key}.{variable.Key}"
               select new Entry(name, same.Key, label < 0 ? null : variable.First().Descriptors[label], dimensions, [.. variable]),
        ];
    }

    /// <summary>Whether a key is unique to each series, and so no indicator. Two units alone may simply have different variables.</summary>
    private bool NumbersSeries(int descriptor) =>
        _ofUnit[descriptor] && (WithoutUnit(descriptor) is not null || _reader.Series.DistinctBy(one => one.Unit).Skip(2).Any());

    /// <summary>For keys such as Q:AT:628 or DNK.1.0.UVGD: each series' key without the part that stands for its unit. Null for any other column.</summary>
    private Dictionary<Series, string>? WithoutUnit(int descriptor)
    {
        if (!_ofUnit[descriptor])
            return null;
        var keys = _reader.Series.ToDictionary(one => one, one => one.Descriptors[descriptor].Split('.', ':'));
        var parts = keys.Values.Min(key => key.Length);
        bool IsUnit(int part) => BelongToUnits(keys.Select(key => (key.Value[part], key.Key.Unit)));
        return parts >= 3 && Enumerable.Range(0, parts).FirstOrDefault(IsUnit, -1) is >= 0 and var place
            ? keys.ToDictionary(key => key.Key, key => string.Join('.', key.Value.Where((_, part) => part != place)))
            : null;
    }

    private IEnumerable<int> Differing(Series one, Series other) => Enumerable.Range(0, _ofUnit.Length).Where(d => one.Descriptors[d] != other.Descriptors[d]);

    /// <summary>The columns that tell variables apart. The first column in which two clashing rows differ is added, until none clash.</summary>
    private int[] Dimensions(Series[] series)
    {
        SortedSet<int> dimensions = [];
        while (Clash(series, dimensions) is var (one, other, time, firstLine, secondLine))
        {
            var differing = Differing(one, other).ToList();
            if (differing.FindIndex(d => !_ofUnit[d]) is >= 0 and var found)
            {
                dimensions.Add(differing[found]);
                continue;
            }

            var remedy = differing.Count == 0
                ? "Leave one out with `--range`"
                : $"They differ in the column '{NameOf(differing[0])}': choose with `--where`, or name it with `--unit`";
            throw new InvalidInputException(
                $"{_table.Place(firstLine)} and {_table.LineWord} {secondLine} both hold one " +
                $"series{(_reader.Values[0].Unit is null ? $" of unit {one.Unit}" : "")}" +
                $"{(_reader.Values[0].Time is null ? $", period {time}" : "")}. {remedy}.");
        }

        return [.. dimensions];
    }

    private static (Series One, Series Other, string Time, int FirstLine, int SecondLine)? Clash(Series[] series, SortedSet<int> dimensions)
    {
        Dictionary<string, (Series Series, int Line)> seen = [];
        if (Array.TrueForAll(series, one => one.Rows.Count == 1) && series.DistinctBy(one => one.Unit).Count() == series.Length)
            return null;
        foreach (var same in series.GroupBy(one => (one.Unit, Suffix(one, dimensions))))
        {
            seen.Clear();
            foreach (var (one, (time, line)) in from one in same from row in one.Rows select (one, row))
            {
                if (!seen.TryAdd(time, (one, line)))
                    return (seen[time].Series, one, time, seen[time].Line, line);
            }
        }

        return null;
    }
}
