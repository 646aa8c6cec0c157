using Apache.Arrow;
using CointCluster.Core.Replication;
using Orleans.Concurrency;

namespace CointCluster.Contracts;

/// <summary>A chunk's replications, one to a record, and why the first failed one failed.</summary>
[GenerateSerializer, Immutable, Alias("chunk")]
internal sealed record ChunkReply([property: Id(0)] RecordBatch Draws, [property: Id(1)] string? FirstFailure);

/// <summary>Whose work a chunk is. On each silo, a pool's chunks share one thread for each core, so no pool can starve another.</summary>
internal enum ChunkPool
{
    /// <summary>The pool of a caller that has the silos to itself, and sets its own threads.</summary>
    Direct,
    Queued,
    Tracked,
}

/// <summary>One thread's worth of replications for one job, on one silo.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>The cores of the worker's machine.</summary>
    [Alias("cores"), ResponseTimeout("00:00:10")]
    Task<int> Cores();

    /// <param name="job">What to replicate.</param>
    /// <param name="pool">Whose work the job is.</param>
    /// <param name="panel">The copy on the worker's silo; null if the job has no panel.</param>
    [Alias("assign")]
    Task Assign(Envelope<ReplicationJob> job, ChunkPool pool, SiloCopy? panel);

    /// <summary>Runs a chunk. One replication of a large panel can outlast the usual timeout; the engine re-issues late chunks itself.</summary>
    [Alias("run"), ResponseTimeout("06:00:00")]
    Task<ChunkReply> Run(int first, int count);

    /// <summary>Stops a running chunk and frees the grain. A cancellation token could arrive after that, and revive it.</summary>
    [Alias("release"), AlwaysInterleave]
    Task Release();
}
