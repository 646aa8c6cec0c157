using CointCluster.Core.Numerics;
using CsCheck;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>The estimators beyond the DOLS family: where they collapse into others, and how they behave in large samples.</summary>
public class RegressionTests
{
    private static readonly EstimationOptions Plain = new() { Bootstrap = 0 };
    private static readonly Panel Three = SimulationDesign.FactorPanel(3).Generate(120), One = SimulationDesign.ParkOgaki("var2-iiic").Generate(150);

    public static TheoryData<Method> SingleEquation => [.. Enum.GetValues<Method>().Where(method => method is >= Method.Ols and <= Method.Johansen)];

    [Fact]
    public void Every_method_has_a_name_of_its_own() => Assert.Distinct(Enum.GetValues<Method>().Select(Methods.Name));

    [Theory]
    [InlineData(Method.Dgls)]
    [InlineData(Method.PhillipsLoretan)]
    public void With_no_autoregression_the_dynamic_regressions_are_dols(Method method)
    {
        var options = Plain with { Leads = 2, Lags = 1, ArOrder = 0, Trend = Trend.Linear };
        Same(Three.Estimate(options with { Method = Method.Dols }), Three.Estimate(options with { Method = method }), errors: true);
    }

    [Fact]
    public void With_enough_lags_Phillips_Loretan_is_the_long_run_solution_of_a_distributed_lag_regression()
    {
        double[] y = One.Series("1", "y"), x = One.Series("1", "x");
        var rows = Enumerable.Range(4, 146).ToArray();
        var b = MathNet.Numerics.Fit.MultiDim(
            [.. rows.Select(t => new[] { y[t - 1], y[t - 2], x[t], x[t - 1], x[t - 2] })], [.. rows.Select(t => y[t])], intercept: true);
        var result = One.Estimate(Plain with { Method = Method.PhillipsLoretan, Leads = 0, Lags = 1, ArOrder = 2 });
        Expect.Near((b[3] + b[4] + b[5]) / (1 - b[1] - b[2]), result.Coefficients[0].Estimate, 1e-8);
        Expect.Near(b[0] / (1 - b[1] - b[2]), result.Deterministic[0].Estimate, 1e-7);
    }

    [Fact]
    public void The_triangular_ML_is_dols_with_no_leads_or_lags_and_the_band_of_all_frequencies()
    {
        var triangular = Three.Estimate(Plain with { Method = Method.Triangular, ArOrder = 0 });
        Same(Three.Estimate(Plain with { Method = Method.Dols, Leads = 0, Lags = 0, ArOrder = 0 }), triangular, errors: true);
        Same(triangular, Three.Estimate(Plain with { Method = Method.Spectral, Bandwidth = 1 }), errors: false);
    }

    [Theory]
    [InlineData(Method.SurCcr, Method.Ccr)]
    [InlineData(Method.SurFmOls, Method.FmOls)]
    [InlineData(Method.PanelFmOls, Method.FmOls)]
    public void With_one_unit_the_panel_forms_are_the_single_equation_ones(Method panel, Method alone)
    {
        var options = Plain with { Kernel = Kernel.Parzen, Prewhiten = 2, Drift = true };
        Same(One.Estimate(options with { Method = alone }), One.Estimate(options with { Method = panel }), errors: true);
    }

    [Fact]
    public void With_all_of_its_last_lag_the_parametric_covariance_is_prewhitening_alone()
    {
        var (w, covariance) = (Matrices.Random(80, 3, 1).Ours(), new CointCluster.Core.LongRun.KernelCovariance(Dense.Serial));
        var exact = covariance.DecomposeExactVar(w, 2, errors: 3);
        var kernel = covariance.Decompose(w, new(LongRunMethod.Kernel, null, null, Kernel.Bartlett, 1, 2));
        Assert.Equal(0, (exact.OneSided - kernel.OneSided).Squares + (exact.TwoSided - kernel.TwoSided).Squares, 1e-20);
    }

