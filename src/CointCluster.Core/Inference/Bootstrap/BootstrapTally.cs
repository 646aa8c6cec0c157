using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Compares bootstrap draws with the sample's statistics as they arrive.</summary>
internal sealed class BootstrapTally : IDrawSink
{
    private readonly double[] _observed;
    private readonly double[] _sums;
    private readonly int[] _exceedances;
    private readonly DrawDistribution[] _distributions;

    /// <param name="observed">The sample's statistics, of which large values reject.</param>
    /// <param name="capacity">How many draws of each to keep exactly.</param>
    public BootstrapTally(double[] observed, int capacity)
    {
        _observed = observed;
        _sums = new double[observed.Length];
        _exceedances = new int[_observed.Length];

        _distributions = Array.ConvertAll(_observed, _ => new DrawDistribution(capacity));
    }

    public int Width => _observed.Length;

    /// <summary>Draws that succeeded.</summary>
    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> draw)
    {
        Count++;
        for (var i = 0; i < draw.Length; i++)
        {
            _exceedances[i] += draw[i] >= _observed[i] ? 1 : 0;
            _sums[i] += draw[i];
            _distributions[i].Add(draw[i]);
        }
    }

    public double? PValue(int statistic) => Count == 0 ? null : (1.0 + _exceedances[statistic]) / (1.0 + Count);

    /// <summary>The same for another value than the sample's.</summary>
    public double? PValue(int statistic, double value) =>
        Count == 0 ? null : (1 + Math.Round(Count * _distributions[statistic].ShareAbove(value))) / (1 + Count);

    public double Mean(int statistic) => _sums[statistic] / Count;

    public double Quantile(int statistic, double probability) => _distributions[statistic].Quantile(probability);

    /// <summary>Whether there are enough draws for intervals at this level.</summary>
    public bool Supports(double level) => Rank(level) <= Count;

    /// <summary>The symmetric percentile-t multiplier: the interval holds the values that the bootstrap test accepts.</summary>
    public double? CriticalValue(int coefficient, double level) => Supports(level) ? _distributions[coefficient].AtRank(Rank(level) - 1) : null;

    private double Rank(double level) => Math.Max(1, Math.Ceiling((level * (Count + 1)) - 1e-7));
}
