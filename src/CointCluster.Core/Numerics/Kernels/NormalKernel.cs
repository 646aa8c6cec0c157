using System.Runtime.CompilerServices;

namespace CointCluster.Core.Numerics.Kernels;

/// <summary>Standard normal draws, sixteen at a time: Philox 4x32-10 counters through the Box-Muller transform.</summary>
/// <remarks>
/// The logarithm, sine and cosine are series on the narrow ranges needed here, good to rounding. Library
/// versions may differ in the last bit from one platform to the next, and a seed must not.
/// </remarks>
internal static unsafe class NormalKernel<T>
    where T : struct, ILanes<T>
{
    private const ulong ExponentOfOne = 0x3FF0000000000000;
    private const double TwoToThe52 = 4503599627370496;

    /// <summary>
    /// Fills <paramref name="pairs"/> pairs of vectors. Across streams, lane l of pair p has the counter
    /// (p, stream + l); along one stream it has (8p + l, stream).
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Fill(double* target, int pairs, ulong seed, uint stream, uint purpose, bool acrossStreams)
    {
        // Whole numbers stand in the low bits of doubles near 2^52, where adding them is exact.
        var steps = stackalloc double[Lanes.Count] { 0, 1, 2, 3, 4, 5, 6, 7 };
        var lanes = T.Load(steps);
        var index = T.Of(TwoToThe52) + (acrossStreams ? default : lanes);
        var streams = T.Of(TwoToThe52 + stream) + (acrossStreams ? lanes : default);
        var advance = T.Of(acrossStreams ? 1 : Lanes.Count);
        var end = target + (16 * (nint)pairs);

        // Short separate passes let the processor overlap several long dependency chains.
        for (var first = target; first < end; first += 1024)
        {
            var last = first + 1024 < end ? first + 1024 : end;
            for (var p = first; p < last; p += 16, index += advance)
                Philox(index, streams, T.OfBits(purpose), seed, p);
            for (var p = first; p < last; p += 16)
                T.Store(Radius(T.Load(p)), p);
            for (var p = first; p < last; p += 16)
                Rotate(p);
        }
    }

    /// <summary>Philox's rounds, with each word in the low half of a lane; the high halves hold leftovers that nothing reads.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Philox(T c0, T c1, T c2, ulong seed, double* target)
    {
        T c3 = default;
        uint key0 = (uint)seed, key1 = (uint)(seed >> 32);
        for (var round = 0; round < 10; round++, key0 += 0x9E3779B9, key1 += 0xBB67AE85)
        {
            var first = T.MultiplyLowWords(c0, T.OfBits(0xD2511F53));
            var second = T.MultiplyLowWords(c2, T.OfBits(0xCD9E8D57));
            c0 = (second >>> 32) ^ (c1 ^ T.OfBits(key0));
            c2 = (first >>> 32) ^ (c3 ^ T.OfBits(key1));
            c1 = second;
            c3 = first;
        }

        var low = T.OfBits(uint.MaxValue);
        T.Store((c0 << 32) ^ (c1 & low), target);
        T.Store((c2 << 32) ^ (c3 & low), target + 8);
    }

    /// <summary>sqrt(-2 log u), for the uniform u in (0, 1] that the top 52 bits give.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Radius(T bits)
    {
        var u = T.Of(2) - ((bits >>> 12) ^ T.OfBits(ExponentOfOne));

        // u = m 2^e with m within a factor sqrt(2) of one, and log m = 2 atanh(s).
        var exponent = (u * T.Of(1.4142135623730951)) & T.OfBits(0x7FF0000000000000);
        var e = ((exponent >>> 52) ^ T.Of(TwoToThe52)) - T.Of(TwoToThe52 + 1023);
        var s = (u - exponent) / (u + exponent);
        var z = s * s;
        var series = Horner(T.Of(1.0 / 19), z, 1.0 / 17, 1.0 / 15, 1.0 / 13);
        series = Horner(series, z, 1.0 / 11, 1.0 / 9, 1.0 / 7);
        series = Horner(series, z, 1.0 / 5, 1.0 / 3, 1);
        return T.Sqrt(T.Fma(e, T.Of(-2 * 0.6931471805599453), s * series * T.Of(-4)));
    }

    /// <summary>Turns a radius and 53 random bits into two coordinates: an angle in a half circle, and a side.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Rotate(double* pair)
    {
        T radius = T.Load(pair), bits = T.Load(pair + 8);
        var half = (((bits >>> 12) ^ T.OfBits(ExponentOfOne)) - T.Of(1.5)) * T.Of(Math.PI / 2);
        var z = half * half;
        var sine = Horner(T.Of(-1.0 / 1307674368000), z, 1.0 / 6227020800, -1.0 / 39916800, 1.0 / 362880);
        sine = T.Fma(Horner(sine, z, -1.0 / 5040, 1.0 / 120, -1.0 / 6), z * half, half);
        var cosine = Horner(T.Of(1.0 / 20922789888000), z, -1.0 / 87178291200, 1.0 / 479001600, -1.0 / 3628800);
        cosine = Horner(cosine, z, 1.0 / 40320, -1.0 / 720, 1.0 / 24);
        cosine = T.Fma(T.Fma(cosine, z, T.Of(-0.5)), z, T.Of(1));
        T.Store((radius * (cosine - sine) * (cosine + sine)) ^ (bits << 63), pair);
        T.Store((radius + radius) * sine * cosine, pair + 8);
    }

    [MethodImpl(Lanes.Inline)]
    private static T Horner(T sum, T z, double a, double b, double c) =>
        T.Fma(T.Fma(T.Fma(sum, z, T.Of(a)), z, T.Of(b)), z, T.Of(c));
}
