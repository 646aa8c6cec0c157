using Apache.Arrow;
using CointCluster.Core.Numerics;
using CointCluster.Data;

namespace CointCluster.Contracts;

/// <summary>Consecutive columns of a matrix, few enough for one message.</summary>
/// <param name="Batch">The columns.</param>
/// <param name="First">The first one's place in the matrix.</param>
/// <param name="Columns">How many the whole matrix has.</param>
[GenerateSerializer, Immutable, Alias("matrix-part")]
internal sealed record MatrixPart([property: Id(0)] RecordBatch Batch, [property: Id(1)] int First, [property: Id(2)] int Columns)
{
    /// <summary>The most cells in a part: 8 MiB, which holds the longest series allowed and is far below Orleans' message limit of 100 MiB.</summary>
    private const int MostCells = 1 << 20;

    public int End => First + Batch.Length;

    public static MatrixPart Of(in Matrix matrix, int first)
    {
        var count = Math.Min(matrix.Columns - first, Math.Max(1, MostCells / matrix.Rows));
        return new MatrixPart(ArrowMatrix.ToBatch(matrix.ColumnRange(first, count)), first, matrix.Columns);
    }

    public static IEnumerable<MatrixPart> Split(Matrix matrix)
    {
        for (var first = 0; first < matrix.Columns;)
        {
            var part = Of(matrix, first);
            first = part.End;
            yield return part;
        }
    }

    /// <summary>Copies the columns into the matrix being received, which the first part creates.</summary>
    public Matrix AddTo(Matrix? received)
    {
        var matrix = First == 0 ? new Matrix(ArrowMatrix.Rows(Batch), Columns) : received ?? throw Outage.StateLost();
        CopyTo(matrix);
        return matrix;
    }

    public void CopyTo(in Matrix matrix) => ArrowMatrix.CopyTo(Batch, matrix.ColumnRange(First, Batch.Length));
}
