using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Compares bootstrap draws with the sample's statistics as they arrive.</summary>
internal sealed class BootstrapTally : IDrawSink
{
    private readonly double[] _observed;
    private readonly int[] _exceedances;
    private readonly DrawDistribution[] _distributions;

    public BootstrapTally(FitStatistics figures, int draws)
    {
        _observed = figures.Statistics;
        _exceedances = new int[_observed.Length];
        var capacity = DrawDistribution.Capacity(draws, figures.Estimates.Length);
        _distributions = Array.ConvertAll(_observed, _ => new DrawDistribution(capacity));
    }

    public int Width => _observed.Length;

    /// <summary>Draws that succeeded.</summary>
    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> draw)
    {
        Count++;
        for (var i = 0; i < draw.Length; i++)
            _exceedances[i] += draw[i] >= _observed[i] ? 1 : 0;
        for (var i = 0; i < _distributions.Length; i++)
            _distributions[i].Add(draw[i]);
    }

    public double? PValue(int statistic) => Count == 0 ? null : (1.0 + _exceedances[statistic]) / (1.0 + Count);

    public double Quantile(int statistic, double probability) => _distributions[statistic].Quantile(probability);

    /// <summary>Whether there are enough draws for intervals at this level.</summary>
    public bool Supports(double level) => Rank(level) <= Count;

    /// <summary>The symmetric percentile-t multiplier: the interval holds the values that the bootstrap test accepts.</summary>
    public double? CriticalValue(int coefficient, double level) => Supports(level) ? _distributions[coefficient].AtRank(Rank(level) - 1) : null;

    private double Rank(double level) => Math.Max(1, Math.Ceiling((level * (Count + 1)) - 1e-7));
}