    [Theory]
    [InlineData(Method.ModifiedTwoStage, 0.25)]
    [InlineData(Method.AlternativeTwoStage, 0.02)]
    public void In_a_stationary_system_the_corrections_to_2sls_vanish(Method method, double standardErrors)
    {
        // A VAR(2) in levels with three unit roots is a VAR(1) in differences.
        var levels = SimulationDesign.HsiaoWang(1).Generate(20_001);
        Variable Changes(string name) => new(name, [[.. levels.Series("1", name).Zip(levels.Series("1", name).Skip(1), (before, now) => now - before)]]);
        var panel = Panel.OfStructuralVar(["1"], [.. levels.Periods.Skip(1)], Changes("y"), [Changes("x")], [Changes("z")]);
        var plain = panel.Estimate(Plain with { Method = Method.TwoStage, VarOrder = 2 });
        var corrected = panel.Estimate(Plain with { Method = method, VarOrder = 2 });
        Assert.All(
            plain.Coefficients.Zip(corrected.Coefficients),
            pair => Assert.Equal(pair.First.Estimate, pair.Second.Estimate, standardErrors * pair.First.StdError ?? 0));
    }

    [Fact]
    public void The_group_mean_is_the_plain_mean_of_what_each_unit_gives_alone()
    {
        var result = Three.Estimate(Plain with { Method = Method.FmOls });
        var alone = Three.Units.Select(unit => Pick(Three, unit, (_, value) => value).Estimate(Plain with { Method = Method.FmOls }).Coefficients[0]).ToList();
        Assert.All(alone.Zip(result.Coefficients), pair => Expect.Near(pair.First.StdError ?? 0, pair.Second.StdError, 1e-10));
        Expect.Near(alone.Average(slope => slope.Estimate), Assert.Single(result.Pooled).Estimate, 1e-12);
    }

    [Theory]
    [MemberData(nameof(SingleEquation))]
    public void Slopes_follow_the_datas_units_and_levels(Method method) => Gen.Select(Gen.Int[-6, 9], Gen.Int[-3, 3], Gen.Int[0, 8]).ForAll(6, change =>
    {
        var (xScale, yScale, level) = (Math.Pow(10, change.Item1), Math.Pow(10, change.Item2), Math.Pow(10, change.Item3));
        var (before, after) = (One.Estimate(Plain with { Method = method }).Coefficients[0], Pick(
            One, "1", (name, value) => name == "x" ? (value + level) * xScale : value * yScale)
            .Estimate(Plain with { Method = method }).Coefficients[0]);
        Expect.Near(before.Estimate * yScale / xScale, after.Estimate, 1e-5);
        Expect.Near(before.T ?? 0, after.T, 1e-5);
    });

    [Theory]
    [MemberData(nameof(SingleEquation))]
    public void An_exact_fit_is_reported_as_one_and_a_constant_regressor_is_refused(Method method)
    {
        var (x, periods) = (One.Series("1", "x"), One.Periods);
        Panel Of(double[] y, double[] regressor) => new(["A"], periods, new("y", [y]), [new("x", [regressor])]);
        var exact = Of([.. x.Select(value => 1 + (2 * value))], x).Estimate(new EstimationOptions { Method = method });
        Assert.Equal((2, null), (Math.Round(exact.Coefficients[0].Estimate, 9), exact.Coefficients[0].StdError));
        Expect.Refusal(() => Of(x, [.. x.Select(_ => 5.0)]).Estimate(Plain with { Method = method }), "'x'", "unit A");
    }

    [Theory]
    [InlineData("dgls")]
    [InlineData("phillips-loretan")]
    [InlineData("fmols")]
    [InlineData("pfmols")]
    [InlineData("ccr")]
    [InlineData("ccr-var")]
    [InlineData("sur-ccr")]
    [InlineData("sur-fmols")]
    [InlineData("spectral")]
    [InlineData("triangular")]
    [InlineData("johansen")]
    [Trait("Speed", "Slow")]
    public void In_a_large_sample_an_estimator_is_centred_and_its_tests_near_their_size(string estimator)
    {
        // Each error is tied to its own regressor and to the other error. Only the triangular ML needs them white.
        var rho = estimator == "triangular" ? 0 : 0.4;
        var design = SimulationDesign.Autoregression(
            [[1], [1]], [[rho, 0, 0, 0], [0, rho, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]], [[1, 0.4, 0.6, 0], [0.4, 1, 0, 0.6], [0.6, 0, 1, 0], [0, 0.6, 0, 1]]);
        var options = new SimulationOptions { Periods = 1_025, Replications = 1_000, Estimators = ["ols", estimator], Lags = estimator == "johansen" ? 0 : 4 };
        var result = design.Simulate(options with { Prewhiten = estimator.StartsWith("sur", StringComparison.Ordinal) ? 1 : 0 });
        var slope = result.Estimates.First(e => e.Estimator == estimator);
        Assert.InRange(Math.Abs(slope.Bias.Value) / Math.Sqrt(slope.Mse.Value), 0, 0.15);
        Assert.All(
            result.Estimates.Where(e => e is { Estimator: "ols", Term: "beta1" }), ols => Assert.InRange(ols.Bias.Value / Math.Sqrt(ols.Mse.Value), 0.5, 1));
        Assert.All(result.Tests.Where(test => test.Estimator == estimator), test => Assert.InRange(test.Size.Value, 0.03, 0.095));
    }

