namespace CointCluster.Core.Simulation;

/// <summary>A design's samples, less the observations that their shape lacks.</summary>
internal sealed class UnbalancedSource(ISampleSource balanced, PanelShape shape) : ISampleSource
{
    private const double MissingShare = 0.2;

    private readonly PanelSample _sample = new(shape);

    public double[]? Slopes => balanced.Slopes;

    /// <summary>The periods that each unit keeps under a pattern; null if nothing is missing.</summary>
    public static Coverage? CoverageOf(MissingPattern pattern, int units, int periods)
    {
        Stretch[] Runs(int unit)
        {
            var stream = new RandomStream(0, unit, StreamPurpose.Missing);
            int Lost(int end) => (int)Math.Round(MissingShare * periods * stream.Uniform(end));
            return pattern switch
            {
                MissingPattern.Staggered => [new Stretch(3 * unit / units * periods / 4, periods)],
                MissingPattern.Ends => [new Stretch(Lost(0), periods - Lost(1))],
                _ => Stretch.Between([.. Enumerable.Range(0, periods).Select(t => stream.Uniform(t) < MissingShare)]),
            };
        }

        return pattern == MissingPattern.None ? null : new Coverage([.. Enumerable.Range(0, units).Select(Runs)]);
    }

    public PanelSample Draw(int replication)
    {
        balanced.Draw(replication).Values.CopyTo(_sample.Values);
        _sample.BlankGaps();
        return _sample;
    }
}
