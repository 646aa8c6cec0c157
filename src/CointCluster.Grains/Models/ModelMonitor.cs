using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using CointCluster.Core.Workflows;
using CointCluster.Data.Periods;

namespace CointCluster.Grains.Models;

/// <summary>Carries a monitored model's alarm from one version to the next. All that it remembers is in the model's last stored result.</summary>
/// <param name="model">The definition.</param>
internal sealed class ModelMonitor(TrackedModel model, MonitorPlan plan, TrackedAlarm? last)
{
    private readonly MonitorOptions _options = model.MonitorOptionsFor(plan);

    private string Subject => field ??= new Digest().Add(model.Formula).Add(model.Data).Add(_options with { Threads = null }).ToString();

    /// <summary>The alarm before the new version is looked at.</summary>
    public TrackedAlarm Standing =>
        last?.Subject == Subject ? last : new TrackedAlarm(new Alarm { Status = MonitorStatus.Waiting, Plan = plan }, Subject, "");

    /// <summary>If the version cannot be monitored, the alarm stands as it was, and says why.</summary>
    /// <param name="read">Gives every observation of that version.</param>
    /// <param name="run">Runs a job across the silos.</param>
    public async Task<TrackedAlarm> Watch(long version, Func<Panel> read, Func<Job, Panel, Task<Result>> run)
    {
        try
        {
            var (panel, job, monitoring, calibration) = await Cores.Run(() => Prepare(read));
            var calibrated = Standing.Calibration == calibration ? Standing.Alarm : ((MonitorResult)await run(job, panel)).Alarm;
            var alarm = await Cores.Run(() => monitoring.Watch(calibrated));
            return new TrackedAlarm(alarm with { Withdrawn = Withdrawn(alarm, version) }, Subject, alarm.Threshold is null ? "" : calibration);
        }
        catch (InvalidInputException error)
        {
            return Standing with { Alarm = Standing.Alarm with { Warnings = [$"Version {version} could not be monitored. {error.Message}"] } };
        }
    }

    private (Panel, MonitorJob, Monitoring, string Calibration) Prepare(Func<Panel> read)
    {
        using var culture = new InvariantScope();
        var panel = read();
        var job = MonitorJobs.For(panel.Header, _options);
        var monitoring = new Monitoring(panel, job.Options, Standing.Alarm.Path.Count);
        if (monitoring.Calibration is not { } calibration)
            return (panel, job, monitoring, "");
        var digest = new Digest().Add(job.Options with { Threads = null }).Add(calibration.Labels).AddNumbers(calibration.Sample.Values);

        // Stored digests end in the fact that the calibration was complete.
        return (panel, job, monitoring, digest.Add(true).ToString());
    }

    private IReadOnlyList<WithdrawnAlarm> Withdrawn(Alarm now, long version) =>
        Standing.Alarm is { Period: { } period } before && period != now.Period
            ? [.. before.Withdrawn, new WithdrawnAlarm(period, before.Units, version)]
            : Standing.Alarm.Withdrawn;
}
