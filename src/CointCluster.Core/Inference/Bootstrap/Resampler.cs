using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Runs one sample's bootstraps, each in its own world and all with the same number of draws.</summary>
/// <param name="settings">How to draw.</param>
/// <param name="draws">How many.</param>
/// <param name="run">Runs that many replications of a job on the sample: across the cluster, or within one replication of a simulation.</param>
internal sealed class Resampler(DrawSettings settings, int draws, Func<ReplicationJob, IDrawSink, Failures> run)
{
    public DrawSettings Settings => settings;

    /// <summary>Those of the world in which most draws failed.</summary>
    public Failures Failures { get; private set; }

    /// <param name="job">The world and its statistics.</param>
    /// <param name="observed">The sample's statistics.</param>
    /// <param name="intervals">How many of them need quantiles, which sets the memory for each. Unset: all.</param>
    public BootstrapTally Run(ReplicationJob job, double[] observed, int? intervals = null)
    {
        var tally = new BootstrapTally(observed, DrawDistribution.Capacity(draws, intervals ?? observed.Length));
        var failures = run(job, tally);
        if (failures.Count > Failures.Count)
            Failures = failures;
        return tally;
    }
}
