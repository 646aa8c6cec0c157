using MathNet.Numerics.Distributions;

namespace CointCluster.Core.Tests;

/// <summary>A statistic's distribution under its null, with the tail in which it rejects.</summary>
internal abstract class NullDistribution
{
    /// <summary>The p-value; past the range that is known, its bound and the sign that goes before it.</summary>
    public abstract (double Value, string? Bound) PValue(double statistic);

    public abstract double Critical(double size);
}

/// <param name="tail">-1 for the left, 1 for the right, 0 for both.</param>
internal sealed class NormalNull(int tail) : NullDistribution
{
    public override (double Value, string? Bound) PValue(double statistic) =>
        (tail == 0 ? Tails.NormalTwoSided(statistic) : Normal.CDF(0, 1, -tail * statistic), null);

    public override double Critical(double size) => tail == 0 ? Tails.NormalCritical(1 - size) : -tail * Normal.InvCDF(0, 1, size);
}

internal sealed class ChiSquareNull(long df) : NullDistribution
{
    /// <summary>The multiple of a chi-square with this mean, and as nearly this variance as whole degrees of freedom allow.</summary>
    public static RescaledNull WithMoments(double mean, double variance)
    {
        var df = Math.Max((long)Math.Round(2 * mean * mean / variance), 1);
        return new RescaledNull(new ChiSquareNull(df), 0, mean / df);
    }

    public override (double Value, string? Bound) PValue(double statistic) => (Tails.ChiSquare(statistic, df), null);

    public override double Critical(double size) => Tails.ChiSquareCritical(size, df);
}

/// <summary>The distribution of a constant plus a positive multiple of another statistic.</summary>
internal sealed class RescaledNull(NullDistribution inner, double shift, double scale) : NullDistribution
{
    public override (double Value, string? Bound) PValue(double statistic) => inner.PValue((statistic - shift) / scale);

    public override double Critical(double size) => shift + (scale * inner.Critical(size));
}

/// <summary>A few draws, by which a test is exact.</summary>
internal sealed class DrawnNull(double[] draws, bool rightTail) : NullDistribution
{
    public override (double Value, string? Bound) PValue(double statistic)
    {
        var beyond = draws.Count(draw => rightTail ? draw >= statistic : draw <= statistic);
        return ((1.0 + beyond) / (1.0 + draws.Length), beyond == 0 ? "<" : null);
    }

    public override double Critical(double size) =>
        (rightTail ? draws.OrderDescending() : draws.Order()).ElementAt(Math.Max((int)((size * (draws.Length + 1)) + 1e-9) - 1, 0));
}

/// <summary>Simulated quantiles, joined by straight lines on the normal scale.</summary>
internal sealed class QuantileNull : NullDistribution
{
    private static readonly double[] LowerHalf = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4];

    public static readonly double[] Probabilities = [.. LowerHalf, 0.5, .. LowerHalf.Reverse().Select(p => 1 - p)];

    private static readonly double[] Scores = Array.ConvertAll(Probabilities, p => Normal.InvCDF(0, 1, p));

    /// <summary>The quantiles in rising order, with the sign that puts the rejecting tail on the left.</summary>
    private readonly double[] _quantiles;
    private readonly int _sign, _first;

    /// <param name="quantiles">At <see cref="Probabilities"/>.</param>
    /// <param name="draws">How many they rest on. A tail with under two draws in it is not known.</param>
    public QuantileNull(IEnumerable<double> quantiles, bool rightTail, int draws)
    {
        _sign = rightTail ? -1 : 1;
        _quantiles = [.. quantiles.Select(quantile => _sign * quantile).Order()];
        _first = Array.FindIndex(Probabilities, p => p * draws >= 1.99);
    }

    /// <summary>The quantiles at <see cref="Probabilities"/>, with their own sign.</summary>
    public double[] Values => [.. _quantiles.Select(quantile => _sign * quantile).Order()];

    public static QuantileNull Of(IEnumerable<double> draws, bool rightTail)
    {
        double[] sorted = [.. draws];
        return new QuantileNull(Quantiles(sorted), rightTail, sorted.Length);
    }

    /// <summary>Sorts the draws.</summary>
    public static double[] Quantiles(double[] draws)
    {
        Array.Sort(draws);
        return Array.ConvertAll(Probabilities, p => MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(draws, p));
    }

    public override (double Value, string? Bound) PValue(double statistic) =>
        _sign * statistic < _quantiles[_first] ? (Probabilities[_first], "<")
        : _sign * statistic > _quantiles[^(_first + 1)] ? (Probabilities[^(_first + 1)], ">")
        : (Extrapolated(statistic), null);

    /// <summary>The p-value with the outermost lines drawn on, for combining with others.</summary>
    public double Extrapolated(double statistic)
    {
        var found = Array.BinarySearch(_quantiles, _sign * statistic);
        if (found >= 0)
            return Probabilities[found];
        var above = Math.Clamp(~found, 1, _quantiles.Length - 1);
        var share = ((_sign * statistic) - _quantiles[above - 1]) / Math.Max(_quantiles[above] - _quantiles[above - 1], double.Epsilon);
        return Math.Max(Normal.CDF(0, 1, Scores[above - 1] + (share * (Scores[above] - Scores[above - 1]))), 1e-16);
    }

    public override double Critical(double size) => _sign * _quantiles[Array.IndexOf(Probabilities, size)];
}
