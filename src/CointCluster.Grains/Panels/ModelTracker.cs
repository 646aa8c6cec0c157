using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Core.Estimators;
using CointCluster.Data.Formulas;
using CointCluster.Data.Shaping;
using CointCluster.Storage;
using Microsoft.Extensions.Logging;

namespace CointCluster.Grains.Panels;

/// <summary>Brings one model up to its panel's latest version. Versions that arrive meanwhile are taken in one step.</summary>
internal sealed class ModelTracker(
    string panel, string name, ModelStore models, PanelCache cache, IGrainContext grain, Signal changed, Signal published, Arrivals arrivals, ILogger log)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly JobRunner _runner = new(grain, Lane.Tracked);

    /// <summary>Works until the model is up to date or gone, through any outage.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                if (await models.Find(panel, name) is not { } model || (model.DataVersion == model.PanelVersion && model.Settled != 0))
                    return;
                await Update(model, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                Telemetry.Retried(Telemetry.Work.Model);
                log.ModelInterrupted(panel, name, error.Message);
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private async Task Update(ModelRow model, CancellationToken cancellation)
    {
        using var culture = new InvariantScope();
        using var span = grain.SpanOn("update", arrivals.Cause)?.SetTag("cointcluster.panel", panel).SetTag("cointcluster.model", name);
        var definition = StoredForm.ReadDefinition(model.Definition);
        var columns = FormulaParser.Parse(definition.Formula, definition.Data).Columns;
        var view = await cache.Read(null, ObservationTable.HeaderNames(columns, definition.Data));
        if (view.Id != model.Panel)
            return;

        var outcome = new ModelOutcome(definition.Formula, null, null, []);
        try
        {
            var use = new PanelUse(header => [new EstimationJob(header, definition.Options)]);
            var (sample, awaited) = view.Data.For($"The panel '{panel}'", definition.Formula, definition.Data).AssembleComplete(definition.Patience, use);
            var (job, bootstraps) = (new EstimationJob(sample.Header, definition.Options), definition.Options.Draws(sample.Sample.Shape) > 0);
            outcome = outcome with { Awaiting = awaited };
            if (model.DataVersion < view.Version)
            {
                var point = await _runner.Run(bootstraps ? job with { Options = job.Options with { Bootstrap = 0 } } : job, sample, null, null, cancellation);
                await Publish(model, view, !bootstraps, outcome with { Result = (EstimationResult)point });
                arrivals.Estimated(model.DataVersion, view.Version);
                if (!bootstraps)
                    return;
            }

            if (await Bootstrap(model, view, job, sample, cancellation) is { } complete)
                await Publish(model, view, settled: true, outcome with { Result = complete });
        }
        catch (Exception error) when (!JobRunner.IsPassing(error))
        {
            var reason = JobRunner.Explain(error);
            Telemetry.Failed(Telemetry.Work.Model);
            log.ModelFailed(panel, name, view.Version, reason);
            await Publish(model, view, settled: true, outcome with { Error = reason });
        }
    }

    /// <returns>Null if newer data or a new definition came first.</returns>
    private async Task<EstimationResult?> Bootstrap(ModelRow model, PanelView view, Job job, Panel sample, CancellationToken cancellation)
    {
        using var superseded = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<Result>? run = null;
        try
        {
            while (run is not { IsCompleted: true })
            {
                var next = changed.Next;
                if (await models.Find(panel, name) is not { } now || (now.Id, now.Revision, now.PanelVersion) != (model.Id, model.Revision, view.Version))
                    return null;
                run ??= _runner.Run(job, sample, null, null, superseded.Token);
                await Signal.Await(Task.WhenAny(run, next), cancellation);
            }

            return (EstimationResult)await run;
        }
        finally
        {
            await superseded.CancelAsync();
            run?.Ignore();
        }
    }

    private async Task Publish(ModelRow model, PanelView view, bool settled, ModelOutcome outcome)
    {
        if (await models.Publish(model, view.Version, settled, StoredForm.Write(outcome)))
            published.Raise();
    }
}
