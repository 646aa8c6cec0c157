using CointCluster.Contracts;
using CointCluster.Core.Simulation;

namespace CointCluster.Client;

/// <summary>Runs estimates and simulations on the silos behind an Orleans client.</summary>
/// <remarks>
/// Results are the same, bit for bit, as Core gives alone. A job that loses its coordinator or a unit grain
/// with a silo is started again; one that loses workers carries on.
/// </remarks>
/// <param name="grains">A connected Orleans client, or a silo's own grain factory.</param>
public sealed class CointClusterClient(IGrainFactory grains)
{
    private const int Attempts = 6;

    /// <summary>Estimates the panel's model, by default with DSUR and a bootstrap.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<EstimationResult> EstimateAsync(
        Panel panel, EstimationOptions? options = null, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new EstimationOptions();

        // What can be refused without any work is refused before the data are sent.
        _ = new Estimation(panel, options);
        var request = new JobRequest(new EstimationJob(panel.Header, options), null);
        return ResultPage.JoinEstimation(await Run(request, panel, progress, cancellation).ConfigureAwait(false));
    }

    /// <summary>Runs a Monte Carlo experiment.</summary>
    /// <exception cref="InvalidInputException">The samples cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<SimulationResult> SimulateAsync(
        SimulationDesign design, SimulationOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default)
    {
        var request = new JobRequest(null, new SimulationJob(design.Spec, options));
        return ResultPage.JoinSimulation(await Run(request, null, progress, cancellation).ConfigureAwait(false));
    }

    /// <summary>Tries again after an outage. The waits add up to more than a cluster takes to declare a silo dead.</summary>
    private static async Task<T> Persist<T>(Func<Task<T>> action, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await action().ConfigureAwait(false);
            }
            catch (Exception error) when (Outage.Caused(error) && attempt < Attempts)
            {
                await Task.Delay(TimeSpan.FromSeconds(0.25 * (1 << attempt)), cancellation).ConfigureAwait(false);
            }
        }
    }

    private static async Task<List<ResultPage>> Follow(
        ICoordinatorGrain coordinator, IProgress<ReplicationProgress>? progress, CancellationToken cancellation)
    {
        JobStatus status;
        do
        {
            // A poll can be lost with a gateway while the job lives on, so only the coordinator's word ends the job.
            status = await Persist(() => coordinator.Poll().WaitAsync(cancellation), cancellation).ConfigureAwait(false);
            if (status.Total > 0)
                progress?.Report(new ReplicationProgress(status.Done, status.Total));
        }
        while (status.State == JobState.Running);

        if (status.State != JobState.Done)
        {
            throw status.State switch
            {
                JobState.Refused => new InvalidInputException(status.Message),
                JobState.Lost => new SiloUnavailableException(status.Message),
                _ => new InvalidOperationException(status.Message),
            };
        }

        List<ResultPage> pages = [];
        for (var page = 0; page < status.Pages; page++)
            pages.Add((await coordinator.Page(page).WaitAsync(cancellation).ConfigureAwait(false)).Value);
        return pages;
    }

    private Task<List<ResultPage>> Run(JobRequest request, Panel? panel, IProgress<ReplicationProgress>? progress, CancellationToken cancellation) =>
        Persist(
            async () =>
            {
                var id = Guid.NewGuid();
                var coordinator = grains.GetGrain<ICoordinatorGrain>(id);
                try
                {
                    if (panel is not null)
                        await Load(panel, id, cancellation).ConfigureAwait(false);
                    await coordinator.Start(Envelope.Of(request)).WaitAsync(cancellation).ConfigureAwait(false);
                    return await Follow(coordinator, progress, cancellation).ConfigureAwait(false);
                }
                finally
                {
                    coordinator.Close().Ignore();
                }
            },
            cancellation);

    /// <summary>Gives each unit grain its series. Once started, the coordinator is the one to free them.</summary>
    private async Task Load(Panel panel, Guid id, CancellationToken cancellation)
    {
        var units = new UnitGrains(grains, id, panel.Units.Count);
        try
        {
            await units.ForEach(
                async (i, unit) =>
                {
                    foreach (var part in MatrixPart.Split(panel.Sample.Unit(i)))
                        await unit.Put(UnitSlot.Series, part).ConfigureAwait(false);
                },
                cancellation).ConfigureAwait(false);
        }
        catch
        {
            units.Release().Ignore();
            throw;
        }
    }
}
