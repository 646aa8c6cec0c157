using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>A panel cut into a calibration and the periods that can be watched. It refuses whatever can be refused before any work.</summary>
/// <remarks>Nothing after the calibration bears on the choice of units, so later data change neither the threshold nor an earlier statistic.</remarks>
internal sealed class MonitorRequest
{
    /// <summary>A few early reporters must get this many times further ahead than a majority to leave a unit behind.</summary>
    private const int MinorityFactor = 3;

    private readonly List<string> _warnings = [];

    /// <param name="watched">How many periods have been watched already. A unit that was overdue and is catching up does not take those back.</param>
    public MonitorRequest(Panel panel, MonitorOptions options, int watched = 0)
    {
        options.Validate();
        ModelOptions.Require(
            panel.Labels is { Responses.Length: 1, Equation: null }, "`monitor` watches one relation. Give a formula like \"y ~ x\", without `--system`.");
        var plan = options.Plan;
        var calibration = 1 + Array.IndexOf(panel.Header.Periods, plan.CalibrateTo);
        ModelOptions.Require(
            calibration > 0,
            $"`--calibrate-to` is {plan.CalibrateTo}, and the data run from {panel.Periods[0]} to {panel.Periods[^1]}. Give one of those, or await more.");

        Options = options;
        var whole = new PanelTransforms(options.Seasonal).Apply(panel);
        var units = Admit(whole, calibration);
        var first = units.Min(unit => whole.Sample.Shape.RunsOf(unit)[0].Start);
        Limits.CheckPanel(units.Count, (long)calibration - first + plan.MonitorPeriods, 1, whole.Sample.Shape.Width);
        Calibration = PanelParts.Of(whole, units, new Stretch(first, calibration));
        Calibration.Sample.BlankGaps();

        var horizon = calibration + plan.MonitorPeriods;
        var (reported, awaited) = Reported(whole, units);
        reported = Math.Max(reported, watched == 0 ? 0 : Math.Min(calibration + watched, whole.Periods.Count));
        IsCalibrated = reported >= calibration;
        Awaiting = reported < horizon ? awaited : [];
        Watched = WithoutUnknownDummies(PanelParts.Of(whole, units, new Stretch(first, Math.Clamp(reported, calibration, horizon))));
        if (reported > horizon)
        {
            _warnings.Add(
                $"The horizon ended in {whole.Periods[horizon - 1]}, and later periods are not watched. To go on, give a later `--calibrate-to`.");
        }
    }

    public MonitorOptions Options { get; }

    /// <summary>The monitored units, up to the last period of the calibration.</summary>
    public Panel Calibration { get; }

    /// <summary>The monitored units, up to the last period of the horizon for which no unit is awaited.</summary>
    public Panel Watched { get; }

    /// <summary>Whether no unit is awaited for a period of the calibration.</summary>
    public bool IsCalibrated { get; }

    public string[] Awaiting { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The units that have enough of the calibration, and have not stopped by its end.</summary>
    private List<int> Admit(Panel panel, int calibration)
    {
        var all = Enumerable.Range(0, panel.Units.Count).ToList();
        var shape = PanelParts.Of(panel, all, new Stretch(0, calibration)).Sample.Shape;
        var terms = Options.Trend.Terms() + 1;
        var lags = Options.Lags ?? 0;
        var needed = OneStepModel.FewestPeriods(terms, shape.Regressors, shape.Dummies, lags);
        var longEnough = all.FindAll(unit => OneStepModel.Carries(shape, unit, terms, lags));
        var admitted = longEnough.FindAll(unit => shape.RunsOf(unit)[^1].End + (long)Options.Patience >= calibration);
        ModelOptions.Require(
            admitted.Count > 0,
            $"The calibration takes {needed:N0} consecutive periods with this model, and no unit has them up to {Options.Plan.CalibrateTo}. " +
            "Give a later `--calibrate-to`, or a smaller model.");

        void Leave(IEnumerable<int> units, string why)
        {
            if (new Exclusion([.. units.Select(unit => panel.Units[unit])], all.Count) is { Units.Count: > 0 } left)
                _warnings.Add($"Not monitored: {left.Place}, {why}.");
        }

        Leave(all.Except(longEnough), $"with too few periods up to {Options.Plan.CalibrateTo} for a calibration, which takes {needed:N0}");
        Leave(longEnough.Except(admitted), $"with no data in the last periods up to {Options.Plan.CalibrateTo}");
        return admitted;
    }

    /// <summary>How many periods all units have reported, but for those that are overdue; and the units that hold the next one back.</summary>
    private (int Periods, string[] Awaited) Reported(Panel panel, List<int> units)
    {
        int End(int unit) => panel.Sample.Shape.RunsOf(unit)[^1].End;
        var ends = units.Select(End).Order().ToList();
        var due = Math.Max(ends[ends.Count / 2] - (long)Options.Patience, ends[^1] - ((long)MinorityFactor * Options.Patience));
        var reported = ends.First(end => end >= due);
        return (reported, reported == ends[^1] ? [] : [.. units.Where(unit => End(unit) == reported).Select(unit => panel.Units[unit])]);
    }

    /// <summary>A dummy that does not move in the calibration has no coefficient, so the periods in which it then moves cannot be judged.</summary>
    private Panel WithoutUnknownDummies(Panel watched)
    {
        var shape = watched.Sample.Shape;
        var values = watched.Sample.Values;
        var calibration = Calibration.Periods.Count;
        List<(string Dummy, string Unit, int Period)> passed = [];
        for (var unit = 0; unit < shape.Units; unit++)
        {
            var data = watched.Sample.Unit(unit);
            for (var j = shape.Width - shape.Dummies; j < shape.Width; j++)
            {
                var known = Coverage.CompleteRows(Calibration.Sample.Unit(unit).Column(j)).Span(0);
                for (var t = known.ContainsAnyExcept(known[0]) ? shape.Periods : calibration; t < shape.Periods; t++)
                {
                    if (data[t, j] == known[0] || double.IsNaN(data[t, j]))
                        continue;
                    data[t, shape.Regressors] = double.NaN;
                    passed.Add((watched.Labels.Variables[j], watched.Units[unit], t));
                }
            }
        }

        _warnings.AddRange(
            from dummy in passed.GroupBy(cell => cell.Dummy)
            let units = new Exclusion([.. dummy.Select(cell => cell.Unit).Distinct()], shape.Units)
            let periods = dummy.Select(cell => cell.Period).Distinct().Order().Select(t => watched.Periods[t])
            select $"'{dummy.Key}' does not move in the calibration of {units.Place}, so its effect is unknown. " +
                $"The periods in which it does are passed over there: {Wording.List(periods, 4)}.");
        var panel = new Panel(watched.Header, values);
        panel.Sample.BlankGaps();
        return panel;
    }
}
