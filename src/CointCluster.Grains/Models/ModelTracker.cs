using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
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
/// <remarks>At most one bootstrap runs beside that. When it ends, the next begins on the version that is then the latest.</remarks>
internal sealed class ModelTracker
{
    /// <summary>A model that kills each silo it runs on must not be taken up for ever.</summary>
    private const int MostStartsWithoutEnd = 10;

    /// <summary>The attempts at work that runs out of memory. The last has the silo to itself.</summary>
    private const int MostShortages = 3;

    private readonly ModelKey _key;
    private readonly ModelStore _models;
    private readonly IGrainContext _grain;
    private readonly ILogger _log;
    private readonly IPanelGrain _panel;
    private readonly SampleReader _samples;
    private readonly JobRunner _runner;
    private readonly ModelPublisher _publisher;
    private readonly Signal _changed = new();
    private volatile string? _cause;
    private volatile IDisposable? _kept;
    private ModelBootstrap? _bootstrap;
    private (long Version, ModelOutcome Outcome)? _latest;
    private (long Revision, long Count) _starts;
    private int _pointShortages, _drawShortages;

    public ModelTracker(ModelKey key, ModelStore models, IGrainContext grain, ILogger log)
    {
        (_key, _models, _grain, _log) = (key, models, grain, log);
        _panel = grain.ActivationServices.GetRequiredService<IGrainFactory>().GetGrain<IPanelGrain>(key.Panel);
        _samples = new SampleReader(key.Panel, grain.ActivationServices);
        _runner = new JobRunner(grain, ChunkPool.Tracked);
        _publisher = new ModelPublisher(key, models, _panel, log);
    }

    /// <summary>Has the tracker look at the panel at once, if it is only waiting for its bootstrap.</summary>
    public void NoteChange(string? cause)
    {
        _cause = cause;
        _changed.Raise();
    }

    /// <summary>Gives back the model's room in the silo's memory.</summary>
    public void End() => _kept?.Dispose();

    /// <summary>Works until the model is up to date or gone, through any outage.</summary>
    public async Task Run(CancellationToken cancellation)
    {
        var backoff = new Backoff();
        try
        {
            while (!cancellation.IsCancellationRequested)
            {
                try
                {
                    if (!await Step(backoff, cancellation))
                        return;
                }
                catch (Exception error) when (!cancellation.IsCancellationRequested)
                {
                    Telemetry.Retried(Telemetry.Work.Model);
                    _log.ModelInterrupted(_key.Panel, _key.Name, error.Message);
                    await backoff.Pause(cancellation);
                }
            }
        }
        finally
        {
            DropBootstrap();
            if (cancellation.IsCancellationRequested)
                End();
        }
    }

    /// <summary>Whether an error is worth another attempt. One for lack of memory counts against its limit.</summary>
    private static bool MayPass(Exception error, ref int shortages) =>
        JobRunner.IsPassing(error) || (MemoryBudget.RanOut(error) && ++shortages < MostShortages);

    /// <returns>False if nothing is left to do.</returns>
    private async Task<bool> Step(Backoff backoff, CancellationToken cancellation)
    {
        var next = _changed.Next;
        if (await Find() is not { } model)
            return false;
        if (_bootstrap?.Model.Revision != model.Revision)
            DropBootstrap();

        if (_bootstrap is { Result.IsCompleted: true } ended)
        {
            _bootstrap = null;
            await Conclude(ended, model, cancellation);
            backoff.Reset();
        }
        else if (model.DataVersion < model.PanelVersion || (model.Settled == 0 && _bootstrap is null))
        {
            await Update(model, cancellation);
            if (model.DataVersion < model.PanelVersion)
                backoff.Reset();
        }
        else if (_bootstrap is { } running)
        {
            await Signal.Await(Task.WhenAny(running.Result, next), cancellation);
        }
        else
        {
            return false;
        }

        return true;
    }

    private async Task<ModelRow?> Find() => await _models.Find(_key.Panel, _key.Name) is { } model && model.Id == _key.Id ? model : null;

    private void DropBootstrap()
    {
        _bootstrap?.Drop();
        _bootstrap = null;
    }

