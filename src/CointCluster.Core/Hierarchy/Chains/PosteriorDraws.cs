using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Hierarchy;

/// <summary>The draws of one figure, in order of size.</summary>
internal sealed class PosteriorDraws
{
    private readonly double[] _sorted;

    /// <param name="draws">The array is sorted and kept.</param>
    public PosteriorDraws(double[] draws)
    {
        Array.Sort(draws);
        _sorted = draws;
    }

    public double Median => Quantile(0.5);

    public double Deviation => ArrayStatistics.StandardDeviation(_sorted);

    public double Quantile(double probability) => SortedArrayStatistics.Quantile(_sorted, Math.Clamp(probability, 0, 1));

    /// <summary>The central credible interval.</summary>
    public (double Low, double High) Interval(double level) => (Quantile((1 - level) / 2), Quantile((1 + level) / 2));

    /// <summary>Twice the lesser share of draws on one side of a value, which is counted as one more draw so that the result is never zero.</summary>
    public double TailProbability(double value)
    {
        var below = _sorted.Count(draw => draw < value);
        return Math.Min(2.0 * (Math.Min(below, _sorted.Length - below) + 1) / (_sorted.Length + 1), 1);
    }
}
