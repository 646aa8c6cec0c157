using CointCluster.Data.Periods;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Framing;

/// <summary>Where the numbers of a grid begin, and which way its periods run. All above them is header, and all to their left is keys.</summary>
internal sealed class DataRegion
{
    /// <summary>How many rows are searched for a header, and how many below that are sampled.</summary>
    public const int RowsSearched = 100, RowsSampled = 60;

    private readonly List<GridRow> _rows;
    private readonly List<GridRow> _sample;

    /// <param name="rows">A grid's first rows; at least one.</param>
    /// <param name="wanted">Names that a header is expected to hold.</param>
    /// <param name="given">The header's lines, if the user says.</param>
    public DataRegion(List<GridRow> rows, IReadOnlyCollection<string> wanted, CellRange? given)
    {
        _rows = rows;
        var anchor = Likeliest(rows, wanted, given);
        while (given is null && anchor > 0 && IsPlainlyData(rows[anchor]))
            anchor--;
        Anchor = rows[anchor];
        _sample = [.. rows.Skip(anchor + 1).Where(row => row.HasNumber && given?.Has(row) != true).Take(RowsSampled)];

        var named = Headers.Among(Anchor.Cells, Headers.Times).Where(j => Mostly(j, cell => cell.Any(char.IsAsciiDigit)));
        var dated = Enumerable.Range(0, Width).Where(j => Mostly(j, Cell.IsPeriod));
        PeriodsRunAcross = HeadsPeriods(Anchor) && !(named.Any() && wanted.Count > 0 && wanted.All(Anchor.Cells.Contains));
        Time = PeriodsRunAcross ? -1 : named.Concat(dated.Where(j => j == 0 || Mostly(j, Cell.IsText))).FirstOrDefault(-1);

        var first = PeriodsRunAcross ? Array.FindIndex(Anchor.Cells, Cell.IsPeriod) : Time < Width - 1 ? Time + 1 : 0;
        int[] numeric = [.. Enumerable.Range(0, Width).Skip(first).Where(j => j != Time && !Mostly(j, Cell.IsText))];
        Values = [.. numeric.SkipWhile(j => !PeriodsRunAcross && !_sample.Exists(row => row[j].Length > 0) && IsBlankAbove(j, anchor))];

        Start = given is null ? FindStart(anchor) : rows.FindLastIndex(given.Has) + 1;
        var top = anchor;
        while (top > 0 && (given?.Has(rows[top - 1]) ?? Heads(rows[top - 1], rows[top])))
            top--;
        Header = rows[top..Start];
    }

    /// <summary>The row that looks most like a header by itself.</summary>
    public GridRow Anchor { get; }

    /// <summary>The rows above the numbers, without any titles that stand apart.</summary>
    public List<GridRow> Header { get; }

    /// <summary>The first row below the header, by its place among the rows.</summary>
    public int Start { get; }

    public bool PeriodsRunAcross { get; }

    /// <summary>The column of periods, or -1.</summary>
    public int Time { get; }

    /// <summary>The columns of numbers, to the right of any column of periods that is not the last.</summary>
    public int[] Values { get; }

    /// <summary>How many columns stand before the columns of numbers.</summary>
    public int Keys => Values.FirstOrDefault(Width);

    /// <summary>The first rows below the header.</summary>
    public IEnumerable<GridRow> Body => _rows.Skip(Start).Take(RowsSampled);

    private int Width => field = field > 0 ? field : _sample.Select(row => row.Cells.Length).Append(Anchor.Cells.Length).Max();

    /// <summary>Whether a row names periods in their order, and holds no other number.</summary>
    public static bool PlainlyHeadsPeriods(GridRow row) =>
        row.Cells.All(cell => !Cell.IsNumber(cell) || Cell.IsPeriod(cell)) && HeadsPeriods(row) && AreInOrder(Years(row));

    /// <summary>Whether a row may name periods, perhaps each several times.</summary>
    private static bool HeadsPeriods(GridRow row)
    {
        if (Headers.PeriodColumns(row.Cells).Count > 0)
            return true;
        if (row.Cells.Length < 4 || Cell.IsPeriod(row[0]) || row.Cells.Any(cell => Cell.IsNumber(cell) && !Cell.IsPeriod(cell)))
            return false;
        var periods = row.Cells.Where(Cell.IsPeriod).DistinctBy(Period.InHeader).Count();
        var years = Years(row);
        return periods >= 2 && (years.Count == 0 || (years.Count == periods && AreInOrder(years) && years.Max() - years.Min() < years.Count));
    }

    /// <summary>Whether a key beside the periods has a usual name for units.</summary>
    public bool HasUnitColumn(string[] names) => Headers.Among(names, Headers.Units).Any(j => j != Time && !Values.Contains(j));

    public bool HasValue(GridRow row) => Values.Any(j => Cell.IsNumber(row[j]));

    public bool HoldsNumbers(int column) => Body.Any(row => Cell.IsNumber(row[column]));

    private static bool Touches(GridRow above, GridRow below) => above.LastLine + 1 == below.Line;

    private static bool IsPlainlyData(GridRow row) =>
        !HeadsPeriods(row) && (Cell.IsPeriod(row[0]) ? row.Cells.Skip(1).Any(Cell.IsNumber) : 2 * row.Cells.Count(Cell.IsNumber) > row.Cells.Length);

