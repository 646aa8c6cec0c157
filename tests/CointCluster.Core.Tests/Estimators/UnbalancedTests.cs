using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;
using CointCluster.Core.Workflows;
using CsCheck;

namespace CointCluster.Core.Tests.Estimators;

public class UnbalancedTests
{
    private static readonly EstimationOptions Plain = new() { Leads = 1, Lags = 1, Bootstrap = 0 };

    private static readonly Gen<EstimationOptions> Models = Gen.Select(
            Gen.Int[0, 4].Select(method => (Method)method),
            Gen.OneOf(Trend.Constant, Trend.None, Trend.Linear),
            Gen.OneOf(ControlSet.Own, ControlSet.Average),
            Gen.Int[-1, 1],
            Gen.Int[-1, 2])
        .Select((method, trend, controls, shifts, factors) => Plain with
        {
            Method = method,
            Trend = trend,
            Controls = method == Method.Dols ? ControlSet.Own : controls,
            Leads = shifts < 0 ? null : shifts,
            Lags = shifts < 0 ? null : 1,
            LongRun = factors < 0 ? LongRunMethod.ArSur : LongRunMethod.Factor,
            Factors = factors < 0 ? null : factors,
        });

    public static TheoryData<Method> OnEachUnitAlone =>
        [Method.Dols, .. Enum.GetValues<Method>().Where(method => method.Estimator() is UnitRegression { Summary: GroupMean } and not TwoStage)];

    [Fact]
    public void The_Dols_family_equals_period_by_period_least_squares_given_omega() =>
        Gen.Select(RandomPanel.Small.Where(panel => panel.Units > 1), Models).ForAll(80, sample => EqualsTheTextbook(sample.Item1, sample.Item2));

    [Theory]
    [InlineData(Method.Dsur)]
    [InlineData(Method.SystemDols)]
    public void So_does_the_form_for_more_slopes_than_factors_times_periods(Method method) =>
        EqualsTheTextbook(new RandomPanel(52, 50, 2, 0, 1), Plain with { Method = method, Leads = 0, Lags = 0, Controls = ControlSet.Average, Factors = 2 });

    [Theory]
    [MemberData(nameof(OnEachUnitAlone))]
    public void A_method_for_one_unit_gives_each_units_own_regression(Method method)
    {
        var data = new RandomPanel(3, 110, 2, 0, 7);
        Range[] spans = [0..110, 35..110, 5..70];
        var options = new EstimationOptions { Method = method, Bootstrap = 0, Trend = Trend.Linear };
        var result = data.ToUnbalanced((unit, t) => t < spans[unit].Start.Value || t >= spans[unit].End.GetOffset(110)).Estimate(options);

        foreach (var (unit, span) in spans.Index())
        {
            var chosen = result.Settings.Units[unit];
            var own = data.Alone(unit, span).Estimate(options with { Leads = chosen.Leads, Lags = chosen.Lags });
            Assert.Equal(new UnitSpan($"U{unit}", own.Sample.First, own.Sample.Last, own.Sample.Periods), result.Sample.Spans[unit]);
            foreach (var (expected, slope) in own.Coefficients.Zip(result.Coefficients.Skip(2 * unit)))
            {
                Expect.Near(expected.Estimate, slope.Estimate, 1e-7, 1);
                if (method is not (Method.Dols or Method.Ols))
                    Expect.Near(expected.StdError!.Value, slope.StdError, 1e-6);
            }
        }
    }

    [Fact]
    public void Without_missing_values_an_unbalanced_panel_is_a_balanced_one()
    {
        var data = new RandomPanel(4, 60, 1, 1, 3);
        var options = new EstimationOptions { Bootstrap = 39 };
        EstimationResult balanced = data.ToPanel().Estimate(options), all = data.ToUnbalanced((_, _) => false).Estimate(options);
        Assert.Equal([.. balanced.Coefficients, .. balanced.Pooled], [.. all.Coefficients, .. all.Pooled]);
        Assert.Empty(all.Sample.Spans);
    }

    [Fact]
    public void A_unit_that_is_too_short_is_left_out_and_named()
    {
        var result = new RandomPanel(5, 60, 1, 0, 3).ToUnbalanced((unit, t) => (unit == 1 && t >= 9) || unit == 3 || (unit == 4 && t < 20)).Estimate(Plain);
        Assert.Equal(["U3", "U1"], result.Sample.Origin.DroppedUnits);
        Assert.Equal((57 + 57 + 37, 60 + 9 + 60 + 40), (result.Sample.Observations, result.Sample.Origin.Available));
        Expect.Parts(string.Join('\n', result.Warnings), "unit U3, with no period", "unit U1, as too short", "21 consecutive periods");
    }

    [Fact]
    public void A_method_that_takes_no_gaps_has_the_longest_run_and_says_so()
    {
        var result = new RandomPanel(3, 80, 1, 0, 3).ToUnbalanced((unit, t) => unit == 1 && t == 20).Estimate(new() { Method = Method.FmOls, Bootstrap = 39 });
        Assert.Equal(new UnitSpan("U1", "23", "80", 58), result.Sample.Spans[1]);
        Expect.Parts(string.Join('\n', result.Warnings), "`--method fmols` takes no gaps", "unit U1", "20 observations");
    }

