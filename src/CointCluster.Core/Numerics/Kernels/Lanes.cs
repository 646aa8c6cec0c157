using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>What all lane types have in common.</summary>
internal static unsafe class Lanes
{
    public const int Count = 8;

    /// <summary>The options of a kernel's methods, which skip the runtime's unoptimized first tier, in which vector wrappers are calls.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static double Sum<T>(T value)
        where T : struct, ILanes<T>
    {
        var four = T.Fold(value);
        return four[0] + four[1] + (four[2] + four[3]);
    }

    /// <summary>The sums of four values, each added in the order of <see cref="Sum{T}(T)"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Sum<T>(T a, T b, T c, T d)
        where T : struct, ILanes<T>
    {
        if (!Avx.IsSupported)
            return Vector256.Create(Sum(a), Sum(b), Sum(c), Sum(d));

        var ab = Avx.HorizontalAdd(T.Fold(a), T.Fold(b));
        var cd = Avx.HorizontalAdd(T.Fold(c), T.Fold(d));
        return Avx.Permute2x128(ab, cd, 0x20) + Avx.Permute2x128(ab, cd, 0x31);
    }

    [MethodImpl(Kernel)]
    public static void StoreOneByOne<T>(T value, double* target, int count)
        where T : struct, ILanes<T>
    {
        var lanes = stackalloc double[Count];
        T.Store(value, lanes);
        for (var i = 0; i < count; i++)
            target[i] = lanes[i];
    }
}

/// <summary>A tile width known at compile time, so that the unused accumulators vanish.</summary>
internal interface IWidth
{
    static abstract int Value { get; }
}

internal readonly struct One : IWidth
{
    public static int Value => 1;
}

internal readonly struct Two : IWidth
{
    public static int Value => 2;
}

internal readonly struct Four : IWidth
{
    public static int Value => 4;
}
