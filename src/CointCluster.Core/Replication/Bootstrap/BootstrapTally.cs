namespace CointCluster.Core.Replication;

/// <summary>The values of a statistic that speak against the null.</summary>
internal enum Tail
{
    Right,
    Left,
    Both,
}

/// <summary>Compares bootstrap draws with the sample's statistics as they arrive.</summary>
/// <param name="capacity">How many draws of each to keep exactly.</param>
internal sealed class BootstrapTally(double[] observed, int capacity) : IDrawSink
{
    private readonly double[] _sums = new double[observed.Length];
    private readonly int[] _atLeast = new int[observed.Length], _atMost = new int[observed.Length];
    private readonly DrawDistribution[] _distributions = Array.ConvertAll(observed, _ => new DrawDistribution(capacity));

    public int Width => observed.Length;

    /// <summary>How many draws succeeded.</summary>
    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> draw)
    {
        Count++;
        for (var i = 0; i < draw.Length; i++)
        {
            _atLeast[i] += draw[i] >= observed[i] ? 1 : 0;
            _atMost[i] += draw[i] <= observed[i] ? 1 : 0;
            _sums[i] += draw[i];
            _distributions[i].Add(draw[i]);
        }
    }

    /// <summary>The p-value of one of the sample's statistics; null without draws.</summary>
    public double? PValue(int statistic, Tail tail = Tail.Right)
    {
        var right = (1.0 + _atLeast[statistic]) / (1.0 + Count);
        var left = (1.0 + _atMost[statistic]) / (1.0 + Count);
        return Count == 0 ? null : tail switch { Tail.Right => right, Tail.Left => left, _ => Math.Min(2 * Math.Min(left, right), 1) };
    }

    /// <summary>The right tail's p-value of another value than the sample's; null without draws.</summary>
    public double? PValueAt(int statistic, double value) =>
        Count == 0 ? null : (1 + Math.Round(Count * _distributions[statistic].ShareAbove(value))) / (1 + Count);

    public double Mean(int statistic) => _sums[statistic] / Count;

    public double Quantile(int statistic, double probability) => _distributions[statistic].Quantile(probability);

    /// <summary>Whether there are enough draws for intervals at this level.</summary>
    public bool Supports(double level) => Rank(level) <= Count;

    /// <summary>The symmetric percentile-t multiplier: the interval holds the values that the bootstrap test accepts.</summary>
    public double? CriticalValue(int coefficient, double level) => Supports(level) ? _distributions[coefficient].AtRank(Rank(level) - 1) : null;

    private double Rank(double level) => Math.Max(1, Math.Ceiling((level * (Count + 1)) - 1e-7));
}
