namespace CointCluster.Contracts;

/// <summary>Where a stored job stands.</summary>
public enum JobStatus
{
    /// <summary>Waiting for earlier jobs.</summary>
    Queued,

    /// <summary>Under way, or about to resume.</summary>
    Running,

    /// <summary>Its result is stored.</summary>
    Done,

    /// <summary>Its data or options could give no result.</summary>
    Refused,

    /// <summary>It ended for another reason.</summary>
    Failed,

    /// <summary>Somebody cancelled it.</summary>
    Cancelled,
}

/// <summary>A stored job.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Kind">The command that it stands for, such as <c>simulate</c>.</param>
/// <param name="Title">What it computes.</param>
/// <param name="Status">Where it stands.</param>
/// <param name="Progress">Its replications, as of the last checkpoint.</param>
/// <param name="Submitted">When it was queued.</param>
/// <param name="Error">Why it was refused or failed.</param>
public sealed record JobInfo(Guid Id, string Kind, string Title, JobStatus Status, ReplicationProgress Progress, DateTimeOffset Submitted, string? Error)
{
    internal bool IsOpen => Status is JobStatus.Queued or JobStatus.Running;
}
