using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;

namespace CointCluster.Grains.Jobs;

/// <remarks>It keeps no state: the store says what is left to do. Its type and alias keep the name under which its reminder is stored.</remarks>
[Reentrant, GrainType("desk")]
internal sealed class SchedulerGrain : ServiceGrain, ISchedulerGrain, IRemindable
{
    public static readonly TimeSpan SweepPeriod = TimeSpan.FromSeconds(5);

    private const string Reminder = "sweep";

    private readonly Signal _swept = new();
    private Task _cleaning = Task.CompletedTask;

    /// <summary>Only a server has limits. A command that opens the store for a moment leaves its jobs alone.</summary>
    private JobLimits? Limits => ServiceProvider.GetService<JobLimits>();

    public async Task Open()
    {
        await Sweep();
        if (await this.GetReminder(Reminder) is null)
            await this.RegisterOrUpdateReminder(Reminder, SweepPeriod, SweepPeriod);
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        try
        {
            await Sweep();
        }
        catch (Exception error) when (JobRunner.IsPassing(error))
        {
            // The next tick tries again.
        }
    }

    public async Task Sweep()
    {
        _swept.Raise();
        if (_cleaning.IsCompleted)
            (_cleaning = Task.Run(Store.Jobs.Clean)).Ignore();
        if (Limits is not { } limits)
            return;
        var jobs = await Task.Run(Store.Jobs.Open);
        foreach (var job in jobs.Take(limits.Running))
            GrainFactory.GetGrain<IJobGrain>(Guid.Parse(job.Id)).Wake().Ignore();
        foreach (var panel in await Task.Run(Store.Models.PanelsBehind))
            GrainFactory.GetGrain<IPanelGrain>(panel).Wake().Ignore();
    }

    public async Task<Envelope<PanelSummary[]>> Panels() => Envelope.Of(
        (await Task.Run(Store.Panels.List))
            .Select(panel => new PanelSummary(panel.Name, panel.Version))
            .OrderBy(panel => panel.Name, StringComparer.Ordinal)
            .ToArray());

    public async Task Submit(Guid id, Envelope<Job> job, Parcel panel)
    {
        var (jobs, values, capacity) = (Store.Jobs, await panel.Open(GrainFactory), (Limits ?? new JobLimits()).Open);
        var traced = job.Value with { TraceParent = System.Diagnostics.Activity.Current?.Id };
        if (!await Task.Run(() => jobs.Submit(id.ToString(), job.Value.Kind, job.Value.Title, StoredForm.Write(traced), values, capacity)))
        {
            throw new ClusterException(
                ClusterFault.QueueFull, $"The queue is full, with {Wording.Count(capacity, "open job")}. Wait for one to end, or cancel one.");
        }

        await Sweep();
    }

    public async Task<Envelope<JobInfo[]>> Jobs() => Envelope.Of((await Task.Run(Store.Jobs.List)).Select(Describe).ToArray());

    public async Task<Envelope<JobInfo>> Job(Guid id, bool wait)
    {
        var (jobs, swept) = (Store.Jobs, _swept.Next);
        var job = Describe(await Task.Run(() => jobs.Find(id.ToString()))
            ?? throw new ClusterException(ClusterFault.NotFound, $"There is no job {id}. `cointcluster jobs` lists those that are kept."));
        if (!wait || !job.IsOpen)
            return Envelope.Of(job);
        await Signal.Await(swept, Ending);
        return await Job(id, wait: false);
    }

    public async Task<Parcel> Result(Guid id)
    {
        var jobs = Store.Jobs;
        return await Parcel.Send(await Task.Run(() => jobs.Read(id.ToString(), JobStore.Result)), GrainFactory);
    }

    public async Task Cancel(Guid id)
    {
        var jobs = Store.Jobs;
        if (!await Task.Run(() => jobs.Finish(id.ToString(), JobStatus.Cancelled.Name(), null, [])))
            return;
        GrainFactory.GetGrain<IJobGrain>(id).Stop().Ignore();
        await Sweep();
    }

    private static JobInfo Describe(JobRow job) => new(
        Guid.Parse(job.Id),
        job.Kind,
        job.Title,
        Enum.Parse<JobStatus>(job.Status, ignoreCase: true),
        new ReplicationProgress(job.Done, job.Total),
        DateTimeOffset.FromUnixTimeMilliseconds(job.SubmittedAt),
        job.Error);
}
