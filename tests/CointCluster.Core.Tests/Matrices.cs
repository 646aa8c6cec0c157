global using Peer = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using CointCluster.Core.Numerics;

namespace CointCluster.Core.Tests;

/// <summary>Moves between our matrices and MathNet's, which is the oracle.</summary>
internal static class Matrices
{
    public static readonly VectorPath[] Paths = [VectorPath.Bits512, VectorPath.Bits256, VectorPath.Portable];

    public static Peer Random(int rows, int columns, int seed) => Peer.Build.Random(rows, columns, seed);

    /// <summary>A copy that lies inside a border of NaN, which shows any use of, or write to, a neighbouring cell.</summary>
    public static (Matrix View, Matrix Frame) Framed(Peer source)
    {
        var frame = new Matrix(source.RowCount + 11, source.ColumnCount + 2);
        for (var j = 0; j < frame.Columns; j++)
            frame.Span(j).Fill(double.NaN);
        var view = frame.Block(3, 1, source.RowCount, source.ColumnCount);
        for (var j = 0; j < view.Columns; j++)
            source.Column(j).ToArray().CopyTo(view.Span(j));
        return (view, frame);
    }

    public static Matrix Ours(this Peer source) => Framed(source).View;

    public static Peer ToPeer(this Matrix source) => Peer.Build.Dense(source.Rows, source.Columns, (i, j) => source[i, j]);

    public static Peer ToPeer(this Core.LongRun.UnitMatrix source, int units) => Peer.Build.Dense(units, units, (i, j) => source[i, j]);

    public static void Same(Peer expected, Peer actual, double tolerance)
    {
        var (error, size) = ((expected - actual).FrobeniusNorm(), expected.FrobeniusNorm());
        Assert.True(error <= tolerance * size, $"The matrices differ by {error} at a size of {size}.");
    }
}
