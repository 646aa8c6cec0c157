using System.Diagnostics;
using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;

namespace CointCluster.Grains;

/// <remarks>
/// The job runs on a thread of its own, so the grain stays free to answer. Polls keep the grain alive:
/// when its client is gone, Orleans collects it, and that cancels the job.
/// </remarks>
[CollectionAgeLimit(Minutes = 2)]
internal sealed class CoordinatorGrain(IClusterMembershipService membership)
    : Grain, ICoordinatorGrain, IProgress<ReplicationProgress>, IDisposable
{
    private static readonly TimeSpan PollWait = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource _cancellation = new();
    private Task<JobStatus>? _job;
    private ResultPage[]? _pages;
    private volatile JobStatus _running = new(JobState.Running);

    public Task Start(Envelope<JobRequest> request)
    {
        var (grains, id, cancellation) = (GrainFactory, this.GetPrimaryKey(), _cancellation.Token);
        _job ??= Cores.Run(() => Run(request.Value, grains, id, cancellation));
        return Task.CompletedTask;
    }

    public async Task<JobStatus> Poll()
    {
        if (_job is null)
        {
            DeactivateOnIdle();
            return new JobStatus(JobState.Lost, Message: Outage.StateLost().Message);
        }

        await Task.WhenAny(_job, Task.Delay(PollWait));
        return _job.IsCompleted ? await _job : _running;
    }

    public Task<Envelope<ResultPage>> Page(int index) => Task.FromResult(Envelope.Of((_pages ?? throw Outage.StateLost())[index]));

    public Task Close()
    {
        _pages = null;
        DeactivateOnIdle();
        return _cancellation.CancelAsync();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => _cancellation.CancelAsync();

    public void Report(ReplicationProgress value) => _running = new JobStatus(JobState.Running, value.Done, value.Total);

    public void Dispose() => _cancellation.Dispose();

    private static EstimationResult Estimate(EstimationJob job, IGrainFactory grains, Guid id, RunContext context)
    {
        using var units = new GrainUnitWork(new UnitGrains(grains, id, job.Header.Labels.Units.Length), job, context.Cancellation);
        return new Estimation(units.Panel, job.Options).Run(units, context);
    }

    private JobStatus Run(JobRequest request, IGrainFactory grains, Guid id, CancellationToken cancellation)
    {
        var kind = request.Estimation is null ? "simulate" : "estimate";
        using var span = this.SpanOn(kind);
        var started = Stopwatch.GetTimestamp();
        JobStatus status;
        try
        {
            using var workforce = new GrainWorkforce(grains, membership, id);
            var context = new RunContext(workforce, this, cancellation);
            var pages = _pages = request switch
            {
                { Estimation: { } job } => ResultPage.Split(Estimate(job, grains, id, context)),
                { Simulation: { } job } => ResultPage.Split(new Experiment(job).Run(context)),
                _ => throw new ArgumentException("The request holds no job.", nameof(request)),
            };
            status = _running with { State = JobState.Done, Pages = pages.Length };
        }
        catch (Exception error)
        {
            // A job cancelled while its client still polls was cancelled by its silo shutting down.
            var lost = Outage.Caused(error) || error is OperationCanceledException;
            status = new JobStatus(error is InvalidInputException ? JobState.Refused : lost ? JobState.Lost : JobState.Failed, Message: error.Message);
            span?.AddException(error).SetStatus(ActivityStatusCode.Error);
        }

        Telemetry.JobSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, new("kind", kind), new("outcome", status.State.ToString()));
        return status;
    }
}
