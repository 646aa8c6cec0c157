using System.Globalization;
using CointCluster.Data.Tables;
using Parquet;
using Parquet.Schema;
using static CointCluster.Data.Formats.ByteCursor;

namespace CointCluster.Data.Formats;

/// <summary>Parquet files of flat columns.</summary>
internal static class ParquetTable
{
    private const int MostGroupsOfFields = 500;

    private delegate Task<object?[]> CellReader(ParquetRowGroupReader group, DataField field);

    public static bool Recognizes(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("PAR1"u8) && bytes[..Math.Min(bytes.Length, 64)].ContainsAnyInRange((byte)0, (byte)8);

    public static MemoryTable Read(Source source)
    {
        try
        {
            Require(source.Bytes.AsSpan().EndsWith("PAR1"u8));
            var footer = BitConverter.ToInt32(source.Bytes.AsSpan(^8));
            ThriftCheck.VerifyFooter(new ByteCursor(source.Bytes.AsMemory(source.Bytes.Count - 8 - footer, footer)));

            // The bytes are in memory, so nothing here really waits.
            return Task.Run(() => ReadAsync(source)).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw source.Damaged("Parquet");
        }
    }

    public static async Task Write(MemoryTable table, Stream output, CancellationToken cancellation)
    {
        var fields = Array.ConvertAll(
            table.Columns, column => new DataField(column.Name, column.Texts is null ? typeof(double) : typeof(string), isNullable: true));
        using var buffer = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), buffer, cancellationToken: cancellation))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(table.Columns))
            {
                await (column.Texts is { } texts ? group.WriteAsync(field, texts)
                    : group.WriteAsync<double>(
                        field, Array.ConvertAll(column.Numbers ?? [], n => double.IsNaN(n) ? (double?)null : n).AsMemory(), cancellationToken: cancellation));
            }
        }

        await output.WriteAsync(buffer.GetBuffer().AsMemory(0, (int)buffer.Length), cancellation);
    }

    private static async Task<MemoryTable> ReadAsync(Source source)
    {
        await using var reader = await ParquetReader.CreateAsync(source.Open());
        var (rows, hasNewPages) = Verify(source, reader.Metadata ?? throw new InvalidDataException());
        if (reader.Metadata.Schema.Find(element => element.LogicalType?.FLOAT16 is not null) is { } half)
            throw new InvalidInputException($"In {source.Name}, the column '{half.Name}' is of float16, which is not supported. Write it as float64.");
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList();
        Limits.Check(rows * Math.Max(fields.Count, 1), Limits.Cells, $"cells of {source.Name}", "Split it.");
        List<Column> columns = [];
        List<string> notices = [];
        foreach (var field in fields)
        {
            try
            {
                columns.Add(await ReadColumn(reader, field, (int)rows));
            }
            catch (Exception error) when (error is not InvalidInputException && Unsupported(reader.Metadata, field, hasNewPages) is { } feature)
            {
                var notice = $"In {source.Name}, the column '{field.Name}' could not be read. It has {feature}, for which there is no full support. " +
                    "Write the file again with version 1 pages, Snappy, and plain types.";
                ModelOptions.Require(field.ClrType == typeof(bool), notice);
                notices.Add(notice);
            }
        }

        var table = new MemoryTable(source.Name, [.. columns], (int)rows) { Format = "Parquet" };
        table.Notices.AddRange(notices);
        return table;
    }

    private static async Task<Column> ReadColumn(ParquetReader reader, DataField field, int rows)
    {
        var column = new ColumnBuilder(rows);
        for (var g = 0; g < reader.RowGroupCount; g++)
        {
            using var group = reader.OpenRowGroupReader(g);
            foreach (var cell in group.RowCount == 0 ? [] : await Reader(field)(group, field))
                column.Add(Convert(cell));
        }

        return column.Build(field.Name.Trim());
    }

    /// <summary>What a sound column may have that the library fails on; null for nothing.</summary>
    private static string? Unsupported(Parquet.Meta.FileMetaData file, DataField field, bool hasNewPages)
    {
        var chunks = file.RowGroups.SelectMany(group => group.Columns).Select(column => column.MetaData).OfType<Parquet.Meta.ColumnMetaData>();
        return field.ClrType == typeof(bool) ? "run-length encoded booleans"
            : chunks.Any(chunk => chunk.Codec is Parquet.Meta.CompressionCodec.LZ4 or Parquet.Meta.CompressionCodec.LZO) ? "Hadoop's LZ4 or LZO compression"
            : hasNewPages ? "version 2 pages"
            : null;
    }

    /// <summary>Checks each page's header, and returns the number of rows that the pages bear out, and whether any is of version 2.</summary>
    private static (long Rows, bool HasNewPages) Verify(Source source, Parquet.Meta.FileMetaData file)
    {
        const int Unpacked = 2, Packed = 3, Values = 501, DictionaryValues = 701, NewValues = 801;
        Require(file.Schema.Count(element => element.NumChildren > 0) <= MostGroupsOfFields
            && file.RowGroups.TrueForAll(group => group.NumRows is >= 0 and <= int.MaxValue));
        var (bytes, pages) = (0L, 0L);
        var hasNewPages = false;
        foreach (var (group, chunk) in
            from rows in file.RowGroups
            from column in rows.Columns
            select (rows, column.MetaData ?? throw new InvalidDataException()))
        {
            var start = chunk.DictionaryPageOffset is > 0 and var at && at < chunk.DataPageOffset ? at : chunk.DataPageOffset;
            var (cursor, values) = (new ByteCursor(source.Bytes.AsMemory(checked((int)start))), 0L);
            while (values < chunk.NumValues)
            {
                var page = ThriftCheck.ReadPageHeader(cursor);
                Require(++pages < source.Bytes.Count && page[Unpacked] >= 0 && page[Unpacked] <= InputLimits.Compression * cursor.Take(page[Packed]).Length);
                Require(page.GetValueOrDefault(DictionaryValues) <= 8 * page[Unpacked]);
                Source.CheckSize(source.Name, bytes += page[Unpacked], source.Limit);
                values += page.GetValueOrDefault(Values) + page.GetValueOrDefault(NewValues);
                hasNewPages |= page.ContainsKey(NewValues);
            }

            Require(values == chunk.NumValues && values >= group.NumRows);
        }

        return file.RowGroups.Sum(group => group.NumRows) is var total && total == file.NumRows ? (total, hasNewPages) : throw new InvalidDataException();
    }

    private static CellReader Reader(DataField field) =>
        field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) ? Texts
        : !field.ClrType.IsValueType || field.ClrType.IsGenericType ? (group, _) => Task.FromResult(new object?[group.RowCount])
        : new CellReader(Values<int>).Method.GetGenericMethodDefinition().MakeGenericMethod(field.ClrType).CreateDelegate<CellReader>();

    private static async Task<object?[]> Texts(ParquetRowGroupReader group, DataField field)
    {
        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts);
        return texts;
    }

    private static async Task<object?[]> Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        var (optional, required) = (new T?[field.IsNullable ? group.RowCount : 0], new T[field.IsNullable ? 0 : group.RowCount]);
        await (field.IsNullable ? group.ReadAsync<T>(field, optional.AsMemory()) : group.ReadAsync(field, required.AsMemory()));
        return [.. optional, .. required];
    }

    private static (double? Number, string? Text) Convert(object? cell) => cell switch
    {
        null => default,
        string text => (null, text),
        DateTime time => (null, Cell.Date(time)),
        DateOnly day => (null, Cell.Date(day.ToDateTime(default))),
        long id and > 1L << 53 => (null, id.ToString(CultureInfo.InvariantCulture)),
        IConvertible number => (number.ToDouble(CultureInfo.InvariantCulture), null),
        _ => (null, $"({cell.GetType().Name})"),
    };
}
