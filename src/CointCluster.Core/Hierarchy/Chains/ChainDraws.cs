using CointCluster.Core.Replication;

namespace CointCluster.Core.Hierarchy;

/// <summary>What all chains have drawn so far, and the states from which they go on.</summary>
internal sealed class ChainDraws(DrawLayout layout, int chains, int periods, int stateColumns)
{
    /// <summary>The first fifth of a chain's sweeps is its warm-up, however long it grows.</summary>
    private const int WarmUpShare = 5;

    /// <summary>The units' draws are large, so only those of the last rounds are kept.</summary>
    private const int KeptRounds = 4;

    private readonly List<double>[][] _population =
        [.. Enumerable.Range(0, chains).Select(_ => Enumerable.Range(0, layout.OfPopulation).Select(_ => new List<double>()).ToArray())];

    private readonly List<(Round Round, double[][] ByChain)> _units = [];

    public DrawLayout Layout => layout;

    /// <summary>How many sweeps each chain has made.</summary>
    public int Sweeps => _population[0][0].Count;

    public int WarmUp => Sweeps / WarmUpShare;

    /// <summary>The chains' last states, side by side.</summary>
    public Matrix States { get; } = new(periods, chains * stateColumns);

    /// <summary>Takes one round's rows, chain by chain.</summary>
    public IDrawSink Sink(Round round, int width)
    {
        if (_units.Count == KeptRounds)
            _units.RemoveAt(0);
        _units.Add((round, new double[chains][]));
        return new RoundSink(this, width);
    }

    /// <summary>One chain's draws of a figure of the population, after its warm-up.</summary>
    public double[] OfPopulation(int chain, int figure) => [.. _population[chain][figure][WarmUp..]];

    /// <summary>Some chains' draws of all units' figures, after their warm-up.</summary>
    public List<ArraySegment<double>> OfUnits(IEnumerable<int> kept) =>
    [
        .. from chain in kept
           from part in _units
           from draw in Enumerable.Range(0, part.Round.UnitDraws)
           where part.Round.First + part.Round.SweepOf(draw) >= WarmUp
           select new ArraySegment<double>(part.ByChain[chain], draw * layout.OfUnits, layout.OfUnits),
    ];

    private void Add(int chain, ReadOnlySpan<double> row)
    {
        var (round, byChain) = _units[^1];
        var ofUnits = row[(round.Sweeps * layout.OfPopulation)..];
        for (var cell = 0; cell < round.Sweeps * layout.OfPopulation; cell++)
            _population[chain][cell % layout.OfPopulation].Add(row[cell]);
        byChain[chain] = ofUnits[..(round.UnitDraws * layout.OfUnits)].ToArray();
        for (var column = 0; column < stateColumns; column++)
            ofUnits.Slice(byChain[chain].Length + (column * periods), periods).CopyTo(States.Span((chain * stateColumns) + column));
    }

    private sealed class RoundSink(ChainDraws draws, int width) : IDrawSink
    {
        private int _chain;

        public int Width => width;

        public void Add(ReadOnlySpan<double> draw) => draws.Add(_chain++, draw);
    }
}
