using CointCluster.Core.Numerics;
using CointCluster.Studies;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Tests.Tests;

public class BreakTests
{
    private static readonly MonitorOptions Watch = new(new MonitorPlan("50", 20) { Draws = 79 }) { Threads = 1 };

    private static readonly FactorDesign Stable = new("plain", 8, 70);

    private static readonly PanelBreak Break = new(Shift.Shared, Before: 55);

    private static Panel Broken => Break.Apply(Stable.Generate(2));

    [Fact]
    public void The_sup_wald_statistic_is_the_largest_sum_of_textbook_wald_statistics() => Gen.Select(Gen.Int[0, 999], Gen.Int[0, 2], Gen.Bool).ForAll(6, c =>
    {
        var (seed, lags, trend) = c;
        var panel = new FactorDesign("drifting", 3, 50) { Regressors = 2 }.Generate(seed + 1);
        var rows = 49 - lags;
        var shortest = (int)Math.Ceiling(0.15 * rows);
        var options = new TestOptions(TestKind.Break) { Tests = ["sup-wald", "sup-wald-constants"], Lags = lags, Drift = trend, Bootstrap = 0 };
        foreach (var (test, shifts) in panel.Test(options).Tests.Zip([3, 1]))
        {
            var (sum, last) = Enumerable.Range(lags + shortest, rows - (2 * shortest) + 1)
                .Max(last => (Enumerable.Range(0, 3).Sum(unit => Wald(panel.Sample.Unit(unit), lags, trend, last, shifts)), last));
            Expect.Near(sum, test.RawStatistic, 1e-8);
            Assert.Equal(panel.Periods[last], test.BreakAfter);
        }
    });

    [Fact]
    public void A_break_in_the_slopes_is_dated_and_measured()
    {
        var panel = new PanelBreak(Shift.Slopes, Before: 150).Apply(new FactorDesign("plain", Periods: 300).Generate(1));
        var result = panel.Test(new TestOptions(TestKind.Break) { Tests = ["sup-wald"], Bootstrap = 19 });
        Assert.InRange(Array.IndexOf(panel.Header.Periods, result.Tests[0].BreakAfter), 130, 170);
        Assert.Equal(0.05, result.Tests[0].BootstrapPValue);
        Expect.Near(1, result.Regimes[0].Before, 0.05);
        Expect.Near(1.25, result.Regimes[0].After, 0.05);
    }

    [Fact]
    public void Later_periods_change_neither_the_threshold_nor_an_earlier_statistic() => Gen.Select(Gen.Int[0, 999], Gen.Int[50, 69]).ForAll(5, c =>
    {
        var panel = Break.Apply((Stable with { Missing = MissingPattern.Staggered }).Generate(c.Item1 + 1));
        var whole = panel.Monitor(Watch).Alarm;
        var early = PanelParts.Of(panel, [.. Enumerable.Range(0, 8)], new Stretch(0, c.Item2)).Monitor(Watch).Alarm;
        Assert.Equal(whole.Threshold, early.Threshold);
        Assert.Equal(whole.Path.Take(c.Item2 - 50), early.Path);
        Assert.Equal((MonitorStatus.Ended, MonitorStatus.Watching), (whole.Status, early.Status));
    });

    [Fact]
    public void The_alarm_does_not_depend_on_scales_levels_slopes_or_threads()
    {
        var panel = Break.Apply(Stable.Generate(4));
        var moved = Changed(panel, (unit, data, t) => data[t, 1] = ((unit + 1) * 1e3 * data[t, 1]) + 1e6 - (7 * data[t, 0]));
        var (expected, actual) = (panel.Monitor(Watch).Alarm, moved.Monitor(Watch with { Threads = 2 }).Alarm);
        Assert.True(expected.Raised);
        Assert.Equal(expected.Period, actual.Period);
        Assert.Equal(expected.Units, actual.Units);
        Expect.Near(expected.Threshold ?? 0, actual.Threshold, 1e-8);
        Assert.All(expected.Path.Zip(actual.Path), pair => Expect.Near(pair.First.Statistic, pair.Second.Statistic, 1e-8));
    }

    [Fact]
    public void One_wild_value_is_no_break_and_a_lasting_one_is()
    {
        var panel = Stable.Generate(2);
        Assert.False(Changed(panel, (unit, data, t) => data[t, 1] += unit == 2 && t == 60 ? 1e6 : 0).Monitor(Watch).Alarm.Raised);
        var alarm = Changed(panel, (unit, data, t) => data[t, 1] += unit == 2 && t >= 55 ? 1e6 : 0).Monitor(Watch).Alarm;
        Assert.Equal(panel.Units[2], alarm.Units[0]);
    }

