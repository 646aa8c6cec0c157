using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests.Estimators;
using CointCluster.Data;
using MathNet.Numerics.Statistics;
using static CointCluster.Core.Tests.Matrices;

namespace CointCluster.Core.Tests.Inference;

public class BootstrapTests
{
    private static readonly EstimationOptions Plain = new() { Leads = 1, Lags = 1, Bootstrap = 199 };

    [Theory]
    [InlineData(Method.Dsur, LongRunMethod.ArSur)]
    [InlineData(Method.RestrictedDsur, LongRunMethod.Factor)]
    [InlineData(Method.SystemDols, LongRunMethod.Factor)]
    [InlineData(Method.PanelDols, LongRunMethod.Kernel)]
    [InlineData(Method.Dols, LongRunMethod.Kernel)]
    public void Every_test_gets_a_p_value_that_agrees_with_its_interval(Method method, LongRunMethod longRun)
    {
        var panel = new RandomPanel(4, 90, 2, 1, 5).ToPanel();
        var options = Plain with { Method = method, LongRun = longRun, Trend = Trend.Linear, Restrict = method.IsPooled() ? "x0 = 1" : "U1.x0 = 1" };
        var result = panel.Estimate(options);
        Assert.Equal(0, result.FailedDraws);
        Assert.All(result.Tests, test => Assert.InRange(test.BootstrapPValue.GetValueOrDefault(), 1 / 200.0, 1));
        Assert.All(result.Coefficients.Concat(result.Pooled).Concat(result.Deterministic), c =>
        {
            Assert.InRange(c.BootstrapPValue.GetValueOrDefault(), 1 / 200.0, 1);
            Assert.Equal(c.BootstrapPValue > 0.05, c.BootstrapCiLow <= 0 && c.BootstrapCiHigh >= 0);
        });

        // A restriction on one slope is its t test squared, in every draw.
        var tested = panel.Estimate(options with { Null = [1, 0] }).Coefficients[method.IsPooled() ? 0 : 2];
        Assert.Equal(tested.BootstrapPValue, result.Tests[^1].BootstrapPValue);
    }

    /// <summary>tests/peers/numpy_tuned.py, with its own random numbers, gave 0.156 and 0.379 from 2,000 draws.</summary>
    [Fact]
    public void P_values_on_parity_agree_with_an_independent_NumPy_bootstrap()
    {
        var result = PanelFile.Read(Repository.Parity, "ls ~ ld").Estimate(
            Plain with { Controls = ControlSet.All, Bootstrap = 9_999, Resample = Resampling.Dates, Inference = InferenceMethod.Wald, Checks = false });
        Assert.Equal(0.156, result.Tests[0].BootstrapPValue.GetValueOrDefault(), tolerance: 0.025);
        Assert.Equal(0.379, result.Coefficients[0].BootstrapPValue.GetValueOrDefault(), tolerance: 0.035);
    }

    [Fact]
    public void Intervals_cover_the_true_slope_constant_and_trend_when_regressors_drift()
    {
        // In RandomPanel the first slope is 1 and there is no trend; the regressor's shock, of mean 0.1, enters the error.
        var covered = Enumerable.Range(0, 400).Select(seed =>
        {
            var result = new RandomPanel(1, 120, 1, 0, seed)
                .ToPanel()
                .Estimate(Plain with { Leads = 0, Lags = 4, Trend = Trend.Linear, Bootstrap = 99, Seed = seed, Threads = 1 });
            return new[] { (result.Coefficients[0], 1.0), (result.Deterministic[0], 3 - (0.15 / 0.8)), (result.Deterministic[1], 0.0) }
                .Select(pair => pair.Item1.BootstrapCiLow <= pair.Item2 && pair.Item2 <= pair.Item1.BootstrapCiHigh ? 1.0 : 0).ToArray();
        }).ToList();
        Assert.All(Enumerable.Range(0, 3), j => Assert.InRange(covered.Average(row => row[j]), 0.91, 0.985));
    }

