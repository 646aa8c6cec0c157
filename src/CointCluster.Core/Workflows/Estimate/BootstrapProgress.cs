namespace CointCluster.Core.Workflows;

/// <summary>Reports an estimate's bootstraps as one: a draw is done when every bootstrap has made it.</summary>
internal sealed class BootstrapProgress(IProgress<ReplicationProgress>? progress, int draws, int mostBootstraps) : IProgress<ReplicationProgress>
{
    private int _finished = -1;

    public BootstrapProgress Next()
    {
        _finished++;
        return this;
    }

    public void Report(ReplicationProgress value)
    {
        var inThisOne = value.Done * draws / value.Total;
        progress?.Report(new ReplicationProgress((((long)_finished * draws) + inThisOne) / mostBootstraps, draws));
    }

    /// <summary>Reports the end, since some bootstraps may not have been needed.</summary>
    public void Finish() => progress?.Report(new ReplicationProgress(draws, draws));
}
