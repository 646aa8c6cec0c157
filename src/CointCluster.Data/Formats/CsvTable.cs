using CointCluster.Data.Framing;
using CointCluster.Data.Tables;
using nietras.SeparatedValues;

namespace CointCluster.Data.Formats;

/// <summary>The rows of delimited text below a header.</summary>
/// <param name="source">The file.</param>
/// <param name="separator">Between fields.</param>
/// <param name="header">The header's last row, the names up to the last that is not blank, and its fields.</param>
internal sealed class CsvTable(TextSource source, char separator, GridRow header) : Table(source.Name, header.Cells)
{
    public override int ExpectedRows => source.Lines;

    public static SepReaderOptions Options(char separator) => new(new Sep(separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    };

    public override RowReader Open()
    {
        var text = source.Open();
        for (var line = 1; line < header.Line; line++)
            text.ReadLine();
        return new Reader(this, text, separator, header);
    }

    private sealed class Reader(CsvTable table, TextReader text, char separator, GridRow header) : RowReader
    {
        private SepReader? _rows;
        private int _line, _fields;

        public override int Line => _line;

        public override int Fields => _fields;

        public override int HeaderFields => header.Fields;

        public override bool MoveNext()
        {
            try
            {
                // The library misnumbers the lines of its first row, so that is the header's last.
                if (_rows is null)
                {
                    _rows = Options(separator).From(text);
                    _rows.MoveNext();
                }

                if (!_rows.MoveNext())
                    return false;
            }
            catch (NotSupportedException)
            {
                throw new InvalidInputException($"{table.Name} has a row of over 16 million characters. Look for a quotation mark that is never closed.");
            }

            var row = _rows.Current;
            (_line, _fields) = (header.Line - 1 + row.LineNumberFrom, row.ColCount);
            return row.LineNumberToExcl - row.LineNumberFrom <= 1 || QuotesAreSound(row.Span) ? true : throw new InvalidInputException(
                $"{table.Place(_line)}: a quotation mark is never closed, or stands inside a field. Close it, or double it inside a quoted field.");
        }

        public override ReadOnlySpan<char> Text(int column) => (uint)column < (uint)_fields && _rows is not null ? Cell.Trim(_rows.Current[column].Span) : [];

        public override void Dispose()
        {
            _rows?.Dispose();
            base.Dispose();
        }

        /// <summary>Whether every quotation mark is in its place. A stray one would otherwise swallow the rows after it without a word.</summary>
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
