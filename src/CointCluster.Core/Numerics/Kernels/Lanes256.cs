using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Eight doubles in two AVX2 registers.</summary>
internal readonly unsafe struct Lanes256(Vector256<double> low, Vector256<double> high) : ILanes<Lanes256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector256<double> _low = low;
    private readonly Vector256<double> _high = high;

    public static bool HasManyRegisters => false;

    [MethodImpl(Inline)]
    public static Lanes256 Of(double value) => new(Vector256.Create(value), Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 OfBits(ulong bits) =>
        new(Vector256.Create(bits).AsDouble(), Vector256.Create(bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source), Vector256.Load(source + 4));

    [MethodImpl(Inline)]
    public static void Store(Lanes256 value, double* target)
    {
        value._low.Store(target);
        value._high.Store(target + 4);
    }

    [MethodImpl(Inline)]
    public static void StoreFirst(Lanes256 value, double* target, int count)
    {
        if (!Avx.IsSupported)
        {
            Lanes.StoreOneByOne(value, target, count);
            return;
        }

        var mask = MaskFirst(count);
        Avx.MaskStore(target, mask._low, value._low);
        Avx.MaskStore(target + 4, mask._high, value._high);
    }

    [MethodImpl(Inline)]
    public static Lanes256 MaskFirst(int count) => new(
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create(count - 0L)).AsDouble(),
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create(count - 4L)).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) => new(
        Vector256.FusedMultiplyAdd(a._low, b._low, c._low),
        Vector256.FusedMultiplyAdd(a._high, b._high, c._high));

    [MethodImpl(Inline)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value._low), Vector256.Sqrt(value._high));

    [MethodImpl(Inline)]
    public static Vector256<double> Fold(Lanes256 value) => value._low + value._high;

    [MethodImpl(Inline)]
    public static Lanes256 MultiplyLowWords(Lanes256 a, Lanes256 b) =>
        new(LowProduct(a._low, b._low), LowProduct(a._high, b._high));

    [MethodImpl(Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a._low - b._low, a._high - b._high);

    [MethodImpl(Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a._low * b._low, a._high * b._high);

    [MethodImpl(Inline)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a._low / b._low, a._high / b._high);

    [MethodImpl(Inline)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a._low & b._low, a._high & b._high);

    [MethodImpl(Inline)]
    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a._low ^ b._low, a._high ^ b._high);

    [MethodImpl(Inline)]
    public static Lanes256 operator <<(Lanes256 a, int bits) => new(a._low << bits, a._high << bits);

    [MethodImpl(Inline)]
    public static Lanes256 operator >>>(Lanes256 a, int bits) => new(a._low >>> bits, a._high >>> bits);

    [MethodImpl(Inline)]
    private static Vector256<double> LowProduct(Vector256<double> a, Vector256<double> b) => Avx2.IsSupported
        ? Avx2.Multiply(a.AsUInt32(), b.AsUInt32()).AsDouble()
        : (((a.AsUInt64() << 32) >>> 32) * ((b.AsUInt64() << 32) >>> 32)).AsDouble();
}
