using CsCheck;

namespace CointCluster.Core.Tests.Estimators;

public class CommonEffectsTests
{
    private static readonly EstimationOptions Plain = new() { Bootstrap = 0, Checks = false };

    private static readonly Gen<RandomPanel> Panels = RandomPanel.Small.Select(panel => panel with { Units = panel.Units + 2 });

    private static readonly Gen<Trend> Trends = Gen.OneOf(Trend.Constant, Trend.None, Trend.Linear);

    /// <summary>With whether it is ragged, its lags or -1 for no differences, and those of the means.</summary>
    private static readonly Gen<(RandomPanel, Trend, bool, int, int)> Lagged = Gen.Select(Panels, Trends, Gen.Bool, Gen.Int[-1, 2], Gen.Int[0, 3]);

    [Fact]
    public void Each_unit_is_regressed_on_the_means_of_the_units_present() => Lagged.ForAll(30, drawn =>
    {
        var (data, trend, ragged, lags, meanLags) = drawn;
        bool Lacks(int unit, int t) => ragged && (t < 3 * unit || (unit == 1 && t == 50));
        var options = lags < 0 ? Plain with { Method = Method.CceMeanGroup } : Plain with { Method = Method.CsDl, Lags = lags, MeanLags = meanLags };
        var result = data.ToUnbalanced(Lacks).Estimate(options with { Trend = trend });

        var book = new DynamicTextbook(data, Lacks, trend, lost: Math.Max(lags + 1, options.MeanLags ?? 0));
        for (var unit = 0; unit < data.Units; unit++)
        {
            var regressors = Enumerable.Range(0, data.K);
            var changes = from j in regressors from lag in Enumerable.Range(0, lags + 1) select book.Change(unit, j, lag);
            var means = regressors.SelectMany(j => book.Means(unit, j, options.MeanLags ?? 0)).Concat(book.Means(unit, data.K, 0));
            var controls = book.Deterministic(unit).Select(term => term.Values).Concat(changes).Concat(means);
            var slopes = DynamicTextbook.Regress(book.Level(unit, data.K), [.. book.Regressors(unit), .. controls]).Coefficients;
            Assert.All(regressors, j => Expect.Near(slopes[j], result.Coefficients[(unit * data.K) + j].Estimate, 1e-8, 1));
        }
    });

    [Fact]
    public void Dols_with_common_trends_and_no_leads_is_the_distributed_lag() => Gen.Select(Panels, Trends, Gen.Int[0, 2]).ForAll(10, drawn =>
    {
        var panel = drawn.Item1.ToPanel();
        var options = Plain with { Trend = drawn.Item2, Lags = drawn.Item3 };
        var dols = panel.Estimate(options with { Method = Method.Dols, CommonTrends = true, Leads = 0 }).Coefficients;
        var distributed = panel.Estimate(options with { Method = Method.CsDl, MeanLags = 0 }).Coefficients;
        Assert.All(dols.Zip(distributed), pair => Expect.Near(pair.First.Estimate, pair.Second.Estimate, 1e-9, 1));
    });

    [Fact]
    public void Under_common_trends_the_levels_of_units_that_come_and_go_change_no_slope()
    {
        var whole = SimulationDesign.FactorPanel(12, "global-trend", 1).WithMissing(MissingPattern.Staggered).Generate(60);
        Variable Raised(string name, double step) =>
            new(name, [.. whole.Units.Select((unit, i) => whole.Series(unit, name).Select(v => v + (step * i)).ToArray())]);
        var options = Plain with { CommonTrends = true, Leads = 1, Lags = 1 };
        var raised = Panel.Unbalanced(whole.Units, whole.Periods, [Raised("y", 100)], [Raised("x", -30)]).Estimate(options);
        Assert.All(whole.Estimate(options).Coefficients.Zip(raised.Coefficients), pair => Expect.Near(pair.First.Estimate, pair.Second.Estimate, 1e-7, 1));
    }

