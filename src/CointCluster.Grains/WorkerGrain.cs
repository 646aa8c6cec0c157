using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Data;
using Orleans.Placement;

namespace CointCluster.Grains;

/// <remarks>The coordinator pins each worker to a silo with a placement hint.</remarks>
[RandomPlacement, CollectionAgeLimit(Minutes = 5)]
internal sealed class WorkerGrain : Grain, IWorkerGrain, IDisposable
{
    private static readonly SemaphoreSlim QueuedThreads = new(Environment.ProcessorCount), TrackedThreads = new(Environment.ProcessorCount);

    private readonly CancellationTokenSource _released = new();
    private SemaphoreSlim? _threads;
    private ChunkWorker? _worker;

    public Task<int> Cores() => Task.FromResult(Environment.ProcessorCount);

    public Task Assign(Envelope<ReplicationJob> job, ChunkPool pool, SiloCopy? panel)
    {
        _threads = pool == ChunkPool.Queued ? QueuedThreads : pool == ChunkPool.Tracked ? TrackedThreads : null;
        _worker = new ChunkWorker(job.Value, panel is null ? new Matrix(0, 0) : CopyGrain.Find(panel) ?? throw Outage.StateLost());
        return Task.CompletedTask;
    }

    public async Task<ChunkReply> Run(int first, int count)
    {
        var (worker, released) = (_worker ?? throw Outage.StateLost(), _released.Token);
        await (_threads?.WaitAsync(released) ?? Task.CompletedTask);
        try
        {
            using var span = GrainContext.SpanOn("chunk")?.SetTag("cointcluster.first", first).SetTag("cointcluster.count", count);
            var chunk = await worker.RunAsync(first, count, released);
            Telemetry.Replications.Add(count);
            return new ChunkReply(ArrowMatrix.ToBatch(chunk.Draws), chunk.FirstFailure);
        }
        finally
        {
            _threads?.Release();
        }
    }

    public Task Release()
    {
        _worker = null;
        DeactivateOnIdle();
        return _released.CancelAsync();
    }

    public void Dispose() => _released.Dispose();
}
