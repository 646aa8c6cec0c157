using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Data.Framing;

/// <summary>A rectangle of a grid, with its ends. Lines count from 1, and columns from 0.</summary>
internal sealed partial record CellRange(int FirstLine, int LastLine, int FirstColumn, int LastColumn)
{
    public static readonly CellRange All = new(1, int.MaxValue, 0, int.MaxValue - 1);

    /// <summary>Reads a range as a spreadsheet writes one. Either corner may lack its row or its column, and the second may be left out.</summary>
    public static CellRange Parse(string? text)
    {
        if (text is null)
            return All;
        var match = Corners().Match(text.Replace("$", "", StringComparison.Ordinal).ToUpperInvariant());
        int Column(int group, int open) =>
            match.Groups[group].Length == 0 ? open : match.Groups[group].Value.Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1) - 1;
        var range = new CellRange(Number(match, 2, 1), Number(match, 4, All.LastLine), Column(1, 0), Column(3, All.LastColumn));
        return match.Length > 0 && range.IsSound ? range
            : throw new InvalidInputException($"`--range {text}` names no cells. Write it like B4:K60, or 4:60 for whole rows.");
    }

    /// <summary>The lines of <c>--header-rows</c>; null if it is not given.</summary>
    public static CellRange? ParseRows(string? text)
    {
        if (text is null)
            return null;
        var match = Lines().Match(text);
        var first = Number(match, 1, 0);
        return All with { FirstLine = first, LastLine = Number(match, 2, first) } is { IsSound: true } range ? range
            : throw new InvalidInputException($"`--header-rows {text}` names no rows. Write it like 4, or 4-6 for several, counting from 1.");
    }

    private bool IsSound => FirstLine >= 1 && FirstLine <= LastLine && FirstColumn <= LastColumn;

    /// <summary>The range without the columns before a given one.</summary>
    public CellRange From(int column) => this with { FirstColumn = Math.Max(FirstColumn, column) };

    public bool Has(GridRow row) => row.Line >= FirstLine && row.Line <= LastLine;

    /// <summary>The cells of some rows that lie inside the range.</summary>
    public IEnumerable<GridRow> Of(IEnumerable<GridRow> rows) =>
        from row in rows.TakeWhile(row => row.Line <= LastLine)
        where Has(row)
        let cells = GridRow.Trimmed([.. row.Cells.Take(LastColumn + 1).Skip(FirstColumn)])
        where cells.Length > 0
        select row with { Cells = cells, Fields = Width(row.Fields) };

    /// <summary>How many of a row's fields lie inside the range.</summary>
    public int Width(int fields) => Math.Max(Math.Min(fields, LastColumn + 1) - FirstColumn, 0);

    private static int Number(Match match, int group, int open) =>
        match.Groups[group].Length == 0 ? open : int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex("^([A-Z]{0,4})([0-9]{0,9})(?::([A-Z]{0,4})([0-9]{0,9}))?$")]
    private static partial Regex Corners();

    [GeneratedRegex("^([0-9]{1,9})(?:[-:]([0-9]{1,9}))?$")]
    private static partial Regex Lines();
}
