using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Eight doubles in four 128-bit vectors: the portable path, for Arm and anything else.</summary>
internal readonly unsafe struct Lanes128(
    Vector128<double> v0, Vector128<double> v1, Vector128<double> v2, Vector128<double> v3) : ILanes<Lanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector128<double> _v0 = v0;
    private readonly Vector128<double> _v1 = v1;
    private readonly Vector128<double> _v2 = v2;
    private readonly Vector128<double> _v3 = v3;

    public static bool HasManyRegisters => false;

    [MethodImpl(Inline)]
    public static Lanes128 Of(double value) =>
        new(Vector128.Create(value), Vector128.Create(value), Vector128.Create(value), Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 OfBits(ulong bits) => new(
        Vector128.Create(bits).AsDouble(),
        Vector128.Create(bits).AsDouble(),
        Vector128.Create(bits).AsDouble(),
        Vector128.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 Load(double* source) => new(
        Vector128.Load(source),
        Vector128.Load(source + 2),
        Vector128.Load(source + 4),
        Vector128.Load(source + 6));

    [MethodImpl(Inline)]
    public static void Store(Lanes128 value, double* target)
    {
        value._v0.Store(target);
        value._v1.Store(target + 2);
        value._v2.Store(target + 4);
        value._v3.Store(target + 6);
    }

    [MethodImpl(Inline)]
    public static void StoreFirst(Lanes128 value, double* target, int count)
    {
        if (count == Lanes.Count)
            Store(value, target);
        else
            Lanes.StoreOneByOne(value, target, count);
    }

    [MethodImpl(Inline)]
    public static Lanes128 MaskFirst(int count) => new(
        Vector128.LessThan(Vector128<long>.Indices, Vector128.Create(count - 0L)).AsDouble(),
        Vector128.LessThan(Vector128<long>.Indices, Vector128.Create(count - 2L)).AsDouble(),
        Vector128.LessThan(Vector128<long>.Indices, Vector128.Create(count - 4L)).AsDouble(),
        Vector128.LessThan(Vector128<long>.Indices, Vector128.Create(count - 6L)).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => new(
        Vector128.FusedMultiplyAdd(a._v0, b._v0, c._v0),
        Vector128.FusedMultiplyAdd(a._v1, b._v1, c._v1),
        Vector128.FusedMultiplyAdd(a._v2, b._v2, c._v2),
        Vector128.FusedMultiplyAdd(a._v3, b._v3, c._v3));

    [MethodImpl(Inline)]
    public static Lanes128 Sqrt(Lanes128 value) => new(
        Vector128.Sqrt(value._v0),
        Vector128.Sqrt(value._v1),
        Vector128.Sqrt(value._v2),
        Vector128.Sqrt(value._v3));

    [MethodImpl(Inline)]
    public static Vector256<double> Fold(Lanes128 value) =>
        Vector256.Create(value._v0 + value._v2, value._v1 + value._v3);

    [MethodImpl(Inline)]
    public static Lanes128 MultiplyLowWords(Lanes128 a, Lanes128 b) =>
        new(LowProduct(a._v0, b._v0), LowProduct(a._v1, b._v1), LowProduct(a._v2, b._v2), LowProduct(a._v3, b._v3));

    [MethodImpl(Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) =>
        new(a._v0 + b._v0, a._v1 + b._v1, a._v2 + b._v2, a._v3 + b._v3);

    [MethodImpl(Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) =>
        new(a._v0 - b._v0, a._v1 - b._v1, a._v2 - b._v2, a._v3 - b._v3);

    [MethodImpl(Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) =>
        new(a._v0 * b._v0, a._v1 * b._v1, a._v2 * b._v2, a._v3 * b._v3);

    [MethodImpl(Inline)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) =>
        new(a._v0 / b._v0, a._v1 / b._v1, a._v2 / b._v2, a._v3 / b._v3);

    [MethodImpl(Inline)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) =>
        new(a._v0 & b._v0, a._v1 & b._v1, a._v2 & b._v2, a._v3 & b._v3);

    [MethodImpl(Inline)]
    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) =>
        new(a._v0 ^ b._v0, a._v1 ^ b._v1, a._v2 ^ b._v2, a._v3 ^ b._v3);

    [MethodImpl(Inline)]
    public static Lanes128 operator <<(Lanes128 a, int bits) =>
        new(a._v0 << bits, a._v1 << bits, a._v2 << bits, a._v3 << bits);

    [MethodImpl(Inline)]
    public static Lanes128 operator >>>(Lanes128 a, int bits) =>
        new(a._v0 >>> bits, a._v1 >>> bits, a._v2 >>> bits, a._v3 >>> bits);

    [MethodImpl(Inline)]
    private static Vector128<double> LowProduct(Vector128<double> a, Vector128<double> b) =>
        (((a.AsUInt64() << 32) >>> 32) * ((b.AsUInt64() << 32) >>> 32)).AsDouble();
}
