using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CointCluster.Core.Numerics;

/// <summary>An array whose entries each hold one number for each of eight units, so that one formula serves all eight.</summary>
/// <remarks>Entries start on cache lines and never move. Arithmetic on them rounds alike on every processor.</remarks>
internal readonly unsafe struct Eights
{
    public const int Units = 8;

    private readonly double[] _owner;
    private readonly Eight* _start;

    /// <summary>A new array of zeros.</summary>
    public Eights(int length)
    {
        _owner = GC.AllocateArray<double>(checked((length + 1) * Units), pinned: true);
        _start = (Eight*)(((nint)Unsafe.AsPointer(ref _owner[0]) + 63) & ~63);
        Length = length;
    }

    private Eights(double[] owner, Eight* start, int length)
    {
        _owner = owner;
        _start = start;
        Length = length;
    }

    public int Length { get; }

    /// <summary>All numbers, entry by entry.</summary>
    public Span<double> Numbers => MemoryMarshal.CreateSpan(ref Unsafe.AsRef<double>(_start), Length * Units);

    public ref Eight this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Matrix.Require((uint)index < (uint)Length);
            return ref _start[index];
        }
    }

    public ref double this[int index, int lane] => ref Numbers[(index * Units) + lane];

    /// <summary>The same number for all eight units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight Of(double value) => Vector512.Create(value);

    /// <summary>An array in which all eight units have the same numbers.</summary>
    public static Eights Repeating(ReadOnlySpan<double> values)
    {
        var array = new Eights(values.Length);
        for (var i = 0; i < values.Length; i++)
            array[i] = Of(values[i]);
        return array;
    }

    /// <summary>Each unit's sum of products, over the length of the first array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight Dot(Eights a, Eights b)
    {
        var sum = Eight.Zero;
        for (var i = 0; i < a.Length; i++)
            sum = Fma(a[i], b[i], sum);
        return sum;
    }

    /// <summary>a b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Eight Fma(Eight a, Eight b, Eight c) => Vector512.FusedMultiplyAdd(a, b, c);

    /// <summary>The sum over the eight units, in one order on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Eight values)
    {
        var four = values.GetLower() + values.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Eights Slice(int first, int length)
    {
        Matrix.Require((first | length) >= 0 && first + length <= Length);
        return new Eights(_owner, _start + first, length);
    }

    public ref Eight GetPinnableReference() => ref *_start;

    /// <summary>Adds a multiple of another array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Eight factor, Eights other)
    {
        Matrix.Require(other.Length == Length);
        for (var i = 0; i < Length; i++)
            _start[i] = Fma(factor, other._start[i], _start[i]);
    }

    /// <summary>Fills this array with the products of some weights and a window on a series, which moves on by a step for each entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convolve(Eights weights, Eights series, int step)
    {
        Matrix.Require(step > 0 && ((Length - 1) * step) + weights.Length <= series.Length);
        var i = 0;

        // Four sums at a time keep the processor busy.
        for (; i + 4 <= Length; i += 4)
        {
            Eight first = default, second = default, third = default, fourth = default;
            var cell = series._start + (i * step);
            for (Eight* weight = weights._start, end = weight + weights.Length; weight < end; weight++, cell++)
            {
                first = Fma(*weight, cell[0], first);
                second = Fma(*weight, cell[step], second);
                third = Fma(*weight, cell[2 * step], third);
                fourth = Fma(*weight, cell[3 * step], fourth);
            }

            (_start[i], _start[i + 1], _start[i + 2], _start[i + 3]) = (first, second, third, fourth);
        }

        for (; i < Length; i++)
            _start[i] = Dot(weights, series.Slice(i * step, weights.Length));
    }

    public void Clear() => Numbers.Clear();

    public void CopyTo(Eights target) => Numbers.CopyTo(target.Numbers);
}
