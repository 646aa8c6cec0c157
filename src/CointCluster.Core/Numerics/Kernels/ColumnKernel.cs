using System.Runtime.CompilerServices;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Column updates, and the products, solves and factorizations built on them while data fit the cache.</summary>
internal static unsafe class ColumnKernel<T>
    where T : struct, ILanes<T>
{
    /// <summary>c += factor a b, where b's entry (l, j) lies at l stepRow + j stepColumn.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void AddProduct(in Matrix c, in Matrix a, double* b, nint stepRow, nint stepColumn, double factor)
    {
        fixed (double* pc = c, pa = a)
        {
            // Loads are the bottleneck, so pairs of columns share those of their whole strips.
            nint paired = T.HasManyRegisters && a.Columns > 4 ? c.Columns & ~1 : 0, shared = c.Rows & ~31;
            for (nint j = 0; j < paired && shared > 0; j += 2)
                UpdatePair(pc + (j * c.Stride), c.Stride, shared, a, pa, b + (j * stepColumn), stepRow, stepColumn, factor);
            for (nint j = 0; j < c.Columns; j++)
            {
                var top = j < paired ? shared : 0;
                Update(pc + (j * c.Stride) + top, c.Rows - top, pa + top, a.Stride, a.Columns, b + (j * stepColumn), stepRow, factor, 1);
            }
        }
    }

    /// <summary>x = x inv(L'), or x inv(L). A zero on L's diagonal gives a zero column.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Divide(in Matrix x, in Matrix lower, bool transposed)
    {
        nint n = lower.Rows, step = lower.Stride, stride = x.Stride;
        fixed (double* px = x, l = lower)
        {
            for (nint done = 0; done < n; done++)
            {
                var j = transposed ? done : n - 1 - done;
                var diagonal = l + (j * step) + j;
                var scale = *diagonal == 0 ? 0 : 1 / *diagonal;
                var column = px + (j * stride);
                var solved = transposed ? px : column + stride;
                Update(column, x.Rows, solved, stride, done, transposed ? l + j : diagonal + 1, transposed ? step : 1, -1, scale);
            }
        }
    }

    /// <summary>Left-looking Cholesky. A column whose pivot is not above its floor becomes zero. Returns the rank.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static int Factor(in Matrix a, double* floors)
    {
        nint n = a.Rows, stride = a.Stride;
        var rank = 0;
        fixed (double* l = a)
        {
            for (nint j = 0; j < n; j++)
            {
                var diagonal = l + (j * stride) + j;
                var pivot = *diagonal;
                for (var entry = l + j; entry < diagonal; entry += stride)
                    pivot = Math.FusedMultiplyAdd(-*entry, *entry, pivot);

                // The root and the reciprocal are taken side by side, since the next column waits for both.
                var kept = pivot > floors[j];
                var root = kept ? Math.Sqrt(pivot) : 0;
                Update(diagonal + 1, n - j - 1, l + j + 1, stride, j, l + j, stride, -1, kept ? root * (1 / pivot) : 0);
                *diagonal = root;
                rank += kept ? 1 : 0;
            }
        }

        return rank;
    }

    /// <summary>target = a - b - shift, where b may be null. Returns the target's sum of squares.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static double Subtract(double* target, double* a, double* b, double shift, int rows)
    {
        T offset = T.Of(shift), squares = default, others = default;
        for (nint i = 0; i < rows; i += 8)
        {
            var value = (b == null ? T.Load(a + i) : T.Load(a + i) - T.Load(b + i)) - offset;
            if (i + 8 <= rows)
            {
                T.Store(value, target + i);
            }
            else
            {
                T.StoreFirst(value, target + i, rows & 7);
                value &= T.MaskFirst(rows & 7);
            }

            // Two sums in turn halve the chain of dependent additions.
            var sum = T.Fma(value, value, others);
            others = squares;
            squares = sum;
        }

        return Lanes.Sum(squares + others);
    }

    [MethodImpl(Lanes.Kernel)]
    private static void UpdatePair(
        double* y, nint strideY, nint rows, in Matrix shape, double* a, double* w, nint step, nint stepColumn, double factor)
    {
        nint stride = shape.Stride, terms = shape.Columns;
        for (nint i = 0; i < rows; i += 32)
        {
            Strip left = default, right = default;
            double* column = a + i, weight = w;
            for (var l = terms; l > 0; l--, column += stride, weight += step)
            {
                T a0 = T.Load(column), a1 = T.Load(column + 8), a2 = T.Load(column + 16), a3 = T.Load(column + 24);
                left.Add(a0, a1, a2, a3, T.Of(weight[0]));
                right.Add(a0, a1, a2, a3, T.Of(weight[stepColumn]));
            }

            left.Apply(y + i, T.Of(factor), T.Of(1));
            right.Apply(y + strideY + i, T.Of(factor), T.Of(1));
        }
    }

    /// <summary>y = scale (y + factor a w), for weights w that lie <paramref name="step"/> apart.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Update(
        double* y, nint rows, double* a, nint stride, nint terms, double* w, nint step, double factor, double scale)
    {
        nint i = 0;
        if (T.HasManyRegisters)
        {
            for (; i + 64 <= rows; i += 64)
            {
                Strip upper = default, lower = default;
                double* column = a + i, weight = w;
                for (var l = terms; l > 0; l--, column += stride, weight += step)
                {
                    upper.Add(column, T.Of(*weight));
                    lower.Add(column + 32, T.Of(*weight));
                }

                upper.Apply(y + i, T.Of(factor), T.Of(scale));
                lower.Apply(y + i + 32, T.Of(factor), T.Of(scale));
            }
        }

        for (; i + 32 <= rows; i += 32)
        {
            Strip strip = default;
            double* column = a + i, weight = w;
            for (var l = terms; l > 0; l--, column += stride, weight += step)
                strip.Add(column, T.Of(*weight));
            strip.Apply(y + i, T.Of(factor), T.Of(scale));
        }

        if (T.HasManyRegisters && i + 16 < rows)
        {
            T s0 = default, s1 = default, s2 = default;
            double* column = a + i, weight = w;
            for (var l = terms; l > 0; l--, column += stride, weight += step)
            {
                s0 = T.Fma(T.Load(column), T.Of(*weight), s0);
                s1 = T.Fma(T.Load(column + 8), T.Of(*weight), s1);
                s2 = T.Fma(T.Load(column + 16), T.Of(*weight), s2);
            }

            T.Store(Applied(s0, y + i, T.Of(factor), T.Of(scale)), y + i);
            T.Store(Applied(s1, y + i + 8, T.Of(factor), T.Of(scale)), y + i + 8);
            T.StoreFirst(Applied(s2, y + i + 16, T.Of(factor), T.Of(scale)), y + i + 16, (int)Math.Min(rows - i - 16, 8));
            i += 24;
        }

        for (; i + 8 < rows; i += 16)
        {
            T s0 = default, s1 = default;
            double* column = a + i, weight = w;
            for (var l = terms; l > 0; l--, column += stride, weight += step)
            {
                s0 = T.Fma(T.Load(column), T.Of(*weight), s0);
                s1 = T.Fma(T.Load(column + 8), T.Of(*weight), s1);
            }

            T.Store(Applied(s0, y + i, T.Of(factor), T.Of(scale)), y + i);
            T.StoreFirst(Applied(s1, y + i + 8, T.Of(factor), T.Of(scale)), y + i + 8, (int)Math.Min(rows - i - 8, 8));
        }

        // A masked store holds up the next load from it, which for a row or two costs more than it saves.
        for (; i < rows && rows - i <= 2; i++)
        {
            double sum = 0;
            double* column = a + i, weight = w;
            for (var l = terms; l > 0; l--, column += stride, weight += step)
                sum = Math.FusedMultiplyAdd(*column, *weight, sum);
            y[i] = Math.FusedMultiplyAdd(sum, factor, y[i]) * scale;
        }

        if (i < rows)
        {
            T sum = default;
            double* column = a + i, weight = w;
            for (var l = terms; l > 0; l--, column += stride, weight += step)
                sum = T.Fma(T.Load(column), T.Of(*weight), sum);
            T.StoreFirst(Applied(sum, y + i, T.Of(factor), T.Of(scale)), y + i, (int)(rows - i));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static T Applied(T sum, double* y, T factor, T scale) => T.Fma(sum, factor, T.Load(y)) * scale;

    /// <summary>Running sums for 32 consecutive rows.</summary>
    private struct Strip
    {
        private T _s0, _s1, _s2, _s3;

        [MethodImpl(Lanes.Inline)]
        public void Add(double* column, T weight) => Add(T.Load(column), T.Load(column + 8), T.Load(column + 16), T.Load(column + 24), weight);

        [MethodImpl(Lanes.Inline)]
        public void Add(T a0, T a1, T a2, T a3, T weight)
        {
            _s0 = T.Fma(a0, weight, _s0);
            _s1 = T.Fma(a1, weight, _s1);
            _s2 = T.Fma(a2, weight, _s2);
            _s3 = T.Fma(a3, weight, _s3);
        }

        [MethodImpl(Lanes.Inline)]
        public readonly void Apply(double* y, T factor, T scale)
        {
            T.Store(Applied(_s0, y, factor, scale), y);
            T.Store(Applied(_s1, y + 8, factor, scale), y + 8);
            T.Store(Applied(_s2, y + 16, factor, scale), y + 16);
            T.Store(Applied(_s3, y + 24, factor, scale), y + 24);
        }
    }
}
