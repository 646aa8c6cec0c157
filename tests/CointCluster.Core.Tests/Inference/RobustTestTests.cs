using CointCluster.Core.Inference;
using CointCluster.Core.Numerics;
using CointCluster.Core.Tests.Estimators;
using CsCheck;

namespace CointCluster.Core.Tests.Inference;

public class RobustTestTests
{
    private static readonly EstimationOptions Quick = new() { Bootstrap = 39, Checks = false };

    [Fact]
    public void An_interval_holds_exactly_the_slopes_that_its_test_accepts()
    {
        HashSet<(bool, bool)> shapes = [];
        Gen.Select(Gen.Int[-400, 400], Gen.Int[-500, 300], Gen.Int[-95, 95], Gen.Int[50, 300]).ForAll(500, drawn =>
        {
            var ratio = new SlopeRatio(drawn.Item1 / 100.0, drawn.Item2 / 1000.0, 1, drawn.Item3 / 1000.0, 0.01);
            var critical = (drawn.Item4 / 100.0) + 0.00123;
            var (low, high) = ratio.Interval(critical);
            shapes.Add((double.IsFinite(low), double.IsFinite(high)));
            foreach (var slope in Enumerable.Range(-60, 121).Select(step => Math.Sinh(step / 6.0)))
                Assert.Equal(ratio.Statistic(slope) <= critical, slope >= low && slope <= high);
        });
        Assert.Equal(4, shapes.Count);
    }

    /// <summary>The oracle regresses z = y - x b on its lag and on x(t-1), in MathNet and with Kronecker products.</summary>
    [Fact]
    public void The_statistics_follow_their_definitions() => RandomPanel.Small.Where(data => data.Units > 1).ForAll(15, data =>
    {
        var panel = data.ToPanel();
        var (units, k, rows) = (data.Units, data.K, data.Periods - 2);
        double[] b = [.. Enumerable.Range(0, k).Select(j => 0.9 - j)];
        var slopes = Peer.Build.DenseOfColumnArrays(b);
        var meanX = data.Data.Select(unit => unit.SubMatrix(0, data.Periods, 0, k)).Aggregate((sum, x) => sum + x) / units;
        Peer Lag(Peer series, int lag) => series.SubMatrix(2 - lag, rows, 0, series.ColumnCount);
        Peer Change(Peer series, int lag) => Lag(series, lag) - Lag(series, lag + 1);
        static Peer Clear(Peer of, Peer by) => of - (by * by.QR().Solve(of));

        var parts = Array.ConvertAll(data.Data, unit =>
        {
            var x = unit.SubMatrix(0, data.Periods, 0, k);
            var z = unit.SubMatrix(0, data.Periods, k, 1) - (x * slopes);
            var controls = new[] { Change(x, 0), Change(x, 1), Change(meanX, 0), Change(meanX, 1), Change(z, 1) }
                .Aggregate(Peer.Build.Dense(rows, 1, 1), (all, more) => all.Append(more));
            for (var lag = 0; lag <= 2 && data.Dummy > 0; lag++)
                controls = controls.Append(Lag(unit.SubMatrix(0, data.Periods, k + 1, 1), lag));
            var levels = Clear(Lag(x, 1).Append(Lag(z, 1)), controls);
            var response = Clear(Lag(z, 0), controls);
            return (Levels: levels, Response: response, X: Clear(Lag(x, 1), controls.Append(Lag(z, 1))), Z: Clear(Lag(z, 0), controls.Append(Lag(z, 1))));
        });
        var errors = parts.Select(part => Clear(part.Response, part.Levels)).Aggregate((all, more) => all.Append(more));
        var weight = (errors.TransposeThisAndMultiply(errors) / rows).Inverse().KroneckerProduct(Peer.Build.DenseIdentity(rows));
        double GlsRatio(Peer x, Peer y, int column)
        {
            var covariance = x.TransposeThisAndMultiply(weight * x).Inverse();
            return (covariance * x.TransposeThisAndMultiply(weight * y))[column, 0] / Math.Sqrt(covariance[column, column]);
        }

        var shifts = new Shifts(0, 1);
        var spec = new Specification(panel.Sample.Shape, Trend.Constant, ControlSet.Average, false, shifts);
        var innovations = new LongRunSettings(LongRunMethod.ArSur, 0, null, default, null, 0);
        var model = new ErrorCorrectionPlan(new Plan(Method.Dsur, spec, [.. Enumerable.Repeat(shifts, units)], [], innovations, false), ResponseLags: 1);
        var step = new ErrorCorrectionStep(Dense.Serial, panel.Labels);
        var input = step.Prepare(panel.Sample, model);

        var eachUnit = parts.Select(part => part.Levels).Aggregate((all, more) => all.DiagonalStack(more));
        var ofLastUnit = GlsRatio(eachUnit, parts.Select(part => part.Response).Aggregate((all, more) => all.Stack(more)), (units - 1) * (k + 1));
        var gls = new Core.Estimators.DsurFit(Dense.Serial, panel.Labels);
        gls.Estimate(input);
        Expect.Near(Math.Abs(ofLastUnit), SlopeRatio.Of(gls, (units - 1) * k).Statistic(b[0]), 1e-7, scale: 1);

        var stacked = parts.Select(part => part.X).Aggregate((all, more) => all.Stack(more));
        var pooled = GlsRatio(stacked, parts.Select(part => part.Z).Aggregate((all, more) => all.Stack(more)), k - 1);
        Expect.Near(pooled, new PooledScore(Dense.Serial, panel.Labels, new Core.Estimators.Dsur()).Fit(input, b).TRatio(k - 1), 1e-7, scale: 1);
    });

