using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics;

/// <summary>Random numbers one after another, for work that cannot say beforehand how many it needs. All are made of a stream's normal draws.</summary>
internal sealed class SequentialRandom(long key)
{
    private const int Page = 2_048;

    private readonly Matrix _normals = RandomStream.Room(Page);
    private int _pages, _next = Page;

    /// <summary>A key that depends on a seed and two numbers, and is unrelated to that of any other three.</summary>
    public static long Key(long seed, int first, int second) =>
        (long)RandomStream.Philox((ulong)seed, (uint)first, (uint)second, (uint)StreamPurpose.Chain, 3).First;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        if (_next == Page)
            TurnPage();
        return _normals[_next++];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eight EightNormals()
    {
        if (_next > Page - Eights.Units)
            TurnPage();
        _next += Eights.Units;
        return Vector512.LoadUnsafe(ref _normals[_next - Eights.Units]);
    }

    /// <summary>Minus the logarithm of a uniform draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        double first = Normal(), second = Normal();
        return ((first * first) + (second * second)) / 2;
    }

    /// <summary>By Marsaglia and Tsang's method, for at least 2 degrees of freedom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChiSquare(double df)
    {
        var d = (df / 2) - (1.0 / 3);
        var step = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var z = Normal();
            var root = 1 + (step * z);
            var cube = root * root * root;
            var slack = Exponential();

            // Their squeeze spares nearly all logarithms.
            var squeeze = 0.0331 * z * z * z * z;
            if (root > 0 && (slack * (1 - squeeze) > squeeze || -slack < (z * z / 2) + (d * (1 - cube + Math.Log(cube)))))
                return 2 * d * cube;
        }
    }

    /// <summary>One draw for each unit's degrees of freedom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Eight ChiSquares(Eight df)
    {
        var d = (df * 0.5) - Eights.Of(1.0 / 3);
        var z = EightNormals();
        var root = Eight.One + (z / Vector512.Sqrt(d * 9));
        var cube = root * root * root;
        Eight first = EightNormals(), second = EightNormals();
        var slack = ((first * first) + (second * second)) * 0.5;
        var squeeze = z * z * z * z * 0.0331;
        var draws = d * cube * 2;
        var sure = Vector512.GreaterThan(root, Eight.Zero) & Vector512.GreaterThan(slack * (Eight.One - squeeze), squeeze);
        for (var doubtful = (byte)~sure.ExtractMostSignificantBits(); doubtful != 0; doubtful &= (byte)(doubtful - 1))
        {
            var lane = byte.TrailingZeroCount(doubtful);
            if (!(root[lane] > 0 && -slack[lane] < (z[lane] * z[lane] / 2) + (d[lane] * (1 - cube[lane] + Math.Log(cube[lane])))))
                draws = draws.WithElement(lane, ChiSquare(df[lane]));
        }

        return draws;
    }

    private void TurnPage()
    {
        new RandomStream(key, _pages++, StreamPurpose.Chain).Normals(VectorPath.Active, _normals);
        _next = 0;
    }
}
