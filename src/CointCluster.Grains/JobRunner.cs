using System.Diagnostics;
using CointCluster.Contracts;
using CointCluster.Core.Blocks;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Grains.Units;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace CointCluster.Grains;

/// <summary>Coordinates a job on a thread of its own, so that the grain it belongs to stays free to answer.</summary>
internal sealed class JobRunner(IGrainContext owner, ChunkPool pool)
{
    private readonly IGrainFactory _grains = owner.ActivationServices.GetRequiredService<IGrainFactory>();
    private readonly IClusterMembershipService _membership = owner.ActivationServices.GetRequiredService<IClusterMembershipService>();

    /// <summary>Whether work that failed with this error can succeed later.</summary>
    public static bool IsPassing(Exception error) => Outage.Caused(error) || error.IsOutage();

    public static string Explain(Exception error) => error switch
    {
        InvalidInputException or RefusalException => error.Message,
        OutOfMemoryException => MemoryBudget.Shortage,
        _ => $"The work failed unexpectedly ({error.GetType().Name}): {error.Message}",
    };

    /// <summary>Runs a job on unit grains of its own, which it frees at the end.</summary>
    public async Task<Result> Run(Job job, Panel? panel, IProgress<ReplicationProgress>? progress, ICheckpoint? checkpoint, CancellationToken cancellation)
    {
        GrainBlocks? blocks = null;
        UnitBlocks BlocksOf(Panel prepared)
        {
            var grains = new UnitGrains(_grains, Guid.NewGuid().ToString("N"), prepared.Units.Count, _membership.Active());
            return blocks = new GrainBlocks(grains, grains.Owner, Partition.Of(prepared.Labels.Units), prepared.Sample, cache: null, cancellation);
        }

        try
        {
            return await Run(job, panel, BlocksOf, progress, checkpoint, cancellation);
        }
        finally
        {
            blocks?.Release();
        }
    }

    /// <summary>Runs a job on the unit grains of a stored panel.</summary>
    public Task<Result> Run(Job job, Panel panel, Func<Panel, UnitBlocks> blocksOf, CancellationToken cancellation) =>
        Run(job, panel, blocksOf, progress: null, checkpoint: null, cancellation);

    /// <summary>Runs a job that uses no unit grain, and so does not mind what newer versions do to them.</summary>
    public Task<Result> RunApart(Job job, Panel panel, CancellationToken cancellation) =>
        Run(job, panel, blocksOf: null, progress: null, checkpoint: null, cancellation);

    private Task<Result> Run(
        Job job,
        Panel? panel,
        Func<Panel, UnitBlocks>? blocksOf,
        IProgress<ReplicationProgress>? progress,
        ICheckpoint? checkpoint,
        CancellationToken cancellation) => Cores.Run(() =>
    {
        using var culture = new InvariantScope();
        using var span = owner.SpanOn(job.Kind);
        var (id, started, outcome) = (Guid.NewGuid(), Stopwatch.GetTimestamp(), "done");
        try
        {
            using var workforce = new GrainWorkforce(_grains, _membership, id, pool, cancellation);
            return job.Run(panel, new RunContext(workforce, progress, cancellation) { Checkpoint = checkpoint, Watch = Telemetry.Stage }, blocksOf);
        }
        catch (Exception error)
        {
            outcome = error is InvalidInputException ? "refused" : cancellation.IsCancellationRequested ? "cancelled" : IsPassing(error) ? "lost" : "failed";
            span?.AddException(error).SetStatus(ActivityStatusCode.Error);
            throw;
        }
        finally
        {
            Telemetry.JobSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, new("kind", job.Kind), new("outcome", outcome));
        }
    });
}
