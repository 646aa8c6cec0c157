using CointCluster.Core.Panels;
using CointCluster.Core.Simulation;
using Orleans.Concurrency;

namespace CointCluster.Contracts;

/// <summary>An estimate of the panel that the job's unit grains hold.</summary>
internal sealed record EstimationJob(PanelHeader Header, EstimationOptions Options);

/// <summary>One of the two is set.</summary>
internal sealed record JobRequest(EstimationJob? Estimation, SimulationJob? Simulation);

internal enum JobState
{
    Running,
    Done,

    /// <summary>The input was at fault.</summary>
    Refused,

    /// <summary>A silo took part of the job with it; a fresh start gives the same result.</summary>
    Lost,
    Failed,
}

[GenerateSerializer, Immutable, Alias("job-status")]
internal sealed record JobStatus(
    [property: Id(0)] JobState State,
    [property: Id(1)] long Done = 0,
    [property: Id(2)] long Total = 0,
    [property: Id(3)] int Pages = 0,
    [property: Id(4)] string Message = "");

/// <summary>Runs one job: assembles the long-run covariance, solves, and farms replications out.</summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IGrainWithGuidKey
{
    /// <summary>Returns at once, since a job can outlast any call.</summary>
    [Alias("start")]
    Task Start(Envelope<JobRequest> request);

    /// <summary>Answers when the job ends, or after a fraction of a second. A job that nobody polls is cancelled.</summary>
    [Alias("poll"), AlwaysInterleave]
    Task<JobStatus> Poll();

    [Alias("page")]
    Task<Envelope<ResultPage>> Page(int index);

    /// <summary>Cancels the job if it still runs, and frees the grain.</summary>
    [Alias("close")]
    Task Close();
}