    /// <summary>Whether a row has a period where a header puts its periods.</summary>
    private static bool IsDatedUnder(GridRow header, GridRow row) => !header.HasNumber && header.Cells.Length >= Math.Max(row.Cells.Length, 3)
        && Cell.IsPeriod(row[Headers.Among(header.Cells, Headers.Times).FirstOrDefault(header[0].Length == 0 ? 0 : -1)]);

    /// <summary>Whether a row has numbers just below a header of periods.</summary>
    private static bool IsFilledUnder(GridRow header, GridRow row) =>
        Touches(header, row) && row.HasNumber && header.Cells.Length >= row.Cells.Length && header.Cells.Count(Cell.IsPeriod) >= 3 && HeadsPeriods(header);

    /// <summary>The likeliest header row: the first with the best score above the data, or the first that has all signs of a header.</summary>
    private static int Likeliest(List<GridRow> rows, IReadOnlyCollection<string> wanted, CellRange? given)
    {
        var (best, bestScore) = (0, (Signs: int.MinValue, Fields: 0));
        for (var i = 0; i < rows.Count && (given is not null || (i < RowsSearched && bestScore.Signs < Math.Max(wanted.Count + 1, 2))); i++)
        {
            if (given?.Has(rows[i]) == false)
                continue;
            var isBelow = given is null && i > 0 && (IsDatedUnder(rows[best], rows[i]) || IsFilledUnder(rows[best], rows[i]));
            if (isBelow && rows.Skip(i + 1).Take(2).Any(row => row.HasNumber))
                break;
            if (Score(rows[i], wanted) is var score && score.CompareTo(bestScore) > 0)
                (best, bestScore) = (i, score);
        }

        // Names that come again and again stand above or below the periods that they go with.
        var names = rows[best].Cells.Where(cell => cell.Length > 0).ToList();
        bool HeadsBest(int i) => i >= 0 && i < rows.Count && given?.Has(rows[i]) != false && PlainlyHeadsPeriods(rows[i]);
        var repeats = (names.Distinct().Count() < names.Count || names.Count < rows[best].Cells.Length - 2) && !HeadsPeriods(rows[best]);
        var hasDates = IsDatedUnder(rows[best], rows[Math.Min(best + 1, rows.Count - 1)]);
        return repeats && !hasDates ? new[] { best + 1, best - 1 }.FirstOrDefault(HeadsBest, best) : best;
    }

    /// <summary>
    /// How much a row looks like the header. Years out of order are more likely data, and a name that ends in a colon labels a row of description.
    /// </summary>
    private static (int Signs, int Fields) Score(GridRow row, IReadOnlyCollection<string> wanted)
    {
        var (signs, fields) = Headers.Score(row.Cells, wanted);
        var periods = Headers.PeriodColumns(row.Cells).Count > 0 ? (AreInOrder(Years(row)) ? 0 : -2) : HeadsPeriods(row) ? 2 : 0;
        return (signs + periods - (row[0].EndsWith(':') ? 1 : 0), fields);
    }

    /// <summary>The years that a row names, each once and in their order there.</summary>
    private static List<long> Years(GridRow row) =>
        [.. row.Cells.Where(Cell.IsPeriod).Select(cell => long.TryParse(Period.InHeader(cell), out var year) ? year : 0).Where(year => year > 0).Distinct()];

    private static bool AreInOrder(List<long> years) => years.SequenceEqual(years.Order()) || years.SequenceEqual(years.OrderDescending());

    /// <summary>Whether a row over the numbers belongs to the header. After a blank line the row must not start as a title does.</summary>
    private bool Heads(GridRow row, GridRow below) => Values.Any(j => row[j].Length > 0) && (Touches(row, below) || row[0].Length == 0);

    private bool IsBlankAbove(int column, int anchor) => _rows.Take(anchor + 1).All(row => row[column].Length == 0);

    /// <summary>Whether most of a column's sampled cells pass a test, of those that are neither blank nor missing.</summary>
    private bool Mostly(int column, Func<string, bool> holds)
    {
        var cells = _sample.Select(row => row[column]).Where(cell => Cell.IsText(cell) || Cell.IsNumber(cell)).ToList();
        return 2 * cells.Count(holds) > cells.Count;
    }

    /// <summary>
    /// Where the data start: just after the last row that describes the columns. Headings and empty series below that are left to the reader.
    /// </summary>
    private int FindStart(int anchor)
    {
        var start = anchor + 1;
        for (var i = start; i < _rows.Count && _sample.Count > 0; i++)
        {
            if (Describes(_rows[i], _rows[start - 1]))
                start = i + 1;
            else if (Values.Any(j => _rows[i][j].Length > 0) || (Time >= 0 && _rows[i][Time].Length > 0))
                break;
        }

        return start;
    }

    private bool Describes(GridRow row, GridRow above)
    {
        var isLabel = (Time == 0 || Time == Width - 1) && !row[Time].Any(char.IsAsciiDigit);
        if (Time >= 0 && row[Time].Length > 0)
            return !Cell.IsPeriod(row[Time]) && (HasValue(row) ? isLabel : !Cell.IsNumber(row[Time]));
        if (!HasValue(row))
            return Values.Any(j => Cell.IsText(row[j])) && (Time >= 0 || !row.HasNumber);

        // Quarters or months by their numbers, under years that span them.
        return PeriodsRunAcross && above == Anchor && Values.Select(j => above[j]).Where(Cell.IsPeriod).Distinct().Count() * 2 < Values.Length
            && PartsOfYears.AreNumbered([.. Values.Select(j => row[j])]);
    }
}
