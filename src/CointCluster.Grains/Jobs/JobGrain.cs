using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace CointCluster.Grains.Jobs;

/// <remarks>The scheduler's sweeps keep it alive, and bring it back on another silo if its own is lost.</remarks>
[RandomPlacement]
internal sealed class JobGrain(ILogger<JobGrain> log) : ServiceGrain, IJobGrain
{
    /// <summary>A job that kills each silo it runs on must not be restarted for ever.</summary>
    private const int MostStartsWithoutProgress = 25;

    private Task? _running;
    private bool _metOutage;

    public Task Wake()
    {
        var (jobs, cancellation) = (Store.Jobs, Ending);
        if (_running is not { IsCompleted: false })
            _running = Run(jobs, this.GetPrimaryKey().ToString(), cancellation);
        return Task.CompletedTask;
    }

    public Task Stop() => End();

    private async Task Run(JobStore jobs, string id, CancellationToken cancellation)
    {
        var (runner, limits) = (new JobRunner(GrainContext, ChunkPool.Queued), ServiceProvider.GetRequiredService<JobLimits>());
        try
        {
            await Task.Run(() => Finish(jobs, id, runner, limits, cancellation), cancellation);
            await GrainFactory.GetGrain<ISchedulerGrain>(0).Sweep();
            DeactivateOnIdle();
        }
        catch (Exception error)
        {
            _metOutage = error.IsOutage();
            if (!cancellation.IsCancellationRequested)
                log.JobInterrupted(id, error.Message);
        }
    }

    private async Task Finish(JobStore jobs, string id, JobRunner runner, JobLimits limits, CancellationToken cancellation)
    {
        var starts = await jobs.Start(id, StoredCheckpoint.Build, counts: !_metOutage);
        if (starts == 0)
            return;
        Telemetry.Retried(Telemetry.Work.Job, starts > 1 ? 1 : 0);
        var (status, reason, result) = (JobStatus.Done, (string?)null, Array.Empty<byte>());
        try
        {
            if (starts > MostStartsWithoutProgress)
                throw new InvalidOperationException($"It was started {MostStartsWithoutProgress} times without progress. Check the silos' logs and memory.");
            var job = StoredForm.ReadJob(await jobs.Read(id, JobStore.Request));
            using var span = GrainContext.SpanOn("job", job.TraceParent)?.SetTag("cointcluster.job", id);
            log.JobStarted(id);
            var panel = job is PanelJob { Header: var header } ? new Panel(header, ArrowMatrix.FromBytes(await jobs.Read(id, JobStore.Panel))) : null;
            var checkpoint = new StoredCheckpoint(jobs, id, limits.CheckpointBytes);
            using var room = await MemoryBudget.ForDraws(panel, cancellation);
            result = StoredForm.Write(await runner.Run(job, panel, checkpoint, checkpoint, cancellation));
        }
        catch (Exception error) when (!JobRunner.IsPassing(error))
        {
            (status, reason) = (error is InvalidInputException ? JobStatus.Refused : JobStatus.Failed, JobRunner.Explain(error));
            Telemetry.Failed(Telemetry.Work.Job);
        }

        if (await Backoff.Store(() => jobs.Finish(id, status.Name(), reason, result), error => log.NotStored(error.Message), cancellation))
            log.JobEnded(id, status, reason ?? "");
    }
}
