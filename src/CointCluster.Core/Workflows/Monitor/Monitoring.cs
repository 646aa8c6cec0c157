using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Calibrates a relation, and watches the periods after that. A tracked model draws the threshold once, and watches at each version.</summary>
internal sealed class Monitoring
{
    private readonly MonitorRequest _request;
    private readonly MonitorPlan _plan;
    private readonly FittedRelation _relation;
    private readonly PanelSample _calibration;
    private readonly OneStepModel _model;

    /// <inheritdoc cref="MonitorRequest(Panel, MonitorOptions, int)"/>
    public Monitoring(Panel panel, MonitorOptions options, int watched = 0)
    {
        var request = new MonitorRequest(panel, options, watched);
        var shape = request.Calibration.Sample.Shape;
        var automatic = EstimationOptions.AutomaticDraws(shape with { Periods = shape.Periods + options.Plan.MonitorPeriods });
        _request = request;
        _plan = options.Plan with { Draws = options.Plan.Draws ?? Math.Max(Math.Max(automatic, Bootstrap.FewDraws), options.Plan.FewestDraws) };
        _relation = FittedRelation.ByLeastSquares(request.Calibration, options.Trend.Terms());
        _calibration = OneStepModel.ErrorsOf(_relation, request.Calibration.Sample);
        _model = OneStepModel.Choose(_calibration, _relation.TrendTerms, options.Lags);
    }

    /// <summary>The periods and units on which the threshold depends; null while some unit is awaited for them.</summary>
    public Panel? Calibration => _request.IsCalibrated ? _request.Calibration : null;

    public MonitorResult Run(RunContext context)
    {
        var panel = _request.Calibration;
        var alarm = Watch(_request.IsCalibrated ? Calibrate(context) : null);
        return new MonitorResult
        {
            Model = panel.Labels.Formula,
            Sample = Testing.SampleOf(panel),
            Settings = _request.Options with { Plan = _plan, Lags = _model.Lags.Max(), Threads = null },
            Deterministic = panel.Labels.Dummies,
            Alarm = alarm,
            Warnings = [.. panel.Origin.Warnings, .. alarm.Warnings],
        };
    }

    /// <summary>Watches the latest periods under the threshold of an earlier alarm, which had the same <see cref="Calibration"/>.</summary>
    public Alarm Watch(Alarm earlier) =>
        Watch(earlier is { Threshold: { } threshold, SharedWeight: { } weight } ? new AlarmRule(threshold, weight) : null);

    private AlarmRule Calibrate(RunContext context)
    {
        var options = _request.Options;
        var bootstrap = new Bootstrap(_calibration, new DrawSettings(options.Seed), _plan.Draws ?? 0, context.On(options.Threads));
        var horizon = _plan.MonitorPeriods;
        var draws = bootstrap.Keep(new StableRelation(_model, horizon), new AlarmStatistic(_model, _calibration.Shape.Periods, horizon));
        ModelOptions.Require(10 * bootstrap.Failures.Count < _plan.Draws, $"Too many of the threshold's draws failed. {bootstrap.Failures.FirstReason}");
        return AlarmRule.Of(draws, _plan.FalseAlarms);
    }

    /// <param name="calibrated">Null if the calibration is not complete.</param>
    private Alarm Watch(AlarmRule? calibrated)
    {
        var alarm = new Alarm { Status = MonitorStatus.Waiting, Plan = _plan, Awaiting = _request.Awaiting, Warnings = _request.Warnings };
        if (calibrated is not var (threshold, weight))
            return alarm;

        var panel = _request.Watched;
        var start = _calibration.Shape.Periods;
        var errors = OneStepModel.ErrorsOf(_relation, panel.Sample);
        var statistics = new MonitorStatistics(_model, start, _plan.MonitorPeriods);
        statistics.Measure(errors);
        List<AlarmPoint> path =
            [.. panel.Header.Periods[start..].Select((period, t) => new AlarmPoint(period, statistics.Own(t), weight * statistics.Shared(t)))];
        alarm = alarm with
        {
            Status = path.Count < _plan.MonitorPeriods ? MonitorStatus.Watching : MonitorStatus.Ended,
            Threshold = threshold,
            SharedWeight = weight,
            Path = path,
            Warnings = [.. alarm.Warnings, .. Unseen(panel, start)],
        };

        var first = path.FindIndex(point => point.Statistic > threshold);
        if (first < 0)
            return alarm;
        var shared = path[first].Shared > threshold;
        var drivers = Drivers(statistics.Ratios(errors, first, shared), shared);
        return alarm with { Period = path[first].Period, Shared = shared, Units = [.. drivers.Select(unit => panel.Units[unit])] };
    }

    /// <summary>A one-step error takes some consecutive periods. Where there is none, no alarm is no news.</summary>
    private IEnumerable<string> Unseen(Panel panel, int start)
    {
        var shape = panel.Sample.Shape;
        var watched = shape.Periods - start;
        int Errors(int unit) => shape.RunsOf(unit).Sum(run => Math.Max(run.End - Math.Max(run.Start + _model.Lags[unit] + 1, start), 0));
        var sparse = new Exclusion([.. panel.Units.Where((_, unit) => 2 * Errors(unit) < watched)], shape.Units);
        if (sparse.Units.Count > 0)
            yield return $"Most of the watched periods say nothing of {sparse.Place}, for want of consecutive data. A break there may go unseen.";
    }

    /// <summary>The units whose whole errors lean the break's way. Unless it is shared, their cleared errors must also stand out among all units.</summary>
    /// <remarks>A break in some units moves the mean, and so the cleared errors of the others too. If no unit qualifies, the likeliest is named.</remarks>
    private static IEnumerable<int> Drivers((double Whole, double Cleared)[] ratios, bool shared)
    {
        const double Size = 0.05;
        var leaning = Tails.NormalCritical(1 - (2 * Size));
        var outstanding = Tails.NormalCritical(1 - (Size / ratios.Length));
        var sharedWay = Math.Sign(ratios.Sum(ratio => ratio.Whole));
        double Evidence((double Whole, double Cleared) ratio) => shared
            ? sharedWay * ratio.Whole / leaning
            : Math.Min(Math.Sign(ratio.Cleared) * ratio.Whole / leaning, Math.Abs(ratio.Cleared) / outstanding);
        var evidence = Array.ConvertAll(ratios, Evidence);
        return Enumerable.Range(0, ratios.Length).OrderByDescending(unit => evidence[unit]).TakeWhile((unit, place) => place == 0 || evidence[unit] > 1);
    }
}
