using System.Diagnostics.Metrics;
using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Grains;
using CointCluster.Storage;
using Microsoft.Extensions.Hosting;

namespace CointCluster.Silo.Monitoring;

/// <summary>Gauges of the whole cluster, read from the store. Every silo gives the same values, so they outlast any one silo or grain.</summary>
internal sealed class StoreGauges : BackgroundService
{
    /// <summary>Bounds the labels. Models that are behind come first.</summary>
    private const int MostModels = 500;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5), Patience = TimeSpan.FromSeconds(2);

    private readonly Store _store;
    private readonly Lock _gate = new();
    private volatile Dictionary<string, Model> _models = [];
    private volatile List<JobRow> _jobs = [];
    private Task _reading = Task.CompletedTask;

    public StoreGauges(Store store, IClusterMembershipService membership)
    {
        _store = store;
        void OfModels(string name, string description, Func<Model, double?> figure) => Telemetry.Meter.CreateObservableGauge(
            $"cointcluster.model.{name}",
            () =>
                from model in _models.Values
                let value = figure(model)
                where value is not null
                select new Measurement<double>(value ?? 0, new("panel", model.Row.Panel), new("model", model.Row.Name)),
            description: description);
        OfModels(
            "versions_behind", "Versions of its panel that a model's latest result has not seen.", model => model.Row.PanelVersion - model.Row.DataVersion);
        OfModels("data_version", "The version that it has seen.", model => model.Row.DataVersion);
        OfModels("failing", "1 if that result is an error.", model => model.Failing ? 1 : 0);
        OfModels("slope", "The first regressor's slope over all units.", model => model.Slope);
        OfModels("homogeneity_p_value", "The bootstrap's, if there is one.", model => model.Homogeneity);
        Telemetry.Meter.CreateObservableGauge(
            "cointcluster.queue.depth",
            () => new[] { JobStatus.Queued, JobStatus.Running }
                .Select(Wording.Lower)
                .Select(status => new Measurement<int>(_jobs.Count(job => job.Status == status), [new("status", status)])),
            description: "Open jobs.");
        Telemetry.Meter.CreateObservableGauge(
            "cointcluster.silos",
            () => membership.CurrentSnapshot.Members.Values.Count(member => member.Status == SiloStatus.Active),
            description: "Active silos, as this one sees them.");
    }

    /// <summary>Reads the store. If that is slow or fails, the last values stand.</summary>
    public Task Refresh()
    {
        lock (_gate)
            return Task.WhenAny(_reading = _reading.IsCompleted ? Task.Run(Read) : _reading, Task.Delay(Patience));
    }

    /// <summary>A scrape refreshes the gauges itself; an exporter cannot.</summary>
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        while (TelemetryExport.Sends("METRICS") && await timer.WaitForNextTickAsync(stoppingToken))
            await Refresh();
    }

    private async Task Read()
    {
        try
        {
            Dictionary<string, Model> models = [];
            foreach (var row in await _store.Models.Standings(MostModels))
            {
                if (_models.TryGetValue(row.Id, out var known) && known.Row.Sequence == row.Sequence)
                {
                    models[row.Id] = known with { Row = row };
                    continue;
                }

                var outcome = await _store.Models.Results(row.Id, row.Sequence - 1, 1) is [var latest]
                    ? StoredForm.ReadOutcome(latest.Content, latest.Original)
                    : null;
                models[row.Id] = new Model(row, outcome?.Error is not null, outcome?.Result?.Headline?.Estimate, outcome?.Result?.HomogeneityPValue);
            }

            (_models, _jobs) = (models, await _store.Jobs.Open());
        }
        catch (Exception error) when (JobRunner.IsPassing(error))
        {
            // /readyz tells of the outage.
        }
    }

    private sealed record Model(ModelStanding Row, bool Failing, double? Slope, double? Homogeneity);
}