    [Theory]
    [InlineData("fmols")]
    [InlineData("ccr")]
    [InlineData("dgls")]
    public void The_bootstrap_mends_the_size_in_a_small_sample(string estimator)
    {
        var test = SimulationDesign.ParkOgaki("var1-ib").Simulate(
            new SimulationOptions { Periods = 100, Replications = 3_000, Estimators = [estimator], BootstrapSize = true }).Tests[0];
        Assert.InRange(test.Size.Value, 0.12, 1);
        Assert.InRange(test.BootstrapSize.GetValueOrDefault().Value, 0.03, 0.10);
    }

    [Fact]
    public void Several_left_hand_variables_give_each_equations_slopes_and_restricted_ML_maximizes_the_likelihood()
    {
        var (x, first) = (new Variable("x", [Three.Series("1", "x")]), new Variable("a", [Three.Series("1", "y")]));
        var second = new Variable("b", [[.. Three.Series("2", "y").Select((y, t) => y - Three.Series("2", "x")[t] + x.Series[0][t])]]);
        var options = Plain with { Method = Method.Triangular };
        var both = Panel.OfSystem(["U"], Three.Periods, [first, second], [x]).Estimate(options with { Restrict = "a:x = b:x" });
        var alone = new Panel(["U"], Three.Periods, second, [x]).Estimate(options);
        Assert.Equal(["a:x", "b:x"], both.Coefficients.Select(slope => slope.Term));
        Expect.Near(alone.Coefficients[0].StdError ?? 0, both.Coefficients[1].StdError, 1e-9);
        Expect.Near(alone.Deterministic[0].StdError ?? 0, both.Deterministic[1].StdError, 1e-9);

        // With the same regressors in both equations, one restriction has LR = n log(1 + W / n).
        double Statistic(string name) => both.Tests.Single(test => test.Name == name).Statistic;
        Expect.Near(119 * Math.Log(1 + (Statistic("restriction") / 119)), Statistic("likelihood-ratio"), 1e-8);
        Expect.Near(both.Restricted[0].Estimate, both.Restricted[1].Estimate, 1e-12);
        Expect.Refusal(() => Panel.OfSystem(["U"], Three.Periods, [first, second], [x]).Estimate(Plain), "one left-hand variable", "triangular");
    }

    [Fact]
    public void Impulse_responses_settle_on_the_common_trends()
    {
        var system = Assert.Single(One.Estimate(Plain with { Method = Method.Johansen, Lags = 2, Horizon = 400 }).Systems);
        var (s, last) = (system.Covariance, system.ImpulseResponses[^1]);
        var step = ((system.TrendWeights[0][0] * s[0][0]) + (system.TrendWeights[0][1] * s[1][0])) / Math.Sqrt(s[0][0]);
        Assert.All(Enumerable.Range(0, 2), variable => Expect.Near(system.TrendLoadings[variable][0] * step, last[variable][0], 1e-9));
    }

    private static Panel Pick(Panel panel, string unit, Func<string, double, double> change)
    {
        Variable Changed(string name) => new(name, [[.. panel.Series(unit, name).Select(value => change(name, value))]]);
        return new Panel([unit], panel.Periods, Changed("y"), [Changed("x")]);
    }

    private static void Same(EstimationResult expected, EstimationResult actual, bool errors)
    {
        foreach (var (one, other) in expected.Coefficients.Concat(expected.Deterministic).Zip(actual.Coefficients.Concat(actual.Deterministic)))
        {
            Expect.Near(one.Estimate, other.Estimate, 1e-9);
            if (errors)
                Expect.Near(one.StdError ?? 0, other.StdError, 1e-9);
        }

        Assert.Equal(expected.Deterministic.Count, actual.Deterministic.Count);
        if (errors)
            Expect.Near(expected.Tests[0].Statistic, actual.Tests[0].Statistic, 1e-8);
    }
}
