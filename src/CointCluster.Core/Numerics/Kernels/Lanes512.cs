using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Eight doubles in one AVX-512 register.</summary>
internal readonly unsafe struct Lanes512(Vector512<double> all) : ILanes<Lanes512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<double> _all = all;

    public static bool HasManyRegisters => true;

    [MethodImpl(Inline)]
    public static Lanes512 Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 OfBits(ulong bits) => new(Vector512.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static void Store(Lanes512 value, double* target) => value._all.Store(target);

    [MethodImpl(Inline)]
    public static void StoreFirst(Lanes512 value, double* target, int count)
    {
        if (Avx512F.IsSupported)
            Avx512F.MaskStore(target, MaskFirst(count)._all, value._all);
        else
            Lanes.StoreOneByOne(value, target, count);
    }

    [MethodImpl(Inline)]
    public static Lanes512 MaskFirst(int count) =>
        new(Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.FusedMultiplyAdd(a._all, b._all, c._all));

    [MethodImpl(Inline)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value._all));

    [MethodImpl(Inline)]
    public static Vector256<double> Fold(Lanes512 value) => value._all.GetLower() + value._all.GetUpper();

    [MethodImpl(Inline)]
    public static Lanes512 MultiplyLowWords(Lanes512 a, Lanes512 b) => new(LowProduct(a._all, b._all));

    [MethodImpl(Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._all + b._all);

    [MethodImpl(Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._all - b._all);

    [MethodImpl(Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._all * b._all);

    [MethodImpl(Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a._all / b._all);

    [MethodImpl(Inline)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a._all & b._all);

    [MethodImpl(Inline)]
    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => new(a._all ^ b._all);

    [MethodImpl(Inline)]
    public static Lanes512 operator <<(Lanes512 a, int bits) => new(a._all << bits);

    [MethodImpl(Inline)]
    public static Lanes512 operator >>>(Lanes512 a, int bits) => new(a._all >>> bits);

    [MethodImpl(Inline)]
    private static Vector512<double> LowProduct(Vector512<double> a, Vector512<double> b) => Avx512F.IsSupported
        ? Avx512F.Multiply(a.AsUInt32(), b.AsUInt32()).AsDouble()
        : (((a.AsUInt64() << 32) >>> 32) * ((b.AsUInt64() << 32) >>> 32)).AsDouble();
}
