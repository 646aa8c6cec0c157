namespace CointCluster.Core.Blocks;

/// <summary>A lower triangle as one column, which halves what travels.</summary>
internal static class Triangle
{
    public static int Cells(int order) => (int)(order * (order + 1L) / 2);

    public static Matrix Pack(in Matrix square)
    {
        var packed = new Matrix(Cells(square.Rows), 1);
        for (int j = 0, next = 0; j < square.Columns; next += square.Rows - j, j++)
            square.Span(j)[j..].CopyTo(packed.Span(0)[next..]);
        return packed;
    }

    /// <summary>Packs the triangle that a kernel adds to a square of zeros. The square is borrowed, since every block needs one only briefly.</summary>
    public static Matrix Of(int order, Action<Matrix> add)
    {
        var store = Scratch.Borrow(order, order);
        var square = store.Zeros(order, order);
        add(square);
        var packed = Pack(square);
        store.Return();
        return packed;
    }

    public static Matrix Unpack(in Matrix packed, int order)
    {
        var store = default(Scratch);
        return Unpack(packed, order, ref store);
    }

    /// <summary>The square of a packed triangle, with zeros above the diagonal.</summary>
    public static Matrix Unpack(in Matrix packed, int order, ref Scratch store)
    {
        var square = store.Zeros(order, order);
        for (int j = 0, next = 0; j < order; next += order - j, j++)
            packed.Span(0).Slice(next, order - j).CopyTo(square.Span(j)[j..]);
        return square;
    }
}
