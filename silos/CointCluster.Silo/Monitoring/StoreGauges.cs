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
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5), Patience = TimeSpan.FromSeconds(2);

    private readonly Store _store;
    private readonly Lock _gate = new();
    private readonly ModelGauges _gauges = new();
    private volatile Dictionary<string, ModelReading> _models = [];
    private volatile List<JobRow> _jobs = [];
    private Task _reading = Task.CompletedTask;

    public StoreGauges(Store store, IClusterMembershipService membership)
    {
        _store = store;
        Telemetry.Meter.CreateObservableGauge(
            "cointcluster.queue.depth",
            () => new[] { JobStatus.Queued, JobStatus.Running }
                .Select(status => status.Name())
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

    public override void Dispose()
    {
        _gauges.Dispose();
        base.Dispose();
    }

    /// <summary>Refreshes the gauges for an exporter, which cannot do that itself as a scrape does.</summary>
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
            Dictionary<string, ModelReading> models = [];
            foreach (var row in await _store.Models.Standings(ModelGauges.MostModels))
            {
                var isKnown = _models.GetValueOrDefault(row.Id) is { } known && (known.Row.Sequence, known.Row.Inference) == (row.Sequence, row.Inference);
                models[row.Id] = isKnown ? _models[row.Id] with { Row = row } : await Read(row);
            }

            _models = models;
            _gauges.Show([.. models.Values]);
            _jobs = await _store.Jobs.Open();
        }
        catch (Exception error) when (error is System.Data.Common.DbException || JobRunner.IsPassing(error))
        {
            // /readyz tells of the outage.
        }
    }

    private async Task<ModelReading> Read(ModelStanding model)
    {
        async Task<(ModelOutcome? Outcome, InferenceReading? Inference)> At(long sequence)
        {
            if (sequence == 0 || await _store.Models.Results(model.Id, sequence - 1, 1) is not [var row])
                return default;
            var outcome = StoredForm.ReadOutcome(row.Content, row.Original);
            if (row.Settled == 0 || model.DataVersion == 0 || outcome is not { Error: null, Result: { } result })
                return (outcome, null);
            return (outcome, new InferenceReading(row.DataVersion, result.HomogeneityPValue, result.Tests.Any(test => test.BootstrapPValue is not null)));
        }

        var (latest, inference) = await At(model.Sequence);
        inference ??= (await At(model.Inference)).Inference;
        return new ModelReading(model, latest?.Error is not null, latest?.Result?.Headline?.Estimate, inference, AlarmReading.Of(latest?.Watched?.Alarm));
    }
}
