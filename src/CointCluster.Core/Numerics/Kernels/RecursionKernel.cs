using System.Runtime.CompilerServices;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Eight vector autoregressions at once, one in each lane: a recursion cannot be vectorized along time.</summary>
internal static unsafe class RecursionKernel<T>
    where T : struct, ILanes<T>
{
    /// <summary>Turns shocks into states in place; the first <paramref name="order"/> dates are starting values.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Run(double* path, int dates, int variables, double* coefficients, int order)
    {
        nint date = variables * Lanes.Count, past = order * date;
        for (double* now = path + past, end = path + (dates * date); now < end; now += date)
        {
            var row = coefficients;
            for (nint v = 0; v < date; v += Lanes.Count, row += past)
            {
                var sum = T.Load(now + v);
                for (nint i = 0; i < past; i += Lanes.Count)
                    sum = T.Fma(T.Load(row + i), T.Load(now - past + i), sum);
                T.Store(sum, now + v);
            }
        }
    }

    /// <summary>Copies the chosen dates of the source, one after another.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Resample(double* path, double* source, ReadOnlySpan<int> dates, int variables)
    {
        nint date = variables * Lanes.Count;
        foreach (var chosen in dates)
        {
            for (double* from = source + (chosen * date), end = path + date; path < end; from += Lanes.Count, path += Lanes.Count)
                T.Store(T.Load(from), path);
        }
    }

    /// <summary>Multiplies each date's shocks by a lower triangular matrix, in place.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Correlate(double* path, int dates, int variables, double* lower, nint stride)
    {
        nint date = variables * Lanes.Count;
        for (double* now = path, end = path + (dates * date); now < end; now += date)
        {
            for (nint v = variables - 1; v >= 0; v--)
            {
                T sum = default;
                for (nint j = 0; j <= v; j++)
                    sum = T.Fma(T.Of(lower[(j * stride) + v]), T.Load(now + (j * Lanes.Count)), sum);
                T.Store(sum, now + (v * Lanes.Count));
            }
        }
    }
}
