using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data;

namespace CointCluster.Client;

/// <summary>Jobs that outlive their caller and the cluster itself.</summary>
public sealed class JobsClient
{
    private readonly Caller _caller;

    internal JobsClient(Caller caller) => _caller = caller;

    /// <summary>Queues an estimate, and returns its id once it is stored.</summary>
    public Task<Guid> SubmitEstimateAsync(Panel panel, EstimationOptions options, CancellationToken cancellation = default) =>
        Submit(Guid.NewGuid(), new EstimationJob(panel.Header, options), panel, cancellation);

    /// <summary>Queues tests, and returns their job's id once it is stored.</summary>
    public Task<Guid> SubmitTestAsync(Panel panel, TestOptions options, CancellationToken cancellation = default) =>
        Submit(Guid.NewGuid(), new TestJob(panel.Header, options), panel, cancellation);

    /// <summary>Queues a simulation, and returns its id once it is stored.</summary>
    public Task<Guid> SubmitSimulationAsync(SimulationDesign design, SimulationOptions options, CancellationToken cancellation = default) =>
        Submit(Guid.NewGuid(), design.JobOf(options), design.Real, cancellation);

    /// <summary>The open jobs and the last thousand that ended, newest first.</summary>
    public async Task<IReadOnlyList<JobInfo>> ListAsync(CancellationToken cancellation = default) =>
        (await Caller.Persist(_caller.Scheduler.Jobs, cancellation).ConfigureAwait(false)).Value;

    /// <summary>Where a job stands.</summary>
    public async Task<JobInfo> GetAsync(Guid id, CancellationToken cancellation = default) =>
        (await Caller.Persist(() => _caller.Scheduler.Job(id, wait: false), cancellation).ConfigureAwait(false)).Value;

    /// <summary>Cancels a job. One that has ended stays as it is.</summary>
    public async Task<JobInfo> CancelAsync(Guid id, CancellationToken cancellation = default)
    {
        await Caller.Persist(() => _caller.Scheduler.Cancel(id), cancellation).ConfigureAwait(false);
        return await GetAsync(id, cancellation).ConfigureAwait(false);
    }

    /// <summary>Waits for a job's result. Cancelling the wait leaves the job running.</summary>
    /// <exception cref="InvalidInputException">The job was refused.</exception>
    /// <exception cref="ClusterException">It failed, or somebody cancelled it.</exception>
    public async Task<Result> WaitAsync(Guid id, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default)
    {
        JobInfo job;
        do
        {
            job = (await Caller.Persist(() => _caller.Scheduler.Job(id, wait: true), cancellation, Caller.Long).ConfigureAwait(false)).Value;
            if (job.Progress.Total > 0)
                progress?.Report(job.Progress);
        }
        while (job.IsOpen);

        if (job.Status != JobStatus.Done)
        {
            throw job.Status == JobStatus.Refused
                ? new InvalidInputException(job.Error ?? "")
                : new ClusterException(ClusterFault.Failed, job.Error ?? $"Job {id} was cancelled.");
        }

        return StoredForm.ReadResult(await Caller.Persist(
            async () => await (await _caller.Scheduler.Result(id).ConfigureAwait(false)).Open(_caller.Grains).ConfigureAwait(false),
            cancellation).ConfigureAwait(false));
    }

    internal async Task<Guid> Submit(Guid id, Job job, Panel? panel, CancellationToken cancellation)
    {
        job.Check(panel);
        var values = panel is null ? [] : ArrowMatrix.ToBytes(panel.Sample.Values);
        await Caller.Persist(
            async () =>
            {
                var parcel = await Parcel.Send(values, _caller.Grains).ConfigureAwait(false);
                await _caller.Scheduler.Submit(id, Envelope.Of(job), parcel).ConfigureAwait(false);
            },
            cancellation).ConfigureAwait(false);
        return id;
    }
}
