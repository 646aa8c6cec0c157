using CointCluster.Data.Periods;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Framing;

/// <summary>What a header of any depth says of each column.</summary>
/// <param name="Names">One for each column.</param>
internal sealed record Heading(string[] Names)
{
    /// <summary>Each column's parts of the key; null if the columns' names say all.</summary>
    public ValueColumn[]? Keys { get; init; }

    /// <summary>The columns' longer names, from another row.</summary>
    public GridRow? Labels { get; init; }

    /// <summary>The refusal, if two readings of the header fit. The refusal matters only if the table is read.</summary>
    public string? Doubt { get; init; }

    /// <summary>The columns at the end that sum the others up, and are not read.</summary>
    public string[] Summaries { get; init; } = [];
}

/// <summary>Gives each row of a header its part: units, periods, variables, or mere description. A blank cell continues the one to its left.</summary>
/// <param name="region">The numbers and their header.</param>
/// <param name="wanted">The variables asked for, and the columns that options name.</param>
/// <param name="place">Names the header in messages.</param>
internal sealed class ColumnHeadings(DataRegion region, IReadOnlyCollection<string> wanted, string place)
{
    private static readonly string[] CodeLabels = ["code", "mnemonic", "seriescode", "seriesid", "id", "ticker", "cdid"];
    private static readonly string[] MeasureLabels = ["unit", "units", "currency", "scale", "multiplier", "frequency", "source"];

    private readonly GridRow _anchor = region.Anchor;

    /// <summary>The rows that say something of the columns of numbers, from the lowest up.</summary>
    private readonly List<GridRow> _rows = [.. region.Header.Where(row => region.Values.Any(j => row[j].Length > 0)).Reverse()];

    /// <summary>The columns of numbers, without those that have neither a number nor a name.</summary>
    private readonly int[] _columns = Array.FindAll(region.Values, j => region.HoldsNumbers(j) || region.Header.Exists(row => row[j].Length > 0));

    public Heading Read() => (_rows.Count < 2 ? null : region.PeriodsRunAcross ? OverPeriods() : OverSeries()) ?? new Heading(_anchor.Cells);

    private static bool AreDistinct(string[] keys) => keys.Distinct().Count() == keys.Length;

    private static string[] Carried(GridRow row, int[] columns)
    {
        var last = "";
        return Array.ConvertAll(columns, j => last = row[j].Length > 0 ? row[j] : last);
    }

    private static string[] Joined(IEnumerable<GridRow> rows, int[] columns)
    {
        var cells = rows.OrderBy(row => row.Line).Select(row => Carried(row, columns)).ToList();
        return [.. columns.Select((_, j) => string.Join('.', cells.Select(row => row[j]).Where(cell => cell.Length > 0)))];
    }

    /// <summary>The row's own name, in the last key column that has one.</summary>
    private string Label(GridRow row) => Headers.Plain(row.Cells.Take(region.Keys).LastOrDefault(cell => cell.Length > 0) ?? "");

    private bool NamesUnits(GridRow row, int[] columns) =>
        Countries.Fill([.. Carried(row, columns).Distinct()]) || (Label(row) is not ("unit" or "id" or "code") && Headers.Units.Contains(Label(row)));

    /// <summary>Whether a row tells columns apart. Of a single column, the likeliest header does.</summary>
    private bool Varies(GridRow row, int[] columns) => columns.Length == 1 ? row == _anchor : Carried(row, columns).Distinct().Count() > 1;

