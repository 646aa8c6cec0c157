using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using CointCluster.Data.Tables;
using Column = CointCluster.Data.Tables.Column;

namespace CointCluster.Data.Formats;

/// <summary>Arrow's IPC formats, stream and file.</summary>
internal static class ArrowTable
{
    public static bool Recognizes(ReadOnlySpan<byte> bytes) =>
        bytes is [0xFF, 0xFF, 0xFF, 0xFF, ..] || bytes.StartsWith("ARROW1\0\0"u8) || (bytes.StartsWith("FEA1"u8) && bytes.EndsWith("FEA1"u8));

    public static MemoryTable Read(Source source)
    {
        var (name, bytes) = (source.Name, source.Bytes.AsMemory());
        ModelOptions.Require(bytes.Span[0] != 'F', $"{name} is in the first Feather format. Write it again as Feather version 2, or as Parquet.");
        List<RecordBatch> batches = [];
        try
        {
            // A file is a stream between two marks.
            var isFile = bytes.Span[0] == 'A';
            if (isFile && !bytes.Span.EndsWith("ARROW1"u8))
                throw new InvalidDataException();
            var stream = isFile ? bytes[8..] : bytes;
            var size = ArrowCheck.Verify(stream.Span);
            Source.CheckSize(name, size, source.Limit);
            using var reader = new ArrowStreamReader(stream, new Apache.Arrow.Compression.CompressionCodecFactory());
            while (reader.ReadNextRecordBatch() is { } batch)
                batches.Add(batch);
            var (fields, rows) = (reader.Schema.FieldsList, batches.Sum(batch => (long)batch.Length));
            if (rows > 8L * Math.Max(size, bytes.Length) || batches.Exists(batch => batch.Arrays.Any(array => array.Length != batch.Length)))
                throw new InvalidDataException();
            Limits.Check(rows * fields.Count, Limits.Cells, $"cells of {name}", "Split it.");
            return new MemoryTable(
                name,
                [.. fields.Select((field, j) => Convert(field.Name.Trim(), batches.Select(batch => batch.Column(j)), (int)rows))],
                (int)rows)
            { Format = "Arrow" };
        }
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw source.Damaged("Arrow");
        }
        finally
        {
            // Unpacked buffers are native memory. A span does not keep it alive, so the batches must outlive the reading.
            batches.ForEach(batch => batch.Dispose());
        }
    }

    /// <summary>Writes a table as Arrow, with a column of text or of doubles for each of its columns.</summary>
    public static byte[] Write(MemoryTable table, bool asFile = false)
    {
        static IArrowArray Build(Column column)
        {
            if (column.Texts is { } texts)
                return new StringArray.Builder().AppendRange(texts).Build();
            var numbers = new DoubleArray.Builder().Reserve(column.Numbers?.Length ?? 0);
            foreach (var number in column.Numbers ?? [])
                numbers.Append(double.IsNaN(number) ? null : number);
            return numbers.Build();
        }

        var arrays = System.Array.ConvertAll(table.Columns, Build);
        var schema = new Schema(table.Names.Select((name, j) => new Field(name, arrays[j].Data.DataType, nullable: true)), metadata: null);
        using var batch = new RecordBatch(schema, arrays, table.ExpectedRows);
        return ArrowMatrix.Encode(batch, asFile);
    }

    private static Column Convert(string name, IEnumerable<IArrowArray> parts, int rows)
    {
        var column = new ColumnBuilder(rows);
        foreach (var part in parts)
        {
            var cell = Cells(part);
            for (var i = 0; i < part.Length; i++)
                column.Add(cell(i));
        }

        return column.Build(name);
    }

    private static Func<int, (double? Number, string? Text)> Cells(IArrowArray array)
    {
        static (double?, string?) Day(DateTime? time) => (null, time is { } known ? Cell.Date(known) : null);
        if (array is not DictionaryArray)
            ArrowCheck.Verify(array.Data);
        var buffers = array.Data.Buffers;

        // The library's own accessors follow a text's offsets unchecked.
        (double?, string?) Text<T>(int i)
            where T : struct, IBinaryInteger<T>
        {
            var ends = MemoryMarshal.Cast<byte, T>(buffers[1].Span);
            return (null, array.IsNull(i) ? null : Encoding.UTF8.GetString(buffers[2].Span[int.CreateChecked(ends[i])..int.CreateChecked(ends[i + 1])]));
        }

        (double?, string?) View(int i)
        {
            var view = buffers[1].Span.Slice(16 * i, 16);
            var words = MemoryMarshal.Cast<byte, int>(view);
            return (null, array.IsNull(i)
                ? null
                : Encoding.UTF8.GetString(words[0] <= 12 ? view.Slice(4, words[0]) : buffers[2 + words[2]].Span.Slice(words[3], words[0])));
        }

        return array switch
        {
            DoubleArray a => i => (a.GetValue(i), null),
            FloatArray a => i => (a.GetValue(i), null),
            HalfFloatArray a => i => ((double?)a.GetValue(i), null),
            Date32Array a => i => Day(a.GetDateTime(i)),
            Date64Array a => i => Day(a.GetDateTime(i)),
            TimestampArray a => i => Day(a.GetTimestamp(i)?.UtcDateTime),
            Int64Array a => i => a.GetValue(i) is > 1L << 53 and var id ? (null, id.ToString(CultureInfo.InvariantCulture)) : (a.GetValue(i), null),
            Int32Array a => i => (a.GetValue(i), null),
            Int16Array a => i => (a.GetValue(i), null),
            Int8Array a => i => (a.GetValue(i), null),
            UInt64Array a => i => (a.GetValue(i), null),
            UInt32Array a => i => (a.GetValue(i), null),
            UInt16Array a => i => (a.GetValue(i), null),
            UInt8Array a => i => (a.GetValue(i), null),
            BooleanArray a => i => (a.GetValue(i) is { } flag ? flag ? 1 : 0 : null, null),
            Decimal128Array a => i => ((double?)a.GetValue(i), null),
            StringArray => Text<int>,
            LargeStringArray => Text<long>,
            StringViewArray => View,
            DictionaryArray a when (Cells(a.Indices), Cells(a.Dictionary)) is var (index, value) => i =>
                index(i).Number is not { } at ? default : at >= 0 && at < a.Dictionary.Length ? value((int)at) : throw new InvalidDataException(),
            NullArray => _ => default,
            _ => _ => (null, $"({array.Data.DataType.Name})"),
        };
    }
}
