using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Data;
using Orleans.Placement;

namespace CointCluster.Grains;

/// <remarks>The coordinator pins each worker to a silo with a placement hint.</remarks>
[RandomPlacement]
internal sealed class WorkerGrain : Grain, IWorkerGrain, IDisposable
{
    private readonly CancellationTokenSource _released = new();
    private Matrix? _panel;
    private ChunkWorker? _worker;

    public Task<int> Cores() => Task.FromResult(Environment.ProcessorCount);

    public Task PutPanel(MatrixPart part)
    {
        _panel = part.AddTo(_panel);
        return Task.CompletedTask;
    }

    public Task Assign(Envelope<ReplicationJob> job)
    {
        _worker = new ChunkWorker(job.Value, _panel ?? (job.Value.Bootstrap is null ? new Matrix(0, 0) : throw Outage.StateLost()));
        return Task.CompletedTask;
    }

    public async Task<ChunkReply> Run(int first, int count)
    {
        using var span = this.SpanOn("chunk")?.SetTag("cointcluster.first", first).SetTag("cointcluster.count", count);
        var chunk = await (_worker ?? throw Outage.StateLost()).RunAsync(first, count, _released.Token);
        Telemetry.Replications.Add(count);
        return new ChunkReply(ArrowMatrix.ToBatch(chunk.Draws), chunk.FirstFailure);
    }

    public Task Release()
    {
        (_panel, _worker) = (null, null);
        DeactivateOnIdle();
        return _released.CancelAsync();
    }

    public void Dispose() => _released.Dispose();
}
