using System.Buffers;
using System.Runtime.CompilerServices;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>One factor of a product, seen as outer index by summation index.</summary>
internal readonly record struct Factor(Matrix Values, bool SumsOverRows)
{
    public int Depth => SumsOverRows ? Values.Rows : Values.Columns;

    public nint OuterStep => SumsOverRows ? Values.Stride : 1;

    public nint DepthStep => SumsOverRows ? 1 : Values.Stride;
}

/// <summary>Large products: operands are packed into cache-sized panels and multiplied in register tiles.</summary>
/// <remarks>One thread sums each entry in one order, so the result depends on neither threads nor tile shape.</remarks>
internal static unsafe class PackedKernel<T>
    where T : struct, ILanes<T>
{
    private const int PanelDepth = 256;
    private const int PanelRows = 96;

    private static int TileRows
    {
        [MethodImpl(Lanes.Inline)]
        get => T.HasManyRegisters ? 24 : 8;
    }

    private static int TileColumns
    {
        [MethodImpl(Lanes.Inline)]
        get => T.HasManyRegisters ? 8 : 6;
    }

    /// <summary>c += factor a b. With <paramref name="lower"/>, entries above the diagonal are left undefined.</summary>
    public static void AddProduct(Matrix c, Factor a, Factor b, double factor, bool lower, int threads)
    {
        var side = threads > 1 && Math.Max(c.Rows, c.Columns) < 2000 ? 192 : 480;
        var down = (c.Rows + side - 1) / side;
        var blocks = down * ((c.Columns + side - 1) / side);
        if (threads > 1 && blocks > 1)
        {
            InParallel(c, a, b, factor, lower, side, down, blocks, threads);
            return;
        }

        for (var block = 0; block < blocks; block++)
            Block(c, a, b, factor, lower, block % down * side, block / down * side, side);
    }

    private static void InParallel(
        Matrix c, Factor a, Factor b, double factor, bool lower, int side, int down, int blocks, int threads) =>
        Cores.For(blocks, threads, block => Block(c, a, b, factor, lower, block % down * side, block / down * side, side));

    [MethodImpl(Lanes.Kernel)]
    private static void Block(in Matrix c, in Factor a, in Factor b, double factor, bool lower, int top, int left, int side)
    {
        if (lower && top < left)
            return;

        int bottom = Math.Min(top + side, c.Rows), right = Math.Min(left + side, c.Columns);
        var buffer = ArrayPool<double>.Shared.Rent(((PanelRows + side) * PanelDepth) + 256);
        fixed (double* pc = c, pa = a.Values, pb = b.Values, start = buffer)
        {
            var edge = (double*)(((nint)start + 63) & ~(nint)63);
            var packedA = edge + (TileRows * TileColumns);
            var packedB = packedA + (PanelRows * PanelDepth);
            for (var l = 0; l < a.Depth; l += PanelDepth)
            {
                var depth = Math.Min(PanelDepth, a.Depth - l);
                Pack(pb + (left * b.OuterStep) + (l * b.DepthStep), b, right - left, depth, TileColumns, packedB);
                for (var i = top; i < bottom; i += PanelRows)
                {
                    var rows = Math.Min(PanelRows, bottom - i);
                    Pack(pa + (i * a.OuterStep) + (l * a.DepthStep), a, rows, depth, TileRows, packedA);
                    for (var j = left; j < right; j += TileColumns)
                    {
                        for (var r = 0; r < rows; r += TileRows)
                        {
                            if (lower && i + r + TileRows <= j)
                                continue;
                            Tile(
                                packedA + (r * depth), packedB + ((j - left) * depth), depth, factor,
                                pc + ((nint)j * c.Stride) + i + r, c.Stride, rows - r, right - j, edge);
                        }
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>Lays out slivers of <paramref name="width"/> outer indices, padded with zeros, in summation order.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Pack(double* source, in Factor factor, int count, int depth, int width, double* target)
    {
        nint outer = factor.OuterStep, step = factor.DepthStep;
        for (var first = 0; first < count; first += width, source += width * outer)
        {
            var filled = Math.Min(width, count - first);
            var from = source;
            for (var l = 0; l < depth; l++, from += step, target += width)
            {
                nint i = 0;
                if (outer == 1)
                {
                    for (; i + 8 <= filled; i += 8)
                        T.Store(T.Load(from + i), target + i);
                }

                for (; i < filled; i++)
                    target[i] = from[i * outer];
                for (; i < width; i++)
                    target[i] = 0;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Tile(
        double* a, double* b, int depth, double factor, double* c, nint stride, int rows, int columns, double* edge)
    {
        if (rows >= TileRows && columns >= TileColumns)
        {
            WholeTile(a, b, depth, factor, c, stride);
            return;
        }

        rows = Math.Min(rows, TileRows);
        columns = Math.Min(columns, TileColumns);
        new Span<double>(edge, TileRows * TileColumns).Clear();
        for (var j = 0; j < columns; j++)
            new Span<double>(c + (j * stride), rows).CopyTo(new Span<double>(edge + (j * TileRows), rows));
        WholeTile(a, b, depth, factor, edge, TileRows);
        for (var j = 0; j < columns; j++)
            new Span<double>(edge + (j * TileRows), rows).CopyTo(new Span<double>(c + (j * stride), rows));
    }

    [MethodImpl(Lanes.Kernel)]
    private static void WholeTile(double* a, double* b, int depth, double factor, double* c, nint stride)
    {
        TileColumn c0 = default, c1 = default, c2 = default, c3 = default;
        TileColumn c4 = default, c5 = default, c6 = default, c7 = default;
        for (var l = depth; l > 0; l--, a += TileRows, b += TileColumns)
        {
            var a0 = T.Load(a);
            var a1 = T.HasManyRegisters ? T.Load(a + 8) : a0;
            var a2 = T.HasManyRegisters ? T.Load(a + 16) : a0;
            c0.Add(a0, a1, a2, T.Of(b[0]));
            c1.Add(a0, a1, a2, T.Of(b[1]));
            c2.Add(a0, a1, a2, T.Of(b[2]));
            c3.Add(a0, a1, a2, T.Of(b[3]));
            c4.Add(a0, a1, a2, T.Of(b[4]));
            c5.Add(a0, a1, a2, T.Of(b[5]));
            if (T.HasManyRegisters)
            {
                c6.Add(a0, a1, a2, T.Of(b[6]));
                c7.Add(a0, a1, a2, T.Of(b[7]));
            }
        }

        var scale = T.Of(factor);
        c0.AddTo(c, scale);
        c1.AddTo(c + stride, scale);
        c2.AddTo(c + (2 * stride), scale);
        c3.AddTo(c + (3 * stride), scale);
        c4.AddTo(c + (4 * stride), scale);
        c5.AddTo(c + (5 * stride), scale);
        if (T.HasManyRegisters)
        {
            c6.AddTo(c + (6 * stride), scale);
            c7.AddTo(c + (7 * stride), scale);
        }
    }

    private struct TileColumn
    {
        private T _s0, _s1, _s2;

        [MethodImpl(Lanes.Inline)]
        public void Add(T a0, T a1, T a2, T b)
        {
            _s0 = T.Fma(a0, b, _s0);
            if (T.HasManyRegisters)
            {
                _s1 = T.Fma(a1, b, _s1);
                _s2 = T.Fma(a2, b, _s2);
            }
        }

        [MethodImpl(Lanes.Inline)]
        public readonly void AddTo(double* c, T factor)
        {
            T.Store(T.Fma(_s0, factor, T.Load(c)), c);
            if (T.HasManyRegisters)
            {
                T.Store(T.Fma(_s1, factor, T.Load(c + 8)), c + 8);
                T.Store(T.Fma(_s2, factor, T.Load(c + 16)), c + 16);
            }
        }
    }
}
