using Orleans.Concurrency;

namespace CointCluster.Contracts;

/// <summary>How far a job has come. At the job's end the reply has the result, whole or as a parcel.</summary>
/// <param name="Done">Replications finished.</param>
/// <param name="Total">Replications in all.</param>
/// <param name="Result">A result that fits a message.</param>
/// <param name="LargeResult">One that may not, packed.</param>
[GenerateSerializer, Immutable, Alias("job-poll")]
internal sealed record PollReply(
    [property: Id(0)] long Done = 0,
    [property: Id(1)] long Total = 0,
    [property: Id(2)] Envelope<Result>? Result = null,
    [property: Id(3)] Parcel? LargeResult = null);

/// <summary>Runs one job for a waiting client, storing nothing: assembles the long-run covariance, solves, and farms replications out.</summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IGrainWithGuidKey
{
    [Alias("put-panel")]
    Task PutPanel(MatrixPart part);

    /// <summary>Starts a job and returns at once, since a job can outlast any call. The job's panel must have been put.</summary>
    [Alias("start")]
    Task Start(Envelope<Job> job);

    /// <summary>Answers when the job ends, or after a fraction of a second. A job that nobody polls is cancelled.</summary>
    [Alias("poll"), AlwaysInterleave]
    Task<PollReply> Poll();

    /// <summary>Cancels the job if it still runs, and frees the grain.</summary>
    [Alias("close")]
    Task Close();
}
