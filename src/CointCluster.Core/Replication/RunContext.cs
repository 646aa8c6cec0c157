namespace CointCluster.Core.Replication;

/// <summary>Where replications run.</summary>
internal interface IWorkforce
{
    /// <summary>Workers for one job, with up to <paramref name="threads"/> on each machine, or one for each core.</summary>
    IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads);

    /// <summary>Workers for the same job, on machines that have come up since. It does not wait for them.</summary>
    IReadOnlyList<IChunkWorker> Reinforce() => [];
}

/// <summary>Keeps merged chunks, so that a job started again need not repeat them.</summary>
internal interface ICheckpoint
{
    /// <summary>Begins the job's next run of replications, and gives its saved chunks in order. They may overlap.</summary>
    IEnumerable<(int First, Chunk Chunk)> Resume();

    void Save(int first, Chunk chunk);
}

/// <summary>The threads of this process.</summary>
internal sealed class LocalWorkforce : IWorkforce
{
    public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads) =>
        [.. Enumerable.Range(0, threads ?? Environment.ProcessorCount).Select(_ => new ChunkWorker(job, panel))];
}

/// <summary>The surroundings of one run, which have no bearing on its result.</summary>
internal sealed record RunContext(IWorkforce Workforce, IProgress<ReplicationProgress>? Progress, CancellationToken Cancellation)
{
    public ICheckpoint? Checkpoint { get; init; }

    /// <summary>Told when a named stage begins; what it returns is disposed when the stage ends.</summary>
    public Func<string, IDisposable>? Watch { get; init; }

    /// <summary>Runs replications on the workforce, with up to so many threads on each machine.</summary>
    public Replicate On(int? threads) => (job, panel, count, sink) => ReplicationEngine.Run(job, panel, count, threads, sink, this);

    public T Stage<T>(string name, Func<T> work)
    {
        Cancellation.ThrowIfCancellationRequested();
        using (Watch?.Invoke(name))
            return work();
    }
}
