namespace CointCluster.Core.Workflows;

/// <summary>Reports an estimate's bootstraps as one: a draw is done when it has been made in every world.</summary>
internal sealed class WorldProgress(IProgress<ReplicationProgress>? progress, int draws, int mostWorlds) : IProgress<ReplicationProgress>
{
    private int _world = -1;

    public WorldProgress NextWorld()
    {
        _world++;
        return this;
    }

    public void Report(ReplicationProgress value)
    {
        var inThisWorld = value.Done * draws / value.Total;
        progress?.Report(new ReplicationProgress((((long)_world * draws) + inThisWorld) / mostWorlds, draws));
    }

    /// <summary>Some worlds may not have been needed.</summary>
    public void Finish() => progress?.Report(new ReplicationProgress(draws, draws));
}