    private int Hits(GridRow row) => wanted.Count(name => row.Cells.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>How well a row names the series, for choosing where several rows could.</summary>
    private (int, bool, bool, bool, bool, bool) Merit(GridRow row) => (
        Hits(row),
        Headers.Times.Contains(Headers.Plain(row[region.Time])),
        Countries.Fill([.. _columns.Select(j => row[j]).Distinct()]),
        CodeLabels.Contains(Label(row)),
        !MeasureLabels.Contains(Label(row)) && !_columns.Any(j => Cell.IsNumber(row[j])),
        _columns.All(j => row[j].All(c => char.IsLetterOrDigit(c) || c is '_' or '.')));

    private Heading? OverSeries()
    {
        bool NamesEach(GridRow row) => _columns.All(j => row[j].Length > 0) && AreDistinct(Carried(row, _columns));
        var naming = _rows.Where(NamesEach).OrderByDescending(Merit).ToList();

        // Above a country for each column, a row of regions is mere description.
        bool HoldsCountries(GridRow row) => Countries.Fill([.. Carried(row, _columns).Distinct()]);
        var groupings = _rows.Where(row => Varies(row, _columns) && !AreDistinct(Carried(row, _columns)) && NamesUnits(row, _columns));
        var grouping = groupings.FirstOrDefault(row => HoldsCountries(row) || !naming.Exists(HoldsCountries));
        var isLong = region.Header.Exists(row => Varies(row, _columns) && region.HasUnitColumn(row.Cells));
        if (isLong && naming.Contains(_anchor))
            return null;
        if (naming is [var best, ..] && (grouping is null || isLong))
        {
            // One variable over all units counts only if it is asked for, since a title looks the same.
            var ofAll = _rows.Find(row => row != best && Hits(row) > 0 && !Varies(row, _columns));
            var ofEach = _rows.Find(row => row != best && NamesUnits(row, _columns) && Varies(row, _columns));
            return ofAll is not null && !isLong && _columns.Length > 1 ? WithKeys(_columns, null, ofEach ?? best, [ofAll])
                : new Heading(Names(_columns, [.. _columns.Select(j => best[j])])) { Labels = naming.Skip(1).MinBy(row => row.Line) };
        }

        if (region.Time < 0 || Separating(_columns, [.. _columns.Select(_ => "")], grouping) is not { } rows)
            return null;
        if (!isLong && (grouping ?? UnitRow(rows)) is { } unitRow)
            return WithKeys(_columns, null, unitRow, [.. rows.Where(row => row != unitRow)]);
        var lines = string.Join(" and ", rows.Select(row => row.Line).Order());
        return new Heading(Names(_columns, Joined(rows, _columns)))
        {
            Doubt = isLong ? null : $"{place}s {lines} of the header could each name the units. Name the variables, with `--variables` or in the model; " +
                "or add `--layout long` if all columns are of one unit.",
        };
    }

    private GridRow? UnitRow(List<GridRow> rows)
    {
        var others = rows.FindAll(row => Hits(row) == 0 && !Headers.Indicators.Contains(Label(row)));
        return rows.Find(row => NamesUnits(row, _columns)) ?? (others is [var only] ? only : null);
    }

    private Heading? OverPeriods()
    {
        var columns = Array.FindAll(_columns, j => _anchor[j].Length > 0 || region.HoldsNumbers(j));
        var others = _rows.FindAll(row => row != _anchor);
        if (WithoutSummaries(columns, others) is { } cut)
            return cut;

        columns = [.. columns.Zip(Carried(_anchor, columns)).Where(column => Period.InHeader(column.Second) is not null).Select(column => column.First)];
        var periods = Array.ConvertAll(Carried(_anchor, columns), cell => Period.InHeader(cell) ?? cell);
        if (AreDistinct(periods))
            return null;
        if (others.Find(row => PartsOfYears.Join(periods, [.. columns.Select(j => row[j])]) is not null) is { } parts)
        {
            periods = PartsOfYears.Join(periods, [.. columns.Select(j => parts[j])]) ?? periods;
            _rows.Remove(parts);
        }

        _rows.Remove(_anchor);
        if (AreDistinct(periods))
            return new Heading(Names(columns, periods));
        if (Separating(columns, periods, null) is not { } rows)
            return null;
        var rowsAreVariables = region.Body.Any(row => row.Cells.Take(region.Keys).Intersect(wanted, StringComparer.OrdinalIgnoreCase).Any());
        var units = rows.Find(row => Countries.Fill([.. Carried(row, columns).Distinct()])) ?? (rowsAreVariables && rows is [var only] ? only : null);
        return WithKeys(columns, periods, units, [.. rows.Where(row => row != units)]);
    }

    /// <summary>The columns without growth rates and shares, which follow the periods under headings of their own and name some periods again.</summary>
    private Heading? WithoutSummaries(int[] columns, List<GridRow> others)
    {
        HashSet<string> seen = [];
        var count = columns.TakeWhile(j => Period.InHeader(_anchor[j]) is { } label && seen.Add(label)).Count();
        if (count < 2 || count == columns.Length || !others.Exists(row => row[columns[0]].Length == 0 && row[columns[count]].Length > 0))
            return null;
        var headings = Joined(others.Where(row => row[columns[0]].Length == 0).Take(1), columns[count..]);
        return new Heading(_anchor.Cells[..columns[count]]) { Summaries = [.. columns[count..].Zip(headings, (j, over) => $"{over} {_anchor[j]}".Trim())] };
    }

    /// <summary>The header rows that tell all columns apart, beside what is known. The row that adds most is taken, until all columns differ.</summary>
    private List<GridRow>? Separating(int[] columns, string[] known, GridRow? first)
    {
        List<GridRow> rows = first is null ? [] : [first];
        int Count(IEnumerable<GridRow> taken) => known.Zip(Joined(taken, columns)).Distinct().Count();
        while (Count(rows) < columns.Length)
        {
            var candidates = _rows.Except(rows).Where(row => row[columns[0]].Length > 0).OrderByDescending(Merit);
            if (candidates.MaxBy(row => Count([.. rows, row])) is not { } next || Count([.. rows, next]) == Count(rows))
                return null;
            rows.Add(next);
        }

        return rows.Count == 0 ? null : rows;
    }

    private Heading WithKeys(int[] columns, string[]? periods, GridRow? unitRow, GridRow[] variableRows)
    {
        var units = unitRow is null ? null : Carried(unitRow, columns);
        var variables = variableRows.Length == 0 ? null : Joined(variableRows, columns);
        ValueColumn[] keys = [.. columns.Select((column, j) => new ValueColumn(column, units?[j], periods?[j], variables?[j]))];
        var names = Array.ConvertAll(keys, key => string.Join('.', new[] { key.Unit, key.Variable, key.Time }.OfType<string>()));
        return new Heading(Names(columns, names)) { Keys = keys };
    }

    /// <summary>
    /// The columns' names. Any but the column of periods takes its lowest name. A row that is alike in all columns, as one of units of measure is, names none.
    /// </summary>
    private string[] Names(int[] columns, string[] ofColumns)
    {
        var naming = region.Header.Where(row => Varies(row, columns) || columns.All(j => row[j].Length == 0)).Reverse().ToList();
        string Other(int column) => column != region.Time
            ? naming.Select(row => row[column]).FirstOrDefault(cell => cell.Length > 0 && !cell.EndsWith(':'), "")
            : region.Header.Select(row => row[column]).LastOrDefault(cell => Headers.Times.Contains(Headers.Plain(cell)) || wanted.Contains(cell), "time");

        string[] names = [.. Enumerable.Range(0, region.Header.Max(row => row.Cells.Length)).Select(Other)];
        Array.Resize(ref names, Math.Max(names.Length, columns.DefaultIfEmpty().Max() + 1));
        foreach (var (column, name) in columns.Zip(ofColumns))
            names[column] = name;
        return Array.ConvertAll(names, name => name ?? "");
    }
}
