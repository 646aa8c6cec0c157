using System.Text.RegularExpressions;
using CointCluster.Data.Framing;
using CointCluster.Data.Tables;
using nietras.SeparatedValues;

namespace CointCluster.Data.Formats;

/// <summary>Delimited text, with its separator worked out.</summary>
internal sealed partial class TextGrid(TextSource source, char separator, string separators) : Grid(source.Name)
{
    private const int LongestLine = 1 << 22, MostLinesOfField = 30;

    private static readonly (char Mark, string Name)[] Separators = [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars")];

    public override int Length => source.Lines;

    public override string LineWord => "line";

    /// <summary>Takes the separator that makes the likeliest header. Text that is delimited in some other way is rewritten first.</summary>
    public static TextGrid Of(TextSource source, IReadOnlyCollection<string> wanted, DataOptions options)
    {
        var first = Math.Max(CellRange.Parse(options.Range).FirstLine, CellRange.ParseRows(options.HeaderRows)?.FirstLine ?? 1);
        List<string> Head(TextSource text) => [.. text.ReadLines().Skip(first - 1).Where(line => line.Length > 0).Take(DataRegion.RowsSearched)];
        var head = Head(source);
        ModelOptions.Require(
            head.Find(line => line.Trim().Length > 0)?.TrimStart() is not ['<', '!' or '?' or 'h' or 'H', ..],
            $"{source.Name} is a web page or XML, not a table. Download it again as CSV or xlsx.");

        int Delimited(char mark) => head.Count(line => HasValues(Split(line, mark)));
        var delimited = Separators.Max(other => Delimited(other.Mark));
        if (head.Count(IsQuotedWhole) > delimited + 1)
            head = Head(source = source.Rewritten(line => IsQuotedWhole(line) ? line[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : line));
        else if (2 * delimited < head.Count && head.Select(Words).Where(IsRowOfValues).ToList() is var spaced && spaced.Count > 2 * delimited)
            return new TextGrid(source.Rewritten(line => WithTabs(line, spaced[spaced.Count / 2].Length)), '\t', "spaces").WithRowNames();

        var candidates = Array.FindAll(Separators, other => 2 * Delimited(other.Mark) >= delimited);
        var best = Separators[0];
        var bestScore = (Signs: int.MinValue, Fields: 0);
        foreach (var line in head.TakeWhile(_ => bestScore.Signs < Math.Max(wanted.Count + 1, 2)))
        {
            foreach (var candidate in candidates)
            {
                var names = GridRow.Trimmed(Split(line, candidate.Mark));
                if (names.Length > 0 && Headers.Score(names, wanted) is var score && score.CompareTo(bestScore) > 0)
                    (best, bestScore) = (candidate, score);
            }
        }

        return new TextGrid(source, best.Mark, best.Name).WithRowNames();
    }

    public override IEnumerable<GridRow> Rows()
    {
        using var lines = source.ReadLines().GetEnumerator();
        List<string> ahead = [];
        bool Has(int count)
        {
            while (ahead.Count < count && lines.MoveNext())
                ahead.Add(lines.Current);
            return ahead.Count >= count;
        }

        for (var line = 1; Has(1);)
        {
            // A quotation mark that no later line closes is a stray one, as titles have them.
            var open = ahead[0].Count('"') % 2 == 1 && (ahead[0].StartsWith('"') || ahead[0].Contains($"{separator}\"", StringComparison.Ordinal));
            var length = !open ? 1 : 1 + Enumerable.Range(1, MostLinesOfField).FirstOrDefault(i => Has(i + 1) && ahead[i].Count('"') % 2 == 1);
            var fields = Split(string.Join(' ', ahead.Take(length)), separator, alone: true);
            if (GridRow.Trimmed(fields) is { Length: > 0 } cells)
                yield return new GridRow(line, cells, fields.Length) { LastLine = line + length - 1 };
            ahead.RemoveRange(0, length);
            line += length;
        }
    }

    public override Table Below(GridRow header) => new CsvTable(source, separator, header)
    {
        Format = $"text with {separators}",
        IsFreeForm = true,
        Separator = separator,
        EncodingAssumed = source.EncodingAssumed,
    };

    private static bool HasValues(string[] fields) => fields.Length > 1 && fields.Any(Cell.IsNumber);

    /// <summary>Whether each line is quoted whole, as a spreadsheet saves text that it had taken for one column.</summary>
    private static bool IsQuotedWhole(string line) =>
        line is ['"', .. var inside, '"'] && inside.AsSpan().ContainsAny(",;\t") && !inside.Replace("\"\"", "", StringComparison.Ordinal).Contains('"');

    private static string[] Words(string line) => [.. Word().Matches(line).Select(word => word.Value)];

    private static bool IsRowOfValues(string[] words) => words.Count(Cell.IsNumber) is >= 2 and var numbers && 2 * numbers >= words.Length - 1;

    /// <summary>
    /// Rewrites text that is aligned by spaces with tabs. A sentence stays one cell, unless it has a word for each column, or for each in R's header.
    /// </summary>
    private static string WithTabs(string line, int columns) =>
        Words(line) is var words && (columns - words.Length is 0 or 1 || 2 * words.Count(Cell.IsText) <= words.Length)
            ? string.Join('\t', words)
            : line.Trim();

    /// <param name="line">The text.</param>
    /// <param name="separator">The character between the line's fields.</param>
    /// <param name="alone">Whether a line without the separator is one field, as it is for commas.</param>
    private static string[] Split(string line, char separator, bool alone = false)
    {
        if (line.Length > LongestLine || (!alone && !line.Contains(separator) && separator != ','))
            return [];
        if (!line.Contains('"'))
            return Array.ConvertAll(line.Split(separator), field => Cell.Trim(field).ToString());
        using var reader = CsvTable.Options(separator).FromText(line.Count('"') % 2 == 0 ? line : line + '"');
        List<string> fields = [];
        for (var j = 0; j == 0 ? reader.MoveNext() : j < reader.Current.ColCount; j++)
            fields.Add(Cell.Trim(reader.Current[j].Span).ToString());
        return [.. fields];
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    /// <summary>Gives R's column of row names, which has none, a place in the header. Between commas a row's name must be in quotes.</summary>
    private TextGrid WithRowNames()
    {
        var rows = Rows().Take(DataRegion.RowsSearched).ToList();
        var first = rows.FindIndex(row => row.Cells.Length > 2 && row.Cells.Count(Cell.IsNumber) > 1);
        var body = rows.Skip(first).TakeWhile(row => row.Cells.Any(Cell.IsNumber)).Take(DataRegion.RowsSampled).ToList();
        if (first < 1 || rows[first - 1] is not { HasNumber: false, Cells: [not "", ..] } header || body.Count < 2
            || !body.TrueForAll(row => row.Cells.Length == header.Fields + 1))
            return this;
        var isCounted = separator != ',' && body[0][0] == "1" && body[1][0] == "2" && body.TrueForAll(row => row.Fields == header.Fields + 1);
        var isNamed = isCounted || source.ReadLines().ElementAt(body[0].Line - 1).StartsWith('"');
        var line = 0;
        return isNamed ? new TextGrid(source.Rewritten(text => ++line == header.Line ? separator + text : text), separator, separators) : this;
    }
}