    [Fact]
    public void The_residuals_are_cleared_of_the_common_trend()
    {
        var panel = SimulationDesign.FactorPanel(30, "global-trend", 1).Generate(2_000);
        var result = panel.Estimate(Plain with { Method = Method.CceMeanGroup, Residuals = true });
        var unit = result.Residuals!.Series[0];
        var means = panel.Units.Select(name => panel.Series(name, "y")).Aggregate((sum, own) => [.. sum.Zip(own, (a, b) => a + b)]);
        Assert.Equal(0, unit.Errors.Average(), 9);
        Assert.Equal(0, MathNet.Numerics.Statistics.Correlation.Pearson(unit.Errors, means), 9);
    }

    /// <summary>One trend with loadings that differ, and errors of unequal variance that are otherwise independent.</summary>
    [Theory]
    [InlineData(Method.CceMeanGroup)]
    [InlineData(Method.CsDl)]
    [InlineData(Method.CsArdl)]
    [Trait("Speed", "Slow")]
    public void The_check_of_dependence_seldom_fails_when_the_means_leave_nothing(Method method)
    {
        const int Units = 20, Periods = 60, Samples = 100;
        var options = new EstimationOptions { Method = method, Lags = 0, Ardl = [1, 1], Bootstrap = 39, Threads = 1 };
        var checks = Enumerable.Range(0, Samples).Select(seed =>
        {
            var shocks = Matrices.Random(Periods, (2 * Units) + 1, seed);
            double[] Recursion(int column, double root)
            {
                double last = 0;
                return [.. shocks.Column(column).Select(shock => last = (root * last) + shock)];
            }

            var trend = Recursion(2 * Units, 1);
            double[][] x = [.. Enumerable.Range(0, Units).Select(i => Recursion(i, 1).Select((own, t) => own + (0.5 * trend[t])).ToArray())];
            double[][] y = [.. x.Select((own, i) => Recursion(Units + i, 0.4).Select((e, t) => own[t] + (0.1 * i * trend[t]) + ((1 + (i % 3)) * e)).ToArray())];
            var panel = new Panel([.. x.Select((_, i) => $"{i}")], [.. trend.Select((_, t) => $"{t}")], new("y", y), [new("x", x)]);
            return panel.Estimate(options).Checks.Single(check => check.Name == "dependence");
        }).ToList();
        Assert.InRange(checks.Count(check => !check.Passed), 0, 20);
        Assert.InRange(checks.Count(check => Math.Abs(check.Statistic!.Value) > 1.96), 50, Samples);
    }

    [Fact]
    public void Periods_with_too_few_units_for_a_mean_are_named() => Expect.Parts(
        string.Concat(new RandomPanel(5, 60, 1, 0, 1).ToUnbalanced((unit, t) => t < unit).Estimate(Plain with { Method = Method.CceMeanGroup }).Warnings),
        "in 2 periods (1, 2)",
        "`--from`");

    [Fact]
    public void Means_that_would_be_useless_are_refused()
    {
        var panel = new RandomPanel(4, 60, 1, 0, 1).ToPanel();
        var cce = Plain with { Method = Method.CceMeanGroup };
        Expect.Refusal(() => new RandomPanel(2, 60, 1, 0, 1).ToPanel().Estimate(Plain with { CommonTrends = true }), "`--common-trends`", "at least 3 units");
        Expect.Refusal(() => panel.Estimate(cce with { TimeEffects = true }), "`--method ccemg`", "Remove `--time-effects`");
        Expect.Refusal(() => panel.Estimate(cce with { Method = Method.CsArdl, MeanLags = 20 }), "CS-ARDL needs", "`--mean-lags`");

        var shared = new Variable("x", [.. panel.Units.Select(_ => panel.Series("U0", "x0"))]);
        var y = new Variable("y", [.. panel.Units.Select(unit => panel.Series(unit, "y"))]);
        Expect.Refusal(() => new Panel(panel.Units, panel.Periods, y, [shared]).Estimate(cce), "'x' has no variation of its own", "means over units");
        var unrestricted = panel.Estimate(Plain with { CommonTrends = true, LongRun = LongRunMethod.ArSur });
        Expect.Parts(string.Concat(unrestricted.Warnings), "sum to zero", "`--lrv factor`");
    }
}
