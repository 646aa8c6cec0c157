using CointCluster.Contracts;
using CointCluster.Contracts.Stored;

namespace CointCluster.Client;

/// <summary>Runs estimates and simulations on silos, and reaches what they store.</summary>
/// <remarks>
/// Results are the same, bit for bit, as Core gives alone. Every call is repeated through the loss of a silo, and then raises
/// <see cref="ClusterException"/>. On silos that <c>serve</c> started, work is a stored job; on others it lasts while the caller waits.
/// </remarks>
public sealed class CointClusterClient
{
    private readonly Caller _caller;
    private readonly bool _storesJobs;

    /// <summary>A client for silos of your own.</summary>
    /// <param name="grains">A connected Orleans client, or a silo's own grain factory.</param>
    public CointClusterClient(IGrainFactory grains)
        : this(grains, storesJobs: false)
    {
    }

    internal CointClusterClient(IGrainFactory grains, bool storesJobs) => (_caller, _storesJobs) = (new Caller(grains), storesJobs);

    /// <summary>The stored panels.</summary>
    public PanelsClient Panels => new(_caller);

    /// <summary>The models that are kept estimated.</summary>
    public ModelsClient Models => new(_caller);

    /// <summary>The stored jobs.</summary>
    public JobsClient Jobs => new(_caller);

    /// <summary>Estimates the panel's model, by default with DSUR and a bootstrap.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<EstimationResult> EstimateAsync(
        Panel panel, EstimationOptions? options = null, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (EstimationResult)await Run(new EstimationJob(panel.Header, options ?? new EstimationOptions()), panel, progress, cancellation).ConfigureAwait(false);

    /// <summary>Tests the panel's variables for unit roots, cointegration, its rank, or dependence across units.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the tests, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<TestResult> TestAsync(
        Panel panel, TestOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (TestResult)await Run(new TestJob(panel.Header, options), panel, progress, cancellation).ConfigureAwait(false);

    /// <summary>Checks the panel's model, estimates it in the ways that suit the findings, and says which to rely on.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<AnalysisResult> AnalyzeAsync(
        Panel panel, AnalysisOptions? options = null, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (AnalysisResult)await Run(new AnalysisJob(panel.Header, options ?? new AnalysisOptions()), panel, progress, cancellation).ConfigureAwait(false);

    /// <summary>Calibrates the panel's relation on its early periods, and watches the later ones for a break.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the calibration, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<MonitorResult> MonitorAsync(
        Panel panel, MonitorOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (MonitorResult)await Run(new MonitorJob(panel.Header, options), panel, progress, cancellation).ConfigureAwait(false);

    /// <summary>Runs a Monte Carlo experiment.</summary>
    /// <exception cref="InvalidInputException">The samples cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<SimulationResult> SimulateAsync(
        SimulationDesign design, SimulationOptions options, IProgress<ReplicationProgress>? progress = null, CancellationToken cancellation = default) =>
        (SimulationResult)await Run(design.JobOf(options), design.Real, progress, cancellation).ConfigureAwait(false);

    internal async Task<Result> Run(Job job, Panel? panel, IProgress<ReplicationProgress>? progress, CancellationToken cancellation)
    {
        using var span = Telemetry.Spans.StartActivity($"run {job.Kind}", System.Diagnostics.ActivityKind.Client);
        if (!_storesJobs)
        {
            job.Check(panel);
            return await Caller.Retry(() => RunUnstored(job, panel, progress, cancellation), Caller.Long, cancellation).ConfigureAwait(false);
        }

        var id = Guid.NewGuid();
        try
        {
            await Jobs.Submit(id, job, panel, cancellation).ConfigureAwait(false);
            return await Jobs.WaitAsync(id, progress, cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await Outage.Tolerate(_caller.Scheduler.Cancel(id).WaitAsync(TimeSpan.FromSeconds(1.5), CancellationToken.None)).ConfigureAwait(false);
            throw;
        }
    }

    private async Task<Result> RunUnstored(Job job, Panel? panel, IProgress<ReplicationProgress>? progress, CancellationToken cancellation)
    {
        var coordinator = _caller.Grains.GetGrain<ICoordinatorGrain>(Guid.NewGuid());
        try
        {
            foreach (var part in panel is null ? [] : MatrixPart.Split(panel.Sample.Values))
                await coordinator.PutPanel(part).WaitAsync(cancellation).ConfigureAwait(false);
            await coordinator.Start(Envelope.Of(job)).WaitAsync(cancellation).ConfigureAwait(false);
            while (true)
            {
                var reply = await Poll(coordinator, cancellation).ConfigureAwait(false);
                if (reply.Total > 0)
                    progress?.Report(new ReplicationProgress(reply.Done, reply.Total));
                if (reply.Result is { } result)
                    return result.Value;
                if (reply.LargeResult is { } parcel)
                    return StoredForm.ReadResult(await parcel.Open(_caller.Grains).ConfigureAwait(false));
            }
        }
        finally
        {
            coordinator.Close().Ignore();
        }
    }

    /// <summary>Asks how far a job has come. A poll can be lost with a gateway while the job lives on, so only the coordinator's word ends the job.</summary>
    private static async Task<PollReply> Poll(ICoordinatorGrain coordinator, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return await coordinator.Poll().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not RefusalException && Outage.Caused(error) && attempt < 5)
            {
                await Task.Delay(250 << attempt, cancellation).ConfigureAwait(false);
            }
        }
    }
}
