namespace CointCluster.Core.Replication;

/// <summary>The distribution of one statistic over replications, in bounded memory.</summary>
/// <remarks>
/// The first draws are kept. When there are more, the kept ones become knots and later draws are counted
/// between them. Every knot's rank stays exact, and ranks between knots are interpolated: an error far below
/// the Monte Carlo error. Add all draws, then query.
/// </remarks>
internal sealed class DrawDistribution(int capacity)
{
    private const int ExactDraws = 20_000;
    private const int Knots = 4_096;
    private const int BudgetCells = 24_000_000;

    private double[] _knots = new double[capacity], _waiting = [];
    private int[]? _between, _ranks;
    private double _least = double.PositiveInfinity, _most = double.NegativeInfinity;
    private int _waitingCount;
    private bool _closed;

    public int Count { get; private set; }

    /// <summary>How many draws each of <paramref name="statistics"/> distributions may keep.</summary>
    public static int Capacity(int replications, long statistics)
    {
        var affordable = (int)Math.Clamp(BudgetCells / statistics, 128, ExactDraws);
        return replications <= affordable ? replications : Math.Min(affordable, Knots);
    }

    public void Add(double value)
    {
        if (Count++ < _knots.Length)
        {
            _knots[Count - 1] = value;
            return;
        }

        if (_between is null)
        {
            Array.Sort(_knots);
            _between = new int[_knots.Length + 1];
            _waiting = new double[Math.Max(_knots.Length / 4, 1)];
        }

        // Draws are placed a batch at a time, while this statistic's knots are in the cache.
        _waiting[_waitingCount++] = value;
        if (_waitingCount == _waiting.Length)
            PlaceWaiting(_between);
    }

    /// <summary>The value of a given rank, from 0 for the smallest; a fraction interpolates.</summary>
    public double AtRank(double rank)
    {
        Close();
        rank = Math.Clamp(rank, 0, Count - 1);
        var below = _ranks is null ? (int)rank : Array.BinarySearch(_ranks, (int)rank);
        below = below < 0 ? ~below - 1 : below;
        return rank == RankOf(below) ? _knots[below]
            : _knots[below] + ((_knots[below + 1] - _knots[below]) * (rank - RankOf(below)) / (RankOf(below + 1) - RankOf(below)));
    }

    public double Quantile(double probability) => AtRank(probability * (Count - 1));

    /// <summary>The share of draws strictly above a value.</summary>
    public double ShareAbove(double value)
    {
        Close();
        var below = AtMost(value) - 1;
        if (below < 0 || below == _knots.Length - 1)
            return below < 0 ? 1 : 0;
        var inside = (RankOf(below + 1) - RankOf(below) - 1) * (value - _knots[below]) / (_knots[below + 1] - _knots[below]);
        return 1 - ((RankOf(below) + 1 + inside) / Count);
    }

    private int RankOf(int knot) => _ranks?[knot] ?? knot;

    /// <summary>How many knots are at most the value. The search has no branch to mispredict.</summary>
    private int AtMost(double value)
    {
        var knots = _knots;
        var first = 0;
        for (var length = knots.Length; length > 1; length -= length / 2)
            first += (length / 2) & -(knots[first + (length / 2) - 1] <= value ? 1 : 0);
        return first + (knots[first] <= value ? 1 : 0);
    }

    private void PlaceWaiting(int[] between)
    {
        foreach (var value in _waiting.AsSpan(0, _waitingCount))
        {
            _least = value < _least ? value : _least;
            _most = value > _most ? value : _most;
            between[AtMost(value)]++;
        }

        _waitingCount = 0;
    }

    private void Close()
    {
        if (_closed)
            return;
        _closed = true;
        if (_between is null)
        {
            Array.Resize(ref _knots, Count);
            Array.Sort(_knots);
            return;
        }

        PlaceWaiting(_between);
        var ranks = new int[_knots.Length];
        for (int i = 0, rank = -1; i < ranks.Length; i++)
            ranks[i] = rank += _between[i] + 1;
        bool lower = _between[0] > 0, higher = _between[^1] > 0;
        _ranks = [.. lower ? [0] : Array.Empty<int>(), .. ranks, .. higher ? [Count - 1] : Array.Empty<int>()];
        _knots = [.. lower ? [_least] : Array.Empty<double>(), .. _knots, .. higher ? [_most] : Array.Empty<double>()];
    }
}
