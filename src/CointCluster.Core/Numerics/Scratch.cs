using System.Buffers;
using System.Runtime.CompilerServices;

namespace CointCluster.Core.Numerics;

/// <summary>Storage for one matrix of a workspace. The storage grows on demand, and then allocates no more.</summary>
/// <remarks>A mutable struct: keep it in a field that is not read-only.</remarks>
internal struct Scratch
{
    private double[]? _data;

    /// <summary>A new matrix of zeros whose columns start on cache lines.</summary>
    public static Matrix Aligned(int rows, int columns) => default(Scratch).Shape(rows, columns);

    /// <summary>Storage from the shared pool, for a large matrix that many owners each need briefly.</summary>
    public static Scratch Borrow(int rows, int columns) => new() { _data = ArrayPool<double>.Shared.Rent(checked((int)Cells(rows, columns))) };

    /// <summary>Gives back what was borrowed, which must not have grown since.</summary>
    public void Return()
    {
        ArrayPool<double>.Shared.Return(_data ?? []);
        _data = null;
    }

    /// <summary>A matrix with undefined contents, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Matrix Shape(int rows, int columns)
    {
        var length = Cells(rows, columns);
        if (_data is null || _data.Length < length)
            _data = new double[length];

        // Columns start on cache lines. Should the collector move the array, only speed is lost.
        var offset = (int)(-(nint)Unsafe.AsPointer(ref _data[0]) & 63) / sizeof(double);
        return Matrix.Over(_data, offset, rows, columns, Stride(rows));
    }

    /// <summary>A matrix with undefined contents and no room between the columns, for many short ones.</summary>
    public Matrix Packed(int rows, int columns) => rows == 0 ? Shape(0, columns) : Shape(checked(rows * columns), 1).Folded(rows);

    public Matrix Zeros(int rows, int columns)
    {
        var matrix = Shape(rows, columns);
        matrix.Clear();
        return matrix;
    }

    public Matrix CopyOf(in Matrix source)
    {
        var matrix = Shape(source.Rows, source.Columns);
        source.CopyTo(matrix);
        return matrix;
    }

    private static int Stride(int rows) => (rows + 7) & ~7;

    private static long Cells(int rows, int columns) => ((long)Stride(rows) * columns) + (2 * Matrix.Slack);
}