    [Theory]
    [InlineData(0, 1e3)]
    [InlineData(0, 1e6)]
    [InlineData(1, 1e6)]
    public void A_vast_break_is_found_however_far_it_takes_the_regressors(int variable, double shift)
    {
        var panel = Changed(Stable.Generate(2), (_, data, t) => data[t, variable] += t >= 62 ? shift : 0);
        Assert.True(panel.Monitor(new MonitorOptions(new MonitorPlan("25", 45) { Draws = 79 }) { Trend = Trend.Linear }).Alarm.Raised);
    }

    [Fact]
    public void A_unit_that_gives_no_errors_is_named_and_one_that_catches_up_takes_no_period_back()
    {
        var panel = Changed(Broken, (unit, data, t) => data[t, 1] = unit == 0 && t >= 50 && (t % 2 == 0 || t > 66) ? double.NaN : data[t, 1]);
        Expect.Parts(string.Join(' ', panel.Monitor(Watch).Warnings), $"say nothing of unit {panel.Units[0]}");
        Assert.Equal(66, new Workflows.MonitorRequest(panel, Watch).Watched.Periods.Count);
        Assert.Equal(69, new Workflows.MonitorRequest(panel, Watch, watched: 19).Watched.Periods.Count);
    }

    [Theory]
    [InlineData(66, 4, 16, true)]
    [InlineData(65, 4, 20, false)]
    [InlineData(69, 0, 20, false)]
    [InlineData(49, 30, 0, true)]
    public void A_late_unit_is_awaited_until_it_is_overdue(int reported, int patience, int watched, bool awaited)
    {
        var panel = Changed(Broken, (unit, data, t) => data[t, 1] = unit == 0 && t >= reported ? double.NaN : data[t, 1]);
        var alarm = panel.Monitor(Watch with { Patience = patience }).Alarm;
        Assert.Equal(watched, alarm.Path.Count);
        Assert.Equal(awaited ? [panel.Units[0]] : [], alarm.Awaiting);
        Assert.Equal(reported < 50, alarm.Status == MonitorStatus.Waiting);
    }

    [Fact]
    public void Units_that_start_late_or_stop_early_are_named_and_change_nothing()
    {
        var panel = Changed(Broken, (unit, data, t) => data[t, 1] = (unit == 0 && t < 40) || (unit == 1 && t >= 40) ? double.NaN : data[t, 1]);
        var result = panel.Monitor(Watch);
        Expect.Parts(string.Join(' ', result.Warnings), $"unit {panel.Units[0]}, with too few periods", $"unit {panel.Units[1]}, with no data in the last");
        Assert.Equal(PanelParts.Of(panel, [2, 3, 4, 5, 6, 7], new Stretch(0, 70)).Monitor(Watch).Alarm.Path, result.Alarm.Path);
    }

    private static Panel Changed(Panel panel, Action<int, Matrix, int> change)
    {
        var copy = PanelParts.Of(panel, [.. Enumerable.Range(0, panel.Units.Count)], new Stretch(0, panel.Periods.Count));
        foreach (var (unit, t) in from unit in Enumerable.Range(0, panel.Units.Count) from t in Enumerable.Range(0, panel.Periods.Count) select (unit, t))
            change(unit, copy.Sample.Unit(unit), t);
        return new Panel(copy.Header, copy.Sample.Values);
    }

    /// <summary>From two regressions of y on x and the lags of both, by MathNet.</summary>
    private static double Wald(Matrix data, int lags, bool trend, int lastBefore, int shifts)
    {
        var periods = Enumerable.Range(lags + 1, data.Rows - lags - 1).ToList();
        var y = Vector<double>.Build.DenseOfEnumerable(periods.Select(t => data[t, 2]));
        (double Squares, int Columns) Fit(int shifted)
        {
            var design = Matrix<double>.Build.DenseOfRowArrays(periods.Select(double[] (t) =>
            [
                1, data[t, 0], data[t, 1], .. trend ? [t] : Array.Empty<double>(),
                .. from lag in Enumerable.Range(1, lags + 1) from j in Enumerable.Range(0, 3) select data[t - lag, j],
                .. new[] { 1, data[t, 0], data[t, 1] }.Take(shifted).Select(value => t > lastBefore ? value : 0),
            ]));
            var errors = y - (design * design.QR().Solve(y));
            return (errors * errors, design.ColumnCount);
        }

        var (broken, columns) = Fit(shifts);
        return (periods.Count - columns) * (Fit(0).Squares - broken) / broken;
    }
}
