namespace CointCluster.Contracts;

/// <summary>The cluster's one scheduler: it lists panels, keeps the queue of jobs, and restarts whatever work a lost silo left undone.</summary>
[Alias("desk"), GrainInterfaceType("CointCluster.Contracts.IDeskGrain")]
internal interface ISchedulerGrain : IGrainWithIntegerKey
{
    /// <summary>Sweeps now, and makes sure of the reminder that sweeps from then on.</summary>
    [Alias("open")]
    Task Open();

    /// <summary>Wakes the jobs at the head of the queue, and the panels whose models are behind.</summary>
    [Alias("sweep")]
    Task Sweep();

    [Alias("panels")]
    Task<Envelope<PanelSummary[]>> Panels();

    /// <summary>Queues a job, and returns once the job is stored. Submitting an id again changes nothing.</summary>
    [Alias("submit"), ResponseTimeout("00:05:00")]
    Task Submit(Guid id, Envelope<Job> job, Parcel panel);

    [Alias("jobs")]
    Task<Envelope<JobInfo[]>> Jobs();

    /// <param name="id">The job.</param>
    /// <param name="wait">Whether to give an open job a moment to end.</param>
    [Alias("job")]
    Task<Envelope<JobInfo>> Job(Guid id, bool wait);

    /// <summary>A job's packed result; empty unless the job is done.</summary>
    [Alias("result"), ResponseTimeout("00:05:00")]
    Task<Parcel> Result(Guid id);

    [Alias("cancel")]
    Task Cancel(Guid id);
}