    private async Task Update(ModelRow model, CancellationToken cancellation)
    {
        using var culture = new InvariantScope();
        using var span = _grain.SpanOn("update", _cause)?.SetTag("cointcluster.panel", _key.Panel).SetTag("cointcluster.model", _key.Name);
        var definition = StoredForm.ReadDefinition(model.Definition);
        var monitor = definition.Monitor is { } plan ? new ModelMonitor(definition, plan, (await _publisher.Last(model))?.Watched) : null;
        var outcome = new ModelOutcome(definition.Formula, null, null, [], monitor?.Standing);
        var version = model.PanelVersion;
        if (_starts.Revision != model.Revision)
            _starts = (model.Revision, await _models.Start(model));
        if (_starts.Count > MostStartsWithoutEnd)
        {
            var reason = $"Its silo stopped {MostStartsWithoutEnd} times before it came to an end. Check the silos' logs and memory, and then track it again.";
            await _publisher.Fail(model, new Publication(version, Progress.Barred), outcome, reason, cancellation);
            return;
        }

        try
        {
            var columns = ObservationTable.HeaderNames(FormulaParser.Parse(definition.Formula, definition.Data).Columns, definition.Data);
            var pinned = await Pin(columns, cancellation);
            if (pinned.Id != model.Panel)
                return;
            version = pinned.Outline.Version;
            var cells = (long)pinned.Outline.Units.Length * pinned.Outline.Periods.Length * pinned.Pin.Variables.Length;
            using var room = await (_pointShortages == MostShortages - 1 ? MemoryBudget.Alone(cancellation) : MemoryBudget.ForEstimate(cells, cancellation));
            try
            {
                if (monitor is not null)
                {
                    Task<Result> Run(Job job, Panel panel) => _runner.RunApart(job, panel, cancellation);
                    outcome = outcome with { Watched = await monitor.Watch(version, () => _samples.ReadAll(pinned, definition, cancellation), Run) };
                }

                var sample = await Cores.Run(() => _samples.Read(pinned, definition, cancellation));
                outcome = outcome with { Awaiting = sample.Awaited };
                await Estimate(model, version, new EstimationJob(sample.Panel.Header, definition.Options), sample, outcome, cancellation);
            }
            finally
            {
                await KeepIfRoom(cells);
            }
        }
        catch (Exception error) when (!MayPass(error, ref _pointShortages))
        {
            var now = await Find() is { } found && found.Revision == model.Revision ? found : model;
            await _publisher.Fail(now, new Publication(version, Progress.Failed), outcome, JobRunner.Explain(error), cancellation);
        }

        _pointShortages = 0;
    }

    private async Task<PinnedPanel> Pin(string[] columns, CancellationToken cancellation)
    {
        var request = Guid.NewGuid();
        while (true)
        {
            if (await _panel.Pin(_key.Id, request, columns).WaitAsync(cancellation) is { } pinned)
                return pinned.Value;
        }
    }

    private async Task KeepIfRoom(long cells)
    {
        _kept?.Dispose();
        _kept = MemoryBudget.TryKeep(cells);
        if (_kept is null)
            await _samples.Shed();
    }

    private async Task Estimate(ModelRow model, long version, EstimationJob job, TrackedSample sample, ModelOutcome outcome, CancellationToken cancellation)
    {
        _latest = (version, outcome);
        if (model.DataVersion < version)
        {
            var repeats = sample.Digest == model.Sample;
            var bootstraps = job.Draws(sample.Panel) > 0;
            var progress = (repeats ? model.Settled != 0 : !bootstraps) ? Progress.Complete : Progress.PointEstimate;
            var pointJob = bootstraps ? job with { Options = job.Options with { Bootstrap = 0 } } : job;
            var point = repeats ? null : await _runner.Run(pointJob, sample.Panel, prepared => sample.BlocksOf(prepared, cancellation), cancellation);
            var publication = new Publication(version, progress, sample.Digest, repeats);
            await _publisher.Publish(model, publication, outcome with { Result = (EstimationResult?)point }, cancellation);
            if (progress == Progress.Complete)
                return;
        }

        if (_bootstrap is not null || await Find() is not { Settled: 0 } now || (now.Revision, now.DataVersion) != (model.Revision, version))
            return;
        var panel = await Cores.Run(() => new Panel(sample.Panel.Header, sample.Panel.Sample.Values));
        _bootstrap = new ModelBootstrap(now with { Sample = sample.Digest }, outcome, dropped => Draw(job, panel, dropped));
    }

    private async Task<EstimationResult> Draw(Job job, Panel panel, CancellationToken cancellation)
    {
        using var room = _drawShortages == MostShortages - 1 ? await MemoryBudget.Alone(cancellation) : await MemoryBudget.ForDraws(panel, cancellation);
        return (EstimationResult)await _runner.RunApart(job, panel, cancellation);
    }

    /// <summary>The result is the model's latest if its sample still is. Otherwise it takes the place of its own point estimate.</summary>
    private async Task Conclude(ModelBootstrap bootstrap, ModelRow now, CancellationToken cancellation)
    {
        var then = bootstrap.Model;
        var isCurrent = now.Settled == 0 && _latest?.Version == now.DataVersion && (now.Sample == then.Sample || now.Sequence == then.Sequence);
        var outcome = isCurrent && _latest is { } latest ? latest.Outcome : bootstrap.Outcome;
        try
        {
            outcome = outcome with { Result = await bootstrap.Result };
            await (isCurrent
                ? _publisher.Publish(now, new Publication(now.DataVersion, Progress.Complete, then.Sample), outcome, cancellation)
                : _publisher.Complete(then, outcome, cancellation));
        }
        catch (Exception error) when (!MayPass(error, ref _drawShortages))
        {
            if (isCurrent)
                await _publisher.Fail(now, new Publication(now.DataVersion, Progress.Failed), outcome, JobRunner.Explain(error), cancellation);
            else
                _publisher.Report(then.DataVersion, JobRunner.Explain(error));
        }

        _drawShortages = 0;
    }
}
