using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using CointCluster.Core.Numerics;

namespace CointCluster.Data;

/// <summary>Matrices as Arrow record batches: one record for each column, holding a fixed-size list of doubles.</summary>
/// <remarks>A series or a draw is thus one record, and the schema stays small however many there are.</remarks>
internal static class ArrowMatrix
{
    private static readonly Field Item = new("item", DoubleType.Default, nullable: false);

    public static RecordBatch ToBatch(in Matrix matrix)
    {
        var cells = matrix.Rows * matrix.Columns;
        var bytes = GC.AllocateUninitializedArray<byte>(cells * sizeof(double));
        var target = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        for (var j = 0; j < matrix.Columns; j++)
            matrix.Span(j).CopyTo(target[(j * matrix.Rows)..]);

        var type = new FixedSizeListType(Item, matrix.Rows);
        var values = new DoubleArray(new ArrowBuffer(bytes), ArrowBuffer.Empty, cells, nullCount: 0, offset: 0);
        var schema = new Schema([new Field("values", type, nullable: false)], metadata: null);
        return new RecordBatch(schema, [new FixedSizeListArray(type, matrix.Columns, values, ArrowBuffer.Empty)], matrix.Columns);
    }

    /// <summary>Encodes a batch in Arrow's IPC stream format, or in its file format.</summary>
    public static byte[] Encode(RecordBatch batch, bool asFile = false)
    {
        using var stream = new MemoryStream();
        using (var writer = asFile ? new ArrowFileWriter(stream, batch.Schema, leaveOpen: true) : new ArrowStreamWriter(stream, batch.Schema, leaveOpen: true))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        return stream.ToArray();
    }

    public static RecordBatch Decode(byte[] bytes)
    {
        using var reader = new ArrowStreamReader(bytes);
        return reader.ReadNextRecordBatch();
    }

    public static byte[] ToBytes(in Matrix matrix) => Encode(ToBatch(matrix));

    public static Matrix FromBytes(byte[] bytes) => ToMatrix(Decode(bytes));

    public static int Rows(RecordBatch batch) => ((FixedSizeListType)batch.Column(0).Data.DataType).ListSize;

    public static void CopyTo(RecordBatch batch, in Matrix target)
    {
        Matrix.Require(target.Rows == Rows(batch) && target.Columns == batch.Length);
        var values = ((DoubleArray)((FixedSizeListArray)batch.Column(0)).Values).Values;
        for (var j = 0; j < target.Columns; j++)
            values.Slice(j * target.Rows, target.Rows).CopyTo(target.Span(j));
    }

    public static Matrix ToMatrix(RecordBatch batch)
    {
        var matrix = new Matrix(Rows(batch), batch.Length);
        CopyTo(batch, matrix);
        return matrix;
    }
}
