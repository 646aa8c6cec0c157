using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Inner products of columns, straight from where they lie.</summary>
internal static unsafe class CrossKernel<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(Lanes.Kernel)]
    public static double Dot(double* a, double* b, int rows)
    {
        var whole = rows & ~7;
        var tail = T.MaskFirst(rows - whole);
        T s0 = (T.Load(a + whole) & tail) * (T.Load(b + whole) & tail), s1 = default, s2 = default, s3 = default;
        nint i = 0;
        for (; i + 32 <= whole; i += 32)
        {
            s0 = T.Fma(T.Load(a + i), T.Load(b + i), s0);
            s1 = T.Fma(T.Load(a + i + 8), T.Load(b + i + 8), s1);
            s2 = T.Fma(T.Load(a + i + 16), T.Load(b + i + 16), s2);
            s3 = T.Fma(T.Load(a + i + 24), T.Load(b + i + 24), s3);
        }

        for (; i < whole; i += 8)
            s1 = T.Fma(T.Load(a + i), T.Load(b + i), s1);
        return Lanes.Sum(s0 + s1 + (s2 + s3));
    }

    /// <summary>c = a'b. With <paramref name="lower"/>, some entries above the diagonal are skipped.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Cross(in Matrix a, in Matrix b, in Matrix c, bool lower)
    {
        fixed (double* pa = a, pb = b, pc = c)
        {
            for (var j = 0; j < b.Columns;)
            {
                var left = b.Columns - j;
                var first = lower ? j : 0;
                var from = new Operands(pa + ((nint)first * a.Stride), a.Stride, pb + ((nint)j * b.Stride), b.Stride);
                var target = pc + ((nint)j * c.Stride) + first;
                if (T.HasManyRegisters && left >= 4)
                    j += Panel<Four>(from, a.Rows, a.Columns - first, target, c.Stride);
                else if (T.HasManyRegisters && left >= 2)
                    j += Panel<Two>(from, a.Rows, a.Columns - first, target, c.Stride);
                else
                    j += Panel<One>(from, a.Rows, a.Columns - first, target, c.Stride);
            }
        }
    }

    /// <summary>All columns of a, four at a time, against a few columns of b. Returns how many of b's.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static int Panel<TWidth>(in Operands from, int rows, int columns, double* c, nint strideC)
        where TWidth : IWidth
    {
        nint whole = rows & ~7;
        var tail = T.MaskFirst(rows & 7);
        double* b0 = from.B, b1 = b0 + from.StrideB, b2 = b1 + from.StrideB, b3 = b2 + from.StrideB;
        for (var i = 0; i < columns; i += 4)
        {
            // Past the last column the tile repeats it, and drops the surplus sums.
            var left = columns - i;
            var a0 = from.A + (i * from.StrideA);
            var a1 = left > 1 ? a0 + from.StrideA : a0;
            var a2 = left > 2 ? a1 + from.StrideA : a1;
            var a3 = left > 3 ? a2 + from.StrideA : a2;

            T x0 = T.Load(a0 + whole) & tail, x1 = T.Load(a1 + whole) & tail;
            T x2 = T.Load(a2 + whole) & tail, x3 = T.Load(a3 + whole) & tail;
            Quad s0 = default, s1 = default, s2 = default, s3 = default;
            s0.Add(x0, x1, x2, x3, T.Load(b0 + whole) & tail);
            if (TWidth.Value > 1)
                s1.Add(x0, x1, x2, x3, T.Load(b1 + whole) & tail);
            if (TWidth.Value > 2)
            {
                s2.Add(x0, x1, x2, x3, T.Load(b2 + whole) & tail);
                s3.Add(x0, x1, x2, x3, T.Load(b3 + whole) & tail);
            }

            for (nint t = 0; t < whole; t += 8)
            {
                T y0 = T.Load(a0 + t), y1 = T.Load(a1 + t), y2 = T.Load(a2 + t), y3 = T.Load(a3 + t);
                s0.Add(y0, y1, y2, y3, T.Load(b0 + t));
                if (TWidth.Value > 1)
                    s1.Add(y0, y1, y2, y3, T.Load(b1 + t));
                if (TWidth.Value > 2)
                {
                    s2.Add(y0, y1, y2, y3, T.Load(b2 + t));
                    s3.Add(y0, y1, y2, y3, T.Load(b3 + t));
                }
            }

            s0.StoreSums(c + i, left);
            if (TWidth.Value > 1)
                s1.StoreSums(c + i + strideC, left);
            if (TWidth.Value > 2)
            {
                s2.StoreSums(c + i + (2 * strideC), left);
                s3.StoreSums(c + i + (3 * strideC), left);
            }
        }

        return TWidth.Value;
    }

    private readonly struct Operands(double* a, nint strideA, double* b, nint strideB)
    {
        public readonly double* A = a;
        public readonly double* B = b;
        public readonly nint StrideA = strideA;
        public readonly nint StrideB = strideB;
    }

    /// <summary>Four running inner products with one column.</summary>
    private struct Quad
    {
        private T _s0, _s1, _s2, _s3;

        [MethodImpl(Lanes.Inline)]
        public void Add(T a0, T a1, T a2, T a3, T b)
        {
            _s0 = T.Fma(a0, b, _s0);
            _s1 = T.Fma(a1, b, _s1);
            _s2 = T.Fma(a2, b, _s2);
            _s3 = T.Fma(a3, b, _s3);
        }

        [MethodImpl(Lanes.Inline)]
        public readonly void StoreSums(double* target, int count)
        {
            var sums = Lanes.Sum(_s0, _s1, _s2, _s3);
            if (count >= 4)
            {
                sums.Store(target);
                return;
            }

            target[0] = sums[0];
            if (count > 1)
                target[1] = sums[1];
            if (count > 2)
                target[2] = sums[2];
        }
    }
}
