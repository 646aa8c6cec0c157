namespace CointCluster.Core.Replication;

/// <summary>Runs the bootstraps of one sample, each of a generator and a statistic.</summary>
/// <param name="draws">How many draws a bootstrap makes; 0 for none.</param>
/// <param name="replicate">Where the draws are made: across the cluster, or within one replication of a simulation.</param>
internal sealed class Bootstrap(PanelSample sample, DrawSettings settings, int draws, Replicate replicate)
{
    /// <summary>Enough draws for a verdict at 5%, or for a first look at a critical value.</summary>
    public const int FewDraws = 199;

    private int _drawsOfWorst;

    public DrawSettings Settings => settings;

    public int Draws => draws;

    /// <summary>The failed draws of the bootstrap that had most.</summary>
    public Failures Failures { get; private set; }

    /// <summary>Compares a statistic's draws with the sample's values, in bounded memory.</summary>
    /// <param name="most">The most draws that this bootstrap needs.</param>
    /// <param name="intervals">How many of the values need quantiles, which sets the memory for each. Unset: all.</param>
    public BootstrapTally Run(Generator generator, Statistic statistic, double[] observed, int most = int.MaxValue, int? intervals = null) =>
        Run([generator], statistic, observed, most, intervals);

    /// <summary>Compares a statistic's draws from several generators at once with as many observed values, generator by generator.</summary>
    public BootstrapTally Run(Generator[] generators, Statistic statistic, double[] observed, int most = int.MaxValue, int? intervals = null)
    {
        var count = Math.Min(draws, most);
        var tally = new BootstrapTally(observed, DrawDistribution.Capacity(count, intervals ?? observed.Length));
        Fill(tally, generators, statistic, count);
        return tally;
    }

    /// <summary>Keeps every draw that succeeded, with an array for each of the statistic's values.</summary>
    public double[][] Keep(Generator generator, Statistic statistic)
    {
        var list = new DrawList(statistic.Width, draws);
        Fill(list, [generator], statistic, draws);
        return list.Draws.ToRows();
    }

    public IEnumerable<string> Warnings(string what = "bootstrap draws") => Failures.Warnings(_drawsOfWorst, what);

    private void Fill(IDrawSink sink, Generator[] generators, Statistic statistic, int count)
    {
        var failures = count == 0 ? default : replicate(new BootstrapJob(sample.Shape, generators, statistic, settings), sample.Values, count, sink);
        if (failures.Count > Failures.Count)
            (Failures, _drawsOfWorst) = (failures, count);
    }
}
