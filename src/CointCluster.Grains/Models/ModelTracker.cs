using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;
using CointCluster.Data.Formulas;
using CointCluster.Data.Shaping;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace CointCluster.Grains.Models;

/// <summary>A tracked model by its panel's name and its own, and the id that tells it from an earlier one of that name.</summary>
internal sealed record ModelKey(string Panel, string Name, string Id);

/// <summary>Brings one model up to its panel's latest version. Versions that arrive meanwhile are taken in one step.</summary>
internal sealed class ModelTracker(ModelKey key, ModelStore models, IGrainContext grain, ILogger log)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly IPanelGrain _panel = grain.ActivationServices.GetRequiredService<IGrainFactory>().GetGrain<IPanelGrain>(key.Panel);
    private readonly SampleReader _samples = new(key.Panel, grain.ActivationServices);
    private readonly JobRunner _runner = new(grain, Lane.Tracked);
    private readonly Signal _changed = new();
    private volatile string? _cause;

    /// <summary>Has a running bootstrap look whether it is still wanted.</summary>
    public void NoteChange(string? cause)
    {
        _cause = cause;
        _changed.Raise();
    }

    /// <summary>Works until the model is up to date or gone, through any outage.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                if (await Find() is not { } model || (model.DataVersion == model.PanelVersion && model.Settled != 0))
                    return;
                await Update(model, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                Telemetry.Retried(Telemetry.Work.Model);
                log.ModelInterrupted(key.Panel, key.Name, error.Message);
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private async Task<ModelRow?> Find() => await models.Find(key.Panel, key.Name) is { } model && model.Id == key.Id ? model : null;

    private async Task Update(ModelRow model, CancellationToken cancellation)
    {
        using var culture = new InvariantScope();
        using var span = grain.SpanOn("update", _cause)?.SetTag("cointcluster.panel", key.Panel).SetTag("cointcluster.model", key.Name);
        var definition = StoredForm.ReadDefinition(model.Definition);
        var columns = FormulaParser.Parse(definition.Formula, definition.Data).Columns;
        var outcome = new ModelOutcome(definition.Formula, null, null, []);
        var version = model.PanelVersion;
        try
        {
            var pinned = (await _panel.Pin(key.Id, ObservationTable.HeaderNames(columns, definition.Data)).WaitAsync(cancellation)).Value;
            if (pinned.Id != model.Panel)
                return;
            version = pinned.Outline.Version;
            var sample = await Cores.Run(() => _samples.Read(pinned, definition, cancellation));
            outcome = outcome with { Awaiting = sample.Awaited };
            await Estimate(model, version, new EstimationJob(sample.Panel.Header, definition.Options), sample, outcome, cancellation);
        }
        catch (Exception error) when (!JobRunner.IsPassing(error))
        {
            var reason = JobRunner.Explain(error);
            Telemetry.Failed(Telemetry.Work.Model);
            log.ModelFailed(key.Panel, key.Name, version, reason);
            await Publish(model, new Publication(version, IsSettled: true), outcome with { Error = reason }, isFirst: false);
        }
    }

    private async Task Estimate(ModelRow model, long version, EstimationJob job, TrackedSample sample, ModelOutcome outcome, CancellationToken cancellation)
    {
        if (model.DataVersion < version)
        {
            var repeats = sample.Digest == model.Sample;
            var bootstraps = job.Options.Draws(sample.Panel.Sample.Shape) > 0;
            var isSettled = repeats ? model.Settled != 0 : !bootstraps;
            var pointJob = bootstraps ? job with { Options = job.Options with { Bootstrap = 0 } } : job;
            var point = repeats ? null : await Run(pointJob, sample, cancellation);
            await Publish(model, new Publication(version, isSettled, sample.Digest, repeats), outcome with { Result = point }, isFirst: true);
            if (isSettled)
                return;
        }

        if (await Bootstrap(model, version, job, sample, cancellation) is { } complete)
            await Publish(model, new Publication(version, IsSettled: true, sample.Digest), outcome with { Result = complete }, isFirst: false);
    }

    private async Task<EstimationResult> Run(Job job, TrackedSample sample, CancellationToken cancellation) =>
        (EstimationResult)await _runner.Run(job, sample.Panel, prepared => sample.BlocksOf(prepared, cancellation), cancellation);

    /// <returns>Null if newer data or a new definition came first.</returns>
    private async Task<EstimationResult?> Bootstrap(ModelRow model, long version, Job job, TrackedSample sample, CancellationToken cancellation)
    {
        using var superseded = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<EstimationResult>? run = null;
        try
        {
            while (run is not { IsCompleted: true })
            {
                var next = _changed.Next;
                if (await Find() is not { } now || (now.Revision, now.PanelVersion) != (model.Revision, version))
                    return null;
                run ??= Run(job, sample, superseded.Token);
                await Signal.Await(Task.WhenAny(run, next), cancellation);
            }

            return await run;
        }
        finally
        {
            await superseded.CancelAsync();
            run?.Ignore();
        }
    }

    private async Task Publish(ModelRow model, Publication publication, ModelOutcome outcome, bool isFirst)
    {
        if (await models.Publish(model, publication, StoredForm.Write(outcome)))
            _panel.Published(isFirst ? model.DataVersion : publication.Version, publication.Version).Ignore();
    }
}
