using CointCluster.Core.Estimators;
using CsCheck;

namespace CointCluster.Core.Tests.Estimators;

public class EstimatorTests
{
    private static readonly EstimationOptions Plain = new() { Leads = 1, Lags = 1, Bootstrap = 0 };

    private static readonly Gen<EstimationOptions> Models = Gen.Select(
            Gen.Int[0, 4].Select(method => (Method)method),
            Gen.OneOf(Trend.Constant, Trend.None, Trend.Linear),
            Gen.OneOf(ControlSet.All, ControlSet.Own, ControlSet.Average),
            Gen.Int[-2, 2],
            Gen.Int[0, 4],
            Gen.Bool)
        .Select((method, trend, controls, leads, lags, oneStep) => Plain with
        {
            Method = method,
            Trend = trend,
            Controls = method == Method.Dols ? ControlSet.Own : controls,
            Leads = leads < 0 ? null : leads,
            Lags = leads < 0 ? null : lags % 2,
            LeadsOnly = lags == 4,
            OneStep = oneStep,
        });

    [Fact]
    public void Every_estimator_equals_its_textbook_form() => Gen.Select(RandomPanel.Small, Models).ForAll(120, sample =>
    {
        var (panel, options) = sample;
        var pooled = options.Method.IsPooled();
        var hypothesis = Enumerable.Repeat(0.9, panel.K).ToArray();
        var restrict = pooled ? "2*x0 = 1.5" : "3*U0.x0 - U0.x0 + 1 = 2.5";
        var result = panel.ToPanel().Estimate(options with { Kernel = Kernel.Bartlett, Bandwidth = 1, Null = hypothesis, Restrict = restrict });
        var book = new Textbook(panel, options, [.. result.Settings.Units.Select(unit => (unit.Leads ?? -1, unit.Lags ?? -1))]);
        var errors = book.Errors();
        var omega = errors.TransposeThisAndMultiply(errors) / errors.RowCount;
        var (slopes, covariance) = book.Fit(omega);

        Assert.Equal(slopes.Count, result.Coefficients.Count);
        foreach (var (i, coefficient) in result.Coefficients.Index())
        {
            Expect.Near(slopes[i], coefficient.Estimate, 1e-8, 1);
            Expect.Near(Math.Sqrt(covariance[i, i]), coefficient.StdError, 1e-7);
        }

        double Statistic(string name) => result.Tests.Single(test => test.Name == name).Statistic;
        Expect.Near(Textbook.Wald(slopes - 0.9, covariance), Statistic("joint"), 1e-7, 1);
        Expect.Near(Math.Pow((2 * slopes[0]) - 1.5, 2) / (4 * covariance[0, 0]), Statistic("restriction"), 1e-7, 1);
        if (slopes.Count > panel.K)
        {
            var contrast = Peer.Build.Dense(slopes.Count - panel.K, slopes.Count, (r, j) => j == r ? 1 : j == r + panel.K ? -1 : 0);
            Expect.Near(Textbook.Wald(contrast * slopes, contrast * covariance * contrast.Transpose()), Statistic("homogeneity"), 1e-7, 1);
        }

        var deterministic = Enumerable.Range(0, panel.Units).SelectMany(i =>
        {
            var first = pooled ? 0 : i * panel.K;
            return book.Deterministic(i, slopes.SubVector(first, panel.K), covariance.SubMatrix(first, panel.K, first, panel.K), omega[i, i]);
        }).ToList();
        Assert.Equal(deterministic.Count, result.Deterministic.Count);
        foreach (var ((estimate, error), coefficient) in deterministic.Zip(result.Deterministic))
        {
            Expect.Near(estimate, coefficient.Estimate, 1e-7, 1);
            Expect.Near(error, coefficient.StdError, 1e-7);
        }
    });

    [Fact]
    public void Automatic_leads_and_lags_minimize_BIC() => Gen.Select(
        RandomPanel.Small, Gen.OneOf(Trend.Constant, Trend.None, Trend.Linear), Gen.Bool).ForAll(20, sample =>
    {
        var (panel, trend, leadsOnly) = sample;
        var options = new EstimationOptions { Trend = trend, LeadsOnly = leadsOnly, Bootstrap = 0 };
        Assert.Equal(
            Enumerable.Range(0, panel.Units).Select(unit => Textbook.ScoreShifts(panel, options, unit)),
            panel.ToPanel().Estimate(options).Settings.Units.Select(unit => (unit.Leads ?? -1, unit.Lags ?? -1)));
    });

    [Fact]
    public void Results_do_not_depend_on_the_units_or_levels_of_the_data() => Gen.Select(RandomPanel.Small, Models, Gen.Int[0, 3]).ForAll(25, sample =>
    {
        var (panel, model, longRun) = sample;
        var options = model with
        {
            Trend = model.Trend == Trend.None ? Trend.Constant : model.Trend,
            LongRun = (LongRunMethod)Math.Min(longRun + 1, 3),
            Prewhiten = longRun / 3,
            Bootstrap = 19,
        };
        var before = panel.ToPanel().Estimate(options);
        var after = panel.ToPanel(
            (_, column, value) => column == 0 ? (value + 1e8) * 1e-6 : column == panel.K ? (value * 1000) + 1e9 : value).Estimate(options);

        Assert.Equal(before.Settings.Units, after.Settings.Units);
        Expect.Near(before.Settings.Used.Bandwidth ?? 0, after.Settings.Used.Bandwidth ?? 0, 1e-5);
        foreach (var (one, other) in before.Coefficients.Zip(after.Coefficients))
        {
            var scale = one.Term == "x0" ? 1e9 : 1e3;
            Expect.Near(one.Estimate, other.Estimate / scale, 1e-5, 1);
            Expect.Near(one.T.GetValueOrDefault(), other.T, 1e-5, 1);
            Expect.Near(one.BootstrapCiHigh.GetValueOrDefault(), other.BootstrapCiHigh / scale, 1e-4, 1);
        }

        Assert.All(before.Tests.Zip(after.Tests), pair => Expect.Near(pair.First.Statistic, pair.Second.Statistic, 1e-5, 1));
    });

