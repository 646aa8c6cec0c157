using CointCluster.Data.Tables;
using nietras.SeparatedValues;

namespace CointCluster.Data.Formats;

/// <summary>Delimited text.</summary>
/// <param name="source">The file.</param>
/// <param name="separator">Between fields.</param>
/// <param name="linesAbove">Title lines before the header.</param>
/// <param name="names">The names, up to the last that is not blank.</param>
internal sealed class CsvTable(TextSource source, char separator, int linesAbove, string[] names) : Table(source.Name, names)
{
    public override int ExpectedRows => source.Lines;

    /// <summary>Takes the line and the separator that make the likeliest header.</summary>
    public static CsvTable Find(TextSource source, IReadOnlyCollection<string> wanted)
    {
        using var reader = source.Open();
        CsvTable? best = null;
        var bestScore = (Signs: int.MinValue, Fields: 0);
        for (var line = 0; line < Headers.LinesSearched && bestScore.Signs < Math.Max(wanted.Count + 1, 2) && reader.ReadLine() is { } text; line++)
        {
            foreach (var (separator, word) in new[] { (',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars") })
            {
                if (Split(text, separator) is not { Length: > 0 } names || (Headers.Score(names, wanted) is var score && score.CompareTo(bestScore) <= 0))
                    continue;
                bestScore = score;
                best = new CsvTable(source, separator, line, names)
                {
                    Format = $"text with {word}",
                    IsFreeForm = true,
                    Separator = separator,
                    EncodingAssumed = source.EncodingAssumed,
                };
            }
        }

        ModelOptions.Require(
            best?.Names[0] is not ['<', '!' or '?' or 'h' or 'H', ..], $"{source.Name} is a web page or XML, not a table. Download it again as CSV or xlsx.");
        return best ?? throw new InvalidInputException($"{source.Name} is empty. It needs a line of column names, then the rows.");
    }

    public override RowReader Open()
    {
        var text = source.Open();
        for (var line = 0; line < linesAbove; line++)
            text.ReadLine();
        return new Reader(this, text, separator, linesAbove);
    }

    private static SepReaderOptions Options(char separator) => new(new Sep(separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    };

    private static string[] Split(string line, char separator)
    {
        if (line.Length > 1 << 22 || (!line.Contains(separator) && separator != ','))
            return [];
        using var reader = Options(separator).FromText(line.Count('"') % 2 == 0 ? line : line + '"');
        List<string> names = [];
        for (var j = 0; j == 0 ? reader.MoveNext() : j < reader.Current.ColCount; j++)
            names.Add(Cell.Trim(reader.Current[j].Span).ToString());
        return [.. names.Take(names.FindLastIndex(name => name.Length > 0) + 1)];
    }

    private sealed class Reader(CsvTable table, TextReader text, char separator, int linesAbove) : RowReader
    {
        private SepReader? _rows;
        private int _line, _fields, _headerFields;

        public override int Line => _line;

        public override int Fields => _fields;

        public override int HeaderFields => _headerFields;

        public override bool MoveNext()
        {
            try
            {
                if (_rows is null)
                {
                    _rows = Options(separator).From(text);
                    _headerFields = _rows.MoveNext() ? _rows.Current.ColCount : 0;
                }

                if (!_rows.MoveNext())
                    return false;
            }
            catch (NotSupportedException)
            {
                throw new InvalidInputException($"{table.Name} has a row of over 16 million characters. Look for a quotation mark that is never closed.");
            }

            var row = _rows.Current;
            (_line, _fields) = (linesAbove + row.LineNumberFrom, row.ColCount);
            return row.LineNumberToExcl - row.LineNumberFrom <= 1 || QuotesAreSound(row.Span) ? true : throw new InvalidInputException(
                $"{table.Place(_line)}: a quotation mark is never closed, or stands inside a field. Close it, or double it inside a quoted field.");
        }

        public override ReadOnlySpan<char> Text(int column) => (uint)column < (uint)_fields && _rows is not null ? Cell.Trim(_rows.Current[column].Span) : [];

        public override void Dispose()
        {
            _rows?.Dispose();
            base.Dispose();
        }

        /// <summary>A stray quotation mark would otherwise swallow the rows after it without a word.</summary>
        private bool QuotesAreSound(ReadOnlySpan<char> row)
        {
            var inside = false;
            for (var i = 0; i < row.Length; i++)
            {
                if (row[i] != '"')
                    continue;
                var beside = inside ? row[(i + 1)..].TrimStart(' ') : row[..i].TrimEnd(' ');
                if (!beside.IsEmpty && beside[inside ? 0 : ^1] is var next && next != '"' && next != separator)
                    return false;
                inside = !inside;
            }

            return !inside;
        }
    }
}
