using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Formats;

/// <summary>Writes a table, with numbers at full precision.</summary>
internal static class TableWriter
{
    private const int BufferBytes = 1 << 16;

    public static Task Write(MemoryTable table, DataFormat format, Stream output, CancellationToken cancellation) => format switch
    {
        DataFormat.Csv => WriteCsv(table, output, cancellation),
        DataFormat.Json => WriteJson(table, output, cancellation),
        DataFormat.Parquet => ParquetTable.Write(table, output, cancellation),
        _ => output.WriteAsync(ArrowTable.Write(table, asFile: format == DataFormat.Arrow), cancellation).AsTask(),
    };

    private static async Task WriteCsv(MemoryTable table, Stream output, CancellationToken cancellation)
    {
        var text = new StringBuilder().AppendJoin(',', table.Names.Select(CsvField.Text)).Append('\n');
        for (var row = 0; row < table.ExpectedRows; row++)
        {
            text.AppendJoin(
                ',', table.Columns.Select(column => column.Texts?[row] is { } cell ? CsvField.Text(cell) : CsvField.Number(column.Numbers?[row]))).Append('\n');
            if (text.Length < BufferBytes)
                continue;
            await output.WriteAsync(Encoding.UTF8.GetBytes(text.ToString()), cancellation);
            text.Clear();
        }

        await output.WriteAsync(Encoding.UTF8.GetBytes(text.ToString()), cancellation);
    }

    private static async Task WriteJson(MemoryTable table, Stream output, CancellationToken cancellation)
    {
        await using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartArray();
        for (var row = 0; row < table.ExpectedRows; row++)
        {
            json.WriteStartObject();
            foreach (var column in table.Columns)
            {
                if (column.Numbers?[row] is { } number && double.IsFinite(number))
                    json.WriteNumber(column.Name, number);
                else
                    json.WriteString(column.Name, column.Texts?[row]);
            }

            json.WriteEndObject();
            if (json.BytesPending > BufferBytes)
                await json.FlushAsync(cancellation);
        }

        json.WriteEndArray();
    }
}
