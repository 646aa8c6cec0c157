using System.Globalization;
using System.Text;
using CointCluster.Data.Tables;
using ExcelDataReader;

namespace CointCluster.Data.Formats;

/// <summary>Excel's xlsx and xls: a grid for each visible sheet that is not empty.</summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => Archives.IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<SheetGrid> Read(Source source)
    {
        List<SheetGrid> sheets = [];
        try
        {
            // The library takes memory on the word of an xls file's header: for a sector, and for the tables of sectors.
            int Claimed(int at) => BitConverter.ToInt32(source.Bytes.AsSpan(at));
            ByteCursor.Require(Archives.IsZip(source.Bytes)
                || (Claimed(30) is 0x6_0009 or 0x6_000C && Array.TrueForAll([44, 64, 72], at => (uint)Claimed(at) <= source.Bytes.Count / 512)));
            using var reader = ExcelReaderFactory.CreateReader(source.Open());
            do
            {
                var name = $"{source.Name}, sheet '{reader.Name}'";
                if (reader.VisibleState is null or "visible" && Rows(reader, name) is { Count: > 0 } rows)
                    sheets.Add(new SheetGrid(name, reader.Name, rows));
            }
            while (reader.NextResult());
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw new InvalidInputException($"{source.Name} is protected by a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw source.Damaged("Excel");
        }

        return sheets;
    }

    /// <summary>A sheet's rows that hold anything, each up to its last cell that does.</summary>
    private static List<(int Line, object?[] Cells)> Rows(IExcelDataReader reader, string name)
    {
        Limits.Check((long)reader.RowCount * reader.FieldCount, Limits.Cells, $"cells of {name}", "Clear the rows and columns beyond the data.");
        List<(int, object?[])> rows = [];
        var cells = new object?[reader.FieldCount];

        // A cell that is merged over several rows stands in each of them.
        var merged = (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow && range.FromColumn < cells.Length).ToLookup(range => range.FromRow);
        var spans = new (int LastRow, object? Value)[cells.Length];
        for (var line = 1; reader.Read(); line++)
        {
            for (var j = 0; j < cells.Length; j++)
            {
                cells[j] = reader.GetValue(j) switch
                {
                    string text => Cell.Trim(text).IsEmpty ? null : text,
                    DateTime time => Cell.Date(time),
                    null => null,
                    var number and (double or int or bool) => Convert.ToDouble(number, CultureInfo.InvariantCulture),
                    var other => other.ToString(),
                };
            }

            foreach (var range in merged[line - 1])
                spans[range.FromColumn] = (range.ToRow + 1, cells[range.FromColumn]);
            var last = Array.FindLastIndex(cells, cell => cell is not null);
            for (var j = 0; j < last; j++)
                cells[j] ??= spans[j].LastRow >= line ? spans[j].Value : null;
            if (last >= 0)
                rows.Add((line, cells[..(last + 1)]));
        }

        return rows;
    }
}
