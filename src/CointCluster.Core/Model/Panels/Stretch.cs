using System.Text.Json.Serialization;

namespace CointCluster.Core;

/// <summary>The periods from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    [JsonIgnore]
    public int Length => End - Start;

    /// <summary>The unbroken stretches without a flag, in order.</summary>
    public static Stretch[] Between(ReadOnlySpan<bool> missing, int firstPeriod = 0)
    {
        List<Stretch> runs = [];
        for (var end = 0; missing[end..].IndexOf(false) is >= 0 and var skipped;)
        {
            var start = end + skipped;
            end = missing[start..].IndexOf(true) is >= 0 and var length ? start + length : missing.Length;
            runs.Add(new Stretch(firstPeriod + start, firstPeriod + end));
        }

        return [.. runs];
    }

    /// <summary>The longest of some stretches, and of equals the latest; empty if there are none.</summary>
    public static Stretch Longest(ReadOnlySpan<Stretch> runs)
    {
        var longest = default(Stretch);
        foreach (var run in runs)
            longest = run.Length >= longest.Length ? run : longest;
        return longest;
    }

    public bool Covers(Stretch other) => Start <= other.Start && End >= other.End;

    /// <summary>A matrix's rows in the stretch.</summary>
    public Matrix Of(in Matrix series) => series.RowRange(Start, Length);
}