    [Fact]
    public void The_pooled_row_of_dsur_is_restricted_dsur()
    {
        var panel = new RandomPanel(4, 90, 2, 0, 1).ToPanel();
        var options = Plain with { Null = [1, 0.5], Controls = ControlSet.Average };
        var restricted = panel.Estimate(options with { Method = Method.RestrictedDsur }).Coefficients;
        var pooled = panel.Estimate(options).Pooled;
        Assert.Equal(2, pooled.Count);
        foreach (var (expected, actual) in restricted.Zip(pooled))
        {
            Expect.Near(expected.Estimate, actual.Estimate, 1e-11);
            Expect.Near(expected.T.GetValueOrDefault(), actual.T, 1e-10);
        }
    }

    [Theory]
    [InlineData(3, 30, ControlSet.All, LongRunMethod.ArSur)]
    [InlineData(3, 29, ControlSet.Average, LongRunMethod.ArSur)]
    [InlineData(10, 53, ControlSet.Average, LongRunMethod.ArSur)]
    [InlineData(10, 52, ControlSet.Average, LongRunMethod.Factor)]
    [InlineData(50, 300, ControlSet.Average, LongRunMethod.ArSur)]
    [InlineData(51, 500, ControlSet.All, LongRunMethod.Factor)]
    public void Automatic_forms_switch_at_their_thresholds(int units, int periods, ControlSet controls, LongRunMethod longRun)
    {
        var used = SimulationDesign.FactorPanel(units).Generate(periods).Estimate(Plain).Settings.Used;
        Assert.Equal((controls, longRun), (used.Controls, used.LongRun));
    }

    [Fact]
    public void Automatic_leads_and_lags_are_shortened_only_when_the_system_could_not_run()
    {
        var result = Data.PanelFile.Read(Repository.Parity, "ls ~ ld").Estimate(new EstimationOptions { Controls = ControlSet.All, Bootstrap = 0 });
        Assert.All(result.Settings.Units, unit => Assert.InRange(unit.Leads + unit.Lags ?? -1, 0, 1));
        Assert.Contains(result.Warnings, warning => warning.Contains("BIC", StringComparison.Ordinal));
    }

    [Fact]
    public void A_dummy_that_never_moves_in_a_unit_is_left_out_there_with_a_warning()
    {
        var result = new RandomPanel(3, 80, 1, 2, 1)
            .ToPanel((unit, column, value) => unit == 1 && column == 2 ? 1 : value)
            .Estimate(Plain with { Bootstrap = 19 });
        Assert.Equal(["U0", "U2"], result.Deterministic.Where(c => c.Term == "step").Select(c => c.Unit));
        Expect.Parts(result.Warnings[0], "'step'", "U1");
        Assert.Equal(0, result.FailedDraws);
    }

    [Fact]
    public void An_exact_fit_in_one_unit_is_refused_by_name() => Expect.Refusal(
        () => new RandomPanel(3, 80, 1, 0, 1).ToPanel((unit, column, value) => unit == 2 && column == 1 ? 4 : value).Estimate(Plain), "exact fit", "U2");

    [Fact]
    public void Exact_fits_with_different_slopes_are_no_exact_pooled_fit()
    {
        var random = new RandomPanel(3, 80, 1, 0, 1);
        for (var i = 0; i < 3; i++)
            random.Data[i].SetColumn(1, random.Data[i].Column(0) * (i + 1));
        Assert.Equal([1, 2, 3.0], random.ToPanel().Estimate(Plain).Coefficients.Select(c => Math.Round(c.Estimate, 12)));
        Expect.Refusal(() => random.ToPanel().Estimate(Plain with { Method = Method.RestrictedDsur }), "different slopes");
    }

    [Fact]
    public void Gls_on_a_kernel_too_wide_for_its_units_is_never_silent()
    {
        var parity = Data.PanelFile.Read(Repository.Parity, "ls ~ ld");
        var options = new EstimationOptions { LongRun = LongRunMethod.Kernel, Bootstrap = 0 };
        bool Warns(EstimationOptions model) => parity.Estimate(model).Warnings.Any(w => w.Contains("too few to invert", StringComparison.Ordinal));
        Expect.Refusal(() => parity.Estimate(options), "singular", "At bandwidth", "17 units", "`--prewhiten 1`");
        Assert.True(Warns(options with { Bandwidth = 10 }));
        Assert.False(Warns(options with { Bandwidth = 2, Prewhiten = 1 }));
        Assert.False(Warns(options with { Method = Method.PanelDols }));
    }

    [Fact]
    public void A_panel_refuses_missing_values_and_wrong_lengths()
    {
        static Panel Make(params double[] x) => new(["A"], ["1990", "1991"], new Variable("y", [[1, 2]]), [new Variable("x", [x])]);
        Expect.Refusal(() => Make(1, double.NaN), "'x'", "unit A", "1991");
        Expect.Refusal(() => Make(1, 2, 3), "3 values", "2 periods");
        Expect.Refusal(() => Make(1, 1e200), "rescale");
        Assert.Equal([3.0, 4], Make(3, 4).Series("A", "x"));
    }
}
