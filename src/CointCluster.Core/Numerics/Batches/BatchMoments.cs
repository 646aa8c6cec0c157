using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics;

/// <summary>Some columns of eight units at once, and the sums over their rows of all products of two.</summary>
internal sealed unsafe class BatchMoments
{
    private const int Tile = 3;

    private readonly Eights _rows, _sums;

    public BatchMoments(int columns, int rows)
    {
        Columns = columns;
        Stride = (columns + Tile - 1) / Tile * Tile;
        _rows = new Eights(Stride * rows);
        _sums = new Eights(Stride * Stride);
    }

    public int Columns { get; }

    /// <summary>Entries from one column's sums to the next one's.</summary>
    public int Stride { get; }

    /// <summary>The cells of one row, for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eights Row(int row) => _rows.Slice(row * Stride, Columns);

    /// <summary>One column's sums of products with every column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eights SumsOf(int column) => _sums.Slice(column * Stride, Columns);

    /// <summary>Sums the products over the first rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int rows)
    {
        Matrix.Require(rows * Stride <= _rows.Length);
        fixed (Eight* data = _rows, sums = _sums)
        {
            for (var i = 0; i < Stride; i += Tile)
            {
                for (var j = 0; j <= i; j += Tile)
                    SumTile(data + i, data + j, rows, Stride, sums + (i * Stride) + j);
            }

            for (var i = 0; i < Columns; i++)
            {
                for (var j = 0; j < i; j++)
                    sums[(j * Stride) + i] = sums[(i * Stride) + j];
            }
        }
    }

    /// <summary>The sum over the rows of the square of a weighted sum of the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Eight Squares(Eights weights)
    {
        var squares = Eight.Zero;
        for (var i = 0; i < Columns; i++)
        {
            var sums = SumsOf(i);
            var half = weights[i] * sums[i] * 0.5;
            for (var j = 0; j < i; j++)
                half = Eights.Fma(weights[j], sums[j], half);
            squares = Eights.Fma(weights[i], half, squares);
        }

        // Rounding can take the squares of an exact fit below zero.
        return Vector512.Max(squares * 2, Eight.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumTile(Eight* a, Eight* b, int rows, int stride, Eight* target)
    {
        Eight s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default, s20 = default, s21 = default, s22 = default;
        for (var end = a + ((nint)rows * stride); a < end; a += stride, b += stride)
        {
            Eight b0 = b[0], b1 = b[1], b2 = b[2], a0 = a[0], a1 = a[1], a2 = a[2];
            s00 = Eights.Fma(a0, b0, s00);
            s01 = Eights.Fma(a0, b1, s01);
            s02 = Eights.Fma(a0, b2, s02);
            s10 = Eights.Fma(a1, b0, s10);
            s11 = Eights.Fma(a1, b1, s11);
            s12 = Eights.Fma(a1, b2, s12);
            s20 = Eights.Fma(a2, b0, s20);
            s21 = Eights.Fma(a2, b1, s21);
            s22 = Eights.Fma(a2, b2, s22);
        }

        (target[0], target[1], target[2]) = (s00, s01, s02);
        (target[stride], target[stride + 1], target[stride + 2]) = (s10, s11, s12);
        (target[2 * stride], target[(2 * stride) + 1], target[(2 * stride) + 2]) = (s20, s21, s22);
    }
}
