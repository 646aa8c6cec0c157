namespace CointCluster.Core;

/// <summary>How fast the response returns to its long-run relation.</summary>
/// <param name="Speed">
/// The coefficient of the lagged equilibrium error, which is negative if errors revert. With no unit, it is the units' mean, or their common one.
/// </param>
/// <param name="HalfLife">The periods in which that speed alone would halve an error; null if errors do not revert.</param>
public sealed record Adjustment(Coefficient Speed, double? HalfLife)
{
    /// <summary>The shortest half-life of any speed in its interval; null if none of those reverts, or there is no interval.</summary>
    public double? HalfLifeLow { get; init; }

    /// <summary>The longest. Null beside a <see cref="HalfLifeLow"/> means that errors may never revert.</summary>
    public double? HalfLifeHigh { get; init; }

    /// <summary>A speed with the half-lives that go with it and its interval.</summary>
    internal static Adjustment Of(Coefficient speed)
    {
        var plain = new Adjustment(speed, HalfLifeAt(speed.Estimate));
        if (speed is not { CiLow: { } low, CiHigh: { } high })
            return plain;

        // A speed of -1 closes a gap at once, and half-lives grow on either side of it.
        double?[] ends = [HalfLifeAt(low), HalfLifeAt(high)];
        return plain with { HalfLifeLow = HalfLifeAt(Math.Clamp(-1, low, high)), HalfLifeHigh = ends.Contains(null) ? null : ends.Max() };
    }

    private static double? HalfLifeAt(double speed) => speed is < 0 and > -2 && 1 + speed < 1 ? Math.Log(0.5) / Math.Log(Math.Abs(1 + speed)) : null;
}
