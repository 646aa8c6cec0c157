using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Eight doubles, however many registers they take.</summary>
/// <remarks>
/// Kernels are written once against this shape. The lane count and the fused multiply-add are the
/// same on every processor, so all paths round alike and a mixed cluster gives one answer.
/// </remarks>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>Whether two dozen values fit in registers at once.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract T Of(double value);

    static abstract T OfBits(ulong bits);

    static abstract T Load(double* source);

    static abstract void Store(T value, double* target);

    /// <summary>Stores the first <paramref name="count"/> lanes, 1 to 8.</summary>
    static abstract void StoreFirst(T value, double* target, int count);

    /// <summary>All bits set in the first <paramref name="count"/> lanes, and none in the others.</summary>
    static abstract T MaskFirst(int count);

    /// <summary>a b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T Sqrt(T value);

    /// <summary>The lower four lanes plus the upper four.</summary>
    static abstract Vector256<double> Fold(T value);

    /// <summary>The 64-bit products of each lane's low 32 bits.</summary>
    static abstract T MultiplyLowWords(T a, T b);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);
}