    [Fact]
    public void A_shared_regressor_stays_shared_in_every_draw_and_the_others_do_not()
    {
        var random = new RandomPanel(10, 80, 2, 0, 3);
        for (var i = 1; i < 9; i++)
            random.Data[i].SetColumn(1, (random.Data[0].Column(1) * i) + 100);
        var panel = random.ToPanel();
        var sieve = Fitted(panel);
        for (var draw = 0; draw < 20; draw++)
            Assert.Equal(panel.Sample.OriginalRegressors(), sieve.Draw(new RandomStream(1, draw, StreamPurpose.Bootstrap)).OriginalRegressors());
        Assert.Equal(12, panel.Sample.OriginalRegressors().Distinct().Count());
        Assert.Equal(0, panel.Estimate(Plain with { Controls = ControlSet.All }).FailedDraws);
    }

    [Fact]
    public void Draws_keep_the_dependence_across_units_and_an_evident_drift()
    {
        var random = new RandomPanel(2, 4_000, 1, 0, 3);
        var panel = random.ToPanel();
        var draw = Fitted(panel, 1, 1.1).Draw(new RandomStream(1, 0, StreamPurpose.Bootstrap));
        var original = Correlation.Pearson(random.Data[0].Column(1) - random.Data[0].Column(0), random.Data[1].Column(1) - (1.1 * random.Data[1].Column(0)));
        Assert.Equal(original, Correlation.Pearson(draw.Unit(0).Span(1).ToArray(), draw.Unit(1).Span(1).ToArray()), tolerance: 0.06);
        Assert.InRange(original, 0.3, 1);
        Assert.All(draw.Drift, drift => Assert.InRange(drift, 0.04, 0.14));
        Assert.All(Fitted(SimulationDesign.MarkOgakiSul(1).Generate(100)).Draw(default).Drift, drift => Assert.Equal(0, drift));
    }

    [Fact]
    public void The_sieve_finds_the_order_and_shrinks_an_explosive_root_to_the_cap()
    {
        var series = Random(300, 2, 1);
        for (var t = 2; t < 300; t++)
            series.SetRow(t, [series[t, 0] + (0.4 * series[t - 1, 0]) + (0.62 * series[t - 2, 0]), series[t, 1] + (0.3 * series[t - 1, 1])]);
        var var = new SieveVar(Dense.Serial, SieveRules.Fitted);
        var.Fit(series.Ours(), new RowSet().Select([new Stretch(0, 300)], SieveVar.LongestOrder), SieveVar.LongestOrder, [0, 1]);

        Assert.Equal(2, var.Order);
        var lags = series.SubMatrix(2, 297, 0, 2).Append(series.SubMatrix(1, 297, 0, 2));
        Same(Textbook.Residuals(lags, series.SubMatrix(3, 297, 0, 2)), var.Innovations.ToPeer(), 1e-10);
        Expect.Near(0.99, var.Coefficients.ToPeer().Stack(Peer.Build.DenseIdentity(2, 4)).Evd().EigenValues.Max(root => root.Magnitude), 1e-10);
    }

    [Fact]
    public void Too_few_draws_give_p_values_but_no_intervals()
    {
        var result = new RandomPanel(2, 80, 1, 0, 1).ToPanel().Estimate(Plain with { Bootstrap = 18 });
        Assert.Equal((1 / 19.0, null), (result.Coefficients[0].BootstrapPValue, result.Coefficients[0].BootstrapCiLow));
        Expect.Parts(result.Warnings[^1], "Raise `--bootstrap`");
    }

    [Fact]
    public void Wild_draws_keep_a_variance_that_changes_over_time()
    {
        var sieve = Fitted(SimulationDesign.FactorPanel(3, "calming", 1).Generate(900));
        var errors = sieve.Draw(new RandomStream(1, 0, StreamPurpose.Bootstrap)).Unit(0).Span(1).ToArray();
        Assert.InRange(errors[320..].StandardDeviation() / errors[..300].StandardDeviation(), 0.25, 0.42);
    }

    private static Sieve Fitted(Panel panel, params double[] slopes)
    {
        var shape = panel.Sample.Shape;
        var draws = new DrawSettings(1, Resampling.Wild, DrawSettings.Shared(panel.Sample.OriginalRegressors()));
        var sieve = new Sieve(Dense.Serial, new Specification(shape, Trend.Constant, ControlSet.Own, false, default), draws, SieveRules.Fitted);
        sieve.Fit(panel.Sample, slopes.Length > 0 ? slopes : [.. Enumerable.Repeat(1.0, shape.Regressors)]);
        return sieve;
    }
}