    [Theory]
    [InlineData(Method.Dsur)]
    [InlineData(Method.RestrictedDsur)]
    [InlineData(Method.SystemDols)]
    [InlineData(Method.PanelDols)]
    [InlineData(Method.Dols)]
    public void P_values_agree_with_intervals_on_both_sides_of_each_end(Method method)
    {
        var panel = SimulationDesign.FactorPanel(6, "plain", 2).Generate(70);
        var options = Quick with { Method = method };
        static Coefficient[] Slopes(EstimationResult result) => [.. result.Coefficients.Take(2), .. result.Pooled];
        foreach (var (i, slope) in Slopes(panel.Estimate(options)).Index())
        {
            var (low, high) = (slope.RobustCiLow!.Value, slope.RobustCiHigh!.Value);
            foreach (var share in new[] { -0.15, -0.001, 0.001, 0.15, 0.85, 1.15 })
            {
                var value = low + (share * (high - low));
                var tested = Slopes(panel.Estimate(options with { Null = [value, value] }))[i];
                var accepted = tested.RobustPValue > 0.05;
                Assert.Equal(accepted, value >= tested.RobustCiLow && value <= tested.RobustCiHigh);

                // A pooled end is interpolated, so only clear cases must agree with the first run's.
                if (slope.Unit is not null || Math.Abs(share) > 0.1)
                    Assert.Equal(share is > 0 and < 1, accepted);
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void A_null_far_from_a_tight_fit_is_rejected_and_does_not_move_the_interval(int units)
    {
        var panel = SimulationDesign.FactorPanel(units, "plain", 1).Generate(100);
        var near = panel.Estimate(Quick with { Null = [1] }).Pooled[0];
        Assert.InRange(near.RobustCiHigh!.Value - near.RobustCiLow!.Value, 0, 0.5);
        foreach (var far in new[] { -1e8, -50, 5, 1e4 })
        {
            var tested = panel.Estimate(Quick with { Null = [far] }).Pooled[0];
            Assert.Equal(1 / 40.0, tested.RobustPValue);
            Expect.Near(near.RobustCiLow.Value, tested.RobustCiLow, 1e-7);
            Expect.Near(near.RobustCiHigh.Value, tested.RobustCiHigh, 1e-7);
        }
    }

    [Fact]
    public void With_many_draws_each_end_of_a_pooled_interval_has_a_p_value_near_the_size()
    {
        var panel = SimulationDesign.FactorPanel(20, "persistent", 1).Generate(100);
        var options = Quick with { Method = Method.RestrictedDsur, Bootstrap = 999, Leads = 1, Lags = 1 };
        var slope = panel.Estimate(options).Coefficients[0];
        foreach (var end in new[] { slope.RobustCiLow, slope.RobustCiHigh })
            Assert.InRange(panel.Estimate(options with { Null = [end!.Value] }).Coefficients[0].RobustPValue!.Value, 0.04, 0.06);
    }

    [Fact]
    public void Figures_move_with_the_slopes_the_dummies_and_the_units_of_measurement() => RandomPanel.Small.ForAll(10, data =>
    {
        var panel = data.ToPanel();
        Variable Changed(string name, Func<string, double[]> series) => new(name, [.. panel.Units.Select(series)]);
        double[] Steps(string unit) => data.Dummy > 0 ? panel.Series(unit, "step") : new double[data.Periods];
        IEnumerable<double> Added(string unit) => panel.Series(unit, "x0").Zip(Steps(unit), (x, step) => (2 * x) + (50 * step));
        var moved = new Panel(
            panel.Units,
            panel.Periods,
            Changed("y", unit => [.. panel.Series(unit, "y").Zip(Added(unit), (y, added) => (1000 * (y + added)) + 1e6)]),
            [.. panel.Labels.Regressors.Select(name => Changed(name, unit => panel.Series(unit, name)))],
            [.. panel.Labels.Dummies.Select(name => Changed(name, unit => panel.Series(unit, name)))]);

        var before = panel.Estimate(Quick with { Null = [.. Enumerable.Repeat(1.0, data.K)] });
        var after = moved.Estimate(Quick with { Null = [3000, .. Enumerable.Repeat(1000.0, data.K - 1)] });
        foreach (var (old, now) in before.Coefficients.Concat(before.Pooled).Zip(after.Coefficients.Concat(after.Pooled)))
        {
            var shift = old.Term == "x0" ? 2 : 0;
            Assert.NotNull(old.RobustPValue);
            Assert.Equal(old.RobustPValue, now.RobustPValue);
            Assert.Equal(old.Interval.Low!.Value + shift, now.Interval.Low!.Value / 1000, 1e-6);
            Assert.Equal(old.Interval.High!.Value + shift, now.Interval.High!.Value / 1000, 1e-6);
        }
    });

    [Fact]
    public void The_pooled_interval_covers_the_slope_under_persistent_errors_where_the_Wald_one_does_not()
    {
        var pooled = Enumerable.Range(1, 60)
            .Select(seed => SimulationDesign.FactorPanel(20, "persistent", 1).Generate(60, seed).Estimate(Quick with { Seed = seed }).Pooled[0])
            .ToList();
        Assert.InRange(pooled.Count(slope => slope.Interval.Low <= 1 && slope.Interval.High >= 1), 53, 60);
        Assert.InRange(pooled.Count(slope => slope.BootstrapCiLow <= 1 && slope.BootstrapCiHigh >= 1), 0, 50);
    }

    [Fact]
    public void There_are_none_without_enough_draws_under_wald_or_outside_the_family()
    {
        var panel = new RandomPanel(3, 80, 1, 0, 1).ToPanel();
        EstimationOptions[] without =
        [
            Quick with { Bootstrap = 0 }, Quick with { Bootstrap = 9 }, Quick with { Inference = InferenceMethod.Wald }, Quick with { Method = Method.FmOls },
        ];
        foreach (var options in without)
        {
            var result = panel.Estimate(options);
            Assert.All(result.Coefficients.Concat(result.Pooled), slope => Assert.Null(slope.RobustPValue));
        }
    }

    [Fact]
    public void A_sample_too_short_for_them_says_so()
    {
        var result = SimulationDesign.FactorPanel(1).Generate(7).Estimate(Quick);
        Assert.Null(result.Coefficients[0].RobustPValue);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("There are no robust tests", StringComparison.Ordinal));
    }
}
