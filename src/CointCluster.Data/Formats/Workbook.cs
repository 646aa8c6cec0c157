using System.Globalization;
using System.Text;
using CointCluster.Data.Tables;
using ExcelDataReader;

namespace CointCluster.Data.Formats;

/// <summary>Excel's xlsx and xls: a table for each visible sheet that is not empty.</summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => Archives.IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Table> Read(Source source, IReadOnlyCollection<string> wanted)
    {
        List<Table> sheets = [];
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
                    sheets.Add(Tabulate(name, rows, wanted).Within(reader.Name, isSheet: true));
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

        return sheets.Count > 0 ? sheets : throw new InvalidInputException($"{source.Name} is empty. It needs a row of column names, then the data.");
    }

    /// <summary>The rows that hold anything, each up to its last cell that does.</summary>
    private static List<(int Line, object?[] Cells)> Rows(IExcelDataReader reader, string name)
    {
        Limits.Check((long)reader.RowCount * reader.FieldCount, Limits.Cells, $"cells of {name}", "Clear the rows and columns beyond the data.");
        List<(int, object?[])> rows = [];
        var cells = new object?[reader.FieldCount];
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

            if (Array.FindLastIndex(cells, cell => cell is not null) is >= 0 and var last)
                rows.Add((line, cells[..(last + 1)]));
        }

        return rows;
    }

    private static MemoryTable Tabulate(string name, List<(int Line, object?[] Cells)> rows, IReadOnlyCollection<string> wanted)
    {
        var margin = rows.Min(row => Array.FindIndex(row.Cells, cell => cell is not null));
        string[] Names(int row) => [.. rows[row].Cells[margin..].Select(cell => Cell.Trim(Convert.ToString(cell, CultureInfo.InvariantCulture)).ToString())];
        var header = Enumerable.Range(0, Math.Min(rows.Count, Headers.LinesSearched)).MaxBy(row => Headers.Score(Names(row), wanted));
        var body = rows[(header + 1)..];
        Column Take(string title, int j)
        {
            var cells = body.ConvertAll(row => row.Cells.ElementAtOrDefault(margin + j));
            return new Column(
                title,
                [.. cells.Select(cell => cell as double? ?? double.NaN)],
                cells.Exists(cell => cell is string) ? [.. cells.Select(cell => cell as string)] : null);
        }

        // Columns that most rows fill belong to the table, even with no name.
        var unnamed = Math.Max(body.Select(row => row.Cells.Length).Order().ElementAtOrDefault(body.Count / 2) - rows[header].Cells.Length, 0);
        return new MemoryTable(
            name,
            [.. Names(header).Concat(Enumerable.Repeat("", unnamed)).Select(Take)],
            body.Count)
        { Format = "Excel", IsFreeForm = true, Lines = [.. body.Select(row => row.Line)] };
    }
}
