using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Core.Numerics;

namespace CointCluster.Grains;

/// <remarks>Polls keep the grain alive: when its client is gone, Orleans collects it, and that cancels the job.</remarks>
[CollectionAgeLimit(Minutes = 2)]
internal sealed class CoordinatorGrain : ServiceGrain, ICoordinatorGrain, IProgress<ReplicationProgress>
{
    /// <summary>The most rows of a result in one message. As JSON, that is about a third of Orleans' limit.</summary>
    private const int RowsInOneMessage = 100_000;

    private static readonly TimeSpan PollWait = TimeSpan.FromMilliseconds(200);

    private Matrix? _values;
    private Task<PollReply>? _job;
    private volatile PollReply _running = new();

    public Task PutPanel(MatrixPart part)
    {
        _values = part.AddTo(_values);
        return Task.CompletedTask;
    }

    public Task Start(Envelope<Job> job)
    {
        _job ??= Run(job.Value);
        return Task.CompletedTask;
    }

    public async Task<PollReply> Poll()
    {
        if (_job is not { } job)
        {
            DeactivateOnIdle();
            throw Outage.StateLost();
        }

        await Task.WhenAny(job, Task.Delay(PollWait));
        return job.IsCompleted ? await job : _running;
    }

    public Task Close() => End();

    public void Report(ReplicationProgress value) => _running = new PollReply(value.Done, value.Total);

    private async Task<PollReply> Run(Job job)
    {
        var panel = job is PanelJob { Header: var header } ? new Panel(header, _values ?? throw Outage.StateLost()) : null;
        var result = await new JobRunner(GrainContext, ChunkPool.Direct).Run(job, panel, this, null, Ending);
        return RecordSize.Items(result, RowsInOneMessage) <= RowsInOneMessage ? _running with { Result = Envelope.Of(result) }
            : _running with { LargeResult = await Parcel.Send(await Task.Run(() => StoredForm.Write(result)), GrainFactory) };
    }
}
