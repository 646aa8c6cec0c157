using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CointCluster.Core.Numerics;

/// <summary>A column-major view of numbers. Copying the struct shares the numbers.</summary>
/// <remarks>
/// Every backing array ends in <see cref="Slack"/> spare cells, so a kernel may read a whole vector
/// from any cell. Kernels never write outside the view.
/// </remarks>
internal readonly struct Matrix
{
    public const int Slack = 8;

    private readonly double[] _data;
    private readonly int _offset;

    /// <summary>A new matrix of zeros.</summary>
    public Matrix(int rows, int columns)
        : this(new double[checked((rows * columns) + Slack)], 0, rows, columns, rows)
    {
    }

    private Matrix(double[] data, int offset, int rows, int columns, int stride)
    {
        _data = data;
        _offset = offset;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Cells from one column's start to the next one's.</summary>
    public int Stride { get; }

    public ref double this[int row, int column] => ref _data[_offset + (column * Stride) + row];

    /// <summary>An entry of the first column.</summary>
    public ref double this[int row] => ref _data[_offset + row];

    public static Matrix Over(double[] data, int offset, int rows, int columns, int stride)
    {
        Require(offset + ((long)stride * columns) + Slack <= data.Length && rows <= stride);
        return new Matrix(data, offset, rows, columns, stride);
    }

    /// <summary>Guards the unchecked kernels against shapes that do not fit together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require([DoesNotReturnIf(false)] bool shapesFit)
    {
        if (!shapesFit)
            ThrowMismatch();
    }

    public ref double GetPinnableReference() => ref _data[Math.Min(_offset, _data.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Span(int column) => new(_data, _offset + (column * Stride), Rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix Block(int row, int column, int rows, int columns)
    {
        Require((row | column | rows | columns) >= 0 && row + rows <= Rows && column + columns <= Columns);
        return new Matrix(_data, _offset + (column * Stride) + row, rows, columns, Stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix Column(int column) => Block(0, column, Rows, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix ColumnRange(int first, int count) => Block(0, first, Rows, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix RowRange(int first, int count) => Block(first, 0, count, Columns);

    /// <summary>Columns <paramref name="first"/>, first + step, first + 2 step and so on.</summary>
    public Matrix EveryNthColumn(int first, int step)
    {
        Require(first >= 0 && first < Columns && step > 0);
        return new Matrix(_data, _offset + (first * Stride), Rows, (Columns - first + step - 1) / step, Stride * step);
    }

    /// <summary>Overlapping windows on one column, for reading only: window j starts j rows down.</summary>
    public Matrix Windows(int column, int rows)
    {
        Require((uint)column < (uint)Columns && rows > 0 && rows <= Rows);
        return new Matrix(_data, _offset + (column * Stride), rows, Rows - rows + 1, 1);
    }

    /// <summary>The first column, cut into columns of so many rows.</summary>
    public Matrix Folded(int rows)
    {
        Require(rows > 0 && Rows % rows == 0 && Columns > 0);
        return new Matrix(_data, _offset, rows, Rows / rows, rows);
    }

    /// <summary>Whether two matrices have the same shape and the same bits, NaN included.</summary>
    public bool IsSameAs(in Matrix other)
    {
        var same = Rows == other.Rows && Columns == other.Columns;
        for (var j = 0; same && j < Columns; j++)
            same = MemoryMarshal.AsBytes(Span(j)).SequenceEqual(MemoryMarshal.AsBytes(other.Span(j)));
        return same;
    }

    public void Clear()
    {
        for (var j = 0; j < Columns; j++)
            Span(j).Clear();
    }

    public void SetIdentity()
    {
        Clear();
        for (var j = 0; j < Math.Min(Rows, Columns); j++)
            this[j, j] = 1;
    }

    public void CopyTo(in Matrix target)
    {
        Require(Rows == target.Rows && Columns == target.Columns);
        for (var j = 0; j < Columns; j++)
            Span(j).CopyTo(target.Span(j));
    }

    public void TransposeTo(in Matrix target)
    {
        Require(Rows == target.Columns && Columns == target.Rows);
        for (var j = 0; j < Columns; j++)
        {
            var column = Span(j);
            for (var i = 0; i < column.Length; i++)
                target[j, i] = column[i];
        }
    }

    /// <summary>Copies the lower triangle over the upper one.</summary>
    public void Mirror()
    {
        for (var j = 0; j < Columns; j++)
        {
            var column = Span(j);
            for (var i = j + 1; i < column.Length; i++)
                this[j, i] = column[i];
        }
    }

    [DoesNotReturn]
    private static void ThrowMismatch() => throw new ArgumentException("The matrix shapes do not fit together.");
}
