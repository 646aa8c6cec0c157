namespace CointCluster.Contracts;

/// <summary>Where a stored job stands.</summary>
public enum JobStatus
{
    /// <summary>The job is waiting for earlier jobs.</summary>
    Queued,

    /// <summary>The job is under way, or about to resume.</summary>
    Running,

    /// <summary>The job's result is stored.</summary>
    Done,

    /// <summary>The job's data or options could give no result.</summary>
    Refused,

    /// <summary>The job ended without a result, through no fault of its data or options.</summary>
    Failed,

    /// <summary>Somebody cancelled the job.</summary>
    Cancelled,
}

/// <summary>A stored job.</summary>
/// <param name="Id">The job's id.</param>
/// <param name="Kind">The command that the job stands for, such as <c>simulate</c>.</param>
/// <param name="Title">What the job computes.</param>
/// <param name="Status">Where the job stands.</param>
/// <param name="Progress">The job's replications, as of the last checkpoint.</param>
/// <param name="Submitted">When the job was queued.</param>
/// <param name="Error">Why the job was refused or failed.</param>
public sealed record JobInfo(Guid Id, string Kind, string Title, JobStatus Status, ReplicationProgress Progress, DateTimeOffset Submitted, string? Error)
{
    internal bool IsOpen => Status is JobStatus.Queued or JobStatus.Running;
}
