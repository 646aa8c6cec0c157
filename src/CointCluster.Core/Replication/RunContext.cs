namespace CointCluster.Core.Replication;

/// <summary>Where replications run.</summary>
internal interface IWorkforce
{
    /// <summary>Workers for one job, with up to <paramref name="threads"/> on each machine, or one for each core.</summary>
    IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads);
}

/// <summary>The threads of this process.</summary>
internal sealed class LocalWorkforce : IWorkforce
{
    public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads) =>
        [.. Enumerable.Range(0, threads ?? Environment.ProcessorCount).Select(_ => new ChunkWorker(job, panel))];
}

/// <summary>The surroundings of one run, which have no bearing on its result.</summary>
internal sealed record RunContext(IWorkforce Workforce, IProgress<ReplicationProgress>? Progress, CancellationToken Cancellation);
