using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Runs one sample's bootstraps, each in its own world.</summary>
/// <param name="settings">How to draw.</param>
/// <param name="draws">How many.</param>
/// <param name="run">Runs a number of replications of a job on the sample: across the cluster, or within one replication of a simulation.</param>
internal sealed class Resampler(DrawSettings settings, int draws, Func<ReplicationJob, int, IDrawSink, Failures> run)
{
    /// <summary>Enough for a verdict at 5%, or for a first look at a critical value.</summary>
    public const int FewDraws = 199;

    public DrawSettings Settings => settings;

    public int Draws => draws;

    /// <summary>The failures of the world that had most, and its number of draws.</summary>
    public (Failures Failures, int Of) Worst { get; private set; }

    /// <param name="job">The world and its statistics.</param>
    /// <param name="observed">The sample's statistics.</param>
    /// <param name="intervals">How many of them need quantiles, which sets the memory for each. Unset: all.</param>
    /// <param name="most">The most draws that this world needs.</param>
    public BootstrapTally Run(ReplicationJob job, double[] observed, int? intervals = null, int most = int.MaxValue)
    {
        var count = Math.Min(draws, most);
        var tally = new BootstrapTally(observed, DrawDistribution.Capacity(count, intervals ?? observed.Length));
        var failures = run(job, count, tally);
        if (failures.Count > Worst.Failures.Count)
            Worst = (failures, count);
        return tally;
    }
}