    [Theory]
    [InlineData(LongRunMethod.ArSur, 0)]
    [InlineData(LongRunMethod.ArSur, 5)]
    [InlineData(LongRunMethod.Factor, 0)]
    [InlineData(LongRunMethod.Factor, 5)]
    public void Units_that_barely_overlap_leave_omega_sound(LongRunMethod longRun, int overlap)
    {
        var panel = new RandomPanel(9, 180, 1, 0, 5).ToUnbalanced((unit, t) => t < 60 * (unit / 3) || t >= (60 * (unit / 3)) + 60 + overlap);
        var dsur = panel.Estimate(Plain with { LongRun = longRun, Bootstrap = 39 });
        var sdols = panel.Estimate(Plain with { LongRun = longRun, Method = Method.SystemDols });
        Assert.Equal(0, dsur.FailedDraws);
        Assert.All(dsur.Coefficients.Zip(sdols.Coefficients), pair => Assert.InRange((double)(pair.First.StdError / pair.Second.StdError)!, 0.4, 1.0001));
    }

    [Fact]
    public void Time_effects_do_not_depend_on_the_levels_of_units_that_come_and_go()
    {
        var panel = new RandomPanel(8, 60, 1, 0, 2).ToUnbalanced(Lacks);
        static double Effects(int unit, int t) => (unit * unit) + Math.Sin(t) + t;
        Variable Moved(string name, double size) =>
            new(name, [.. panel.Units.Select((unit, i) => panel.Series(unit, name).Select((value, t) => value + (size * Effects(i, t))).ToArray())]);
        var moved = Panel.Unbalanced(panel.Units, panel.Periods, [Moved("y", 5)], [Moved("x0", -3)]);
        var options = Plain with { TimeEffects = true };
        foreach (var (before, after) in panel.Estimate(options).Coefficients.Zip(moved.Estimate(options).Coefficients))
            Expect.Near(before.Estimate, after.Estimate, 1e-8, 1);
    }

    [Fact]
    public void A_window_has_the_units_that_are_long_enough_in_it()
    {
        var result = new RandomPanel(4, 70, 1, 0, 2).ToUnbalanced((unit, t) => unit == 3 && t < 40).Estimate(Plain with { Rolling = 45 });
        Assert.Equal((26, 3, 4), (result.Windows.Count, result.Windows[0].Coefficients.Count, result.Windows[^1].Coefficients.Count));
    }

    [Fact]
    public void What_needs_every_unit_in_every_period_is_refused_with_a_remedy()
    {
        var panel = new RandomPanel(3, 90, 1, 0, 2).ToUnbalanced(Lacks);
        Expect.Refusal(() => panel.Estimate(Plain with { Controls = ControlSet.All }), "`--controls all`", "`--controls average`");
        Expect.Refusal(() => panel.Estimate(Plain with { OneStep = true }), "`--one-step`", "`--balance auto`");
        Expect.Refusal(() => panel.Estimate(Plain with { LongRun = LongRunMethod.Kernel }), "`--lrv kernel`", "`--lrv factor`");
        Expect.Refusal(() => panel.Estimate(new() { Method = Method.SurCcr }), "`--method sur-ccr`", "`--method dsur`");
        Expect.Refusal(() => panel.Estimate(new() { Resample = Resampling.Dates }), "`--resample dates`", "`--balance auto`");
        Expect.Refusal(() => new Panel(["A"], ["1"], new("y", [[double.NaN]]), [new("x", [[1]])]), "'y' is NaN", "Panel.Unbalanced");
    }

    /// <summary>Late starts, early ends and gaps of one and of three periods.</summary>
    private static bool Lacks(int unit, int t) => t < 4 * (unit % 3) || t > 110 - (15 * (unit % 4)) || (unit % 2 == 1 && (t == 22 + (unit % 5) || t / 3 == 14));

    private static void EqualsTheTextbook(RandomPanel data, EstimationOptions options)
    {
        var panel = data.ToUnbalanced(Lacks);
        var result = panel.Estimate(options);
        Shifts[] shifts = [.. result.Settings.Units.Select(unit => new Shifts(unit.Leads!.Value, unit.Lags!.Value))];
        var prepared = EstimationPanel.Prepare(panel, options);
        var shortest = new EstimationRequest(prepared, options).Planner.Shortest;
        var plan = new Plan(options.Method, shortest.Spec, shifts, [], shortest.LongRun, false);
        var omega = new EstimatorStages(options.Method.Estimator(), Dense.Serial, panel.Labels).Prepare(prepared.Sample, plan, plan.LongRun).Omega;

        var book = new UnbalancedTextbook(data, Lacks, options, shifts);
        var (slopes, covariance) = book.Fit(omega.ToPeer(data.Units));
        Assert.Equal(Enumerable.Range(0, data.Units).Select(unit => book.Rows(unit).Length), result.Sample.Spans.Select(span => span.Rows));
        Assert.Equal(slopes.Count, result.Coefficients.Count);
        foreach (var (i, coefficient) in result.Coefficients.Index())
        {
            Expect.Near(slopes[i], coefficient.Estimate, 1e-8, 1);
            Expect.Near(Math.Sqrt(covariance[i, i]), coefficient.StdError, 1e-7);
        }

        Expect.Near(Textbook.Wald(slopes, covariance), result.Tests.Single(test => test.Name == "joint").Statistic, 1e-7, 1);
        foreach (var (unit, constant) in result.Deterministic.Where(term => term.Term == "constant").Index())
            Expect.Near(book.Constant(unit, slopes.SubVector(unit * data.K % slopes.Count, data.K)), constant.Estimate, 1e-7, 1);
    }
}
