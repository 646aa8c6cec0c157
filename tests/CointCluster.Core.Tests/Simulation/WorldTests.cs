using System.Globalization;
using CointCluster.Core.Simulation;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Simulation;

/// <summary>The tables in docs/inference.md, which COINTCLUSTER_WORLD_SAMPLES=2000 prints in full and holds to their bounds.</summary>
public class WorldTests(ITestOutputHelper output)
{
    private static readonly int Samples = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_WORLD_SAMPLES") ?? "120", CultureInfo.InvariantCulture);

    private static readonly bool InFull = Samples >= 2_000;

    /// <summary>A short run has only the worlds that were hardest with three regressors.</summary>
    public static IEnumerable<object[]> Cells =>
        from regressors in new[] { 1, 3 }
        from world in FactorWorlds.Names
        where regressors == 1 || world is "persistent" or "calming" || (InFull && world is not ("short" or "global-trend"))
        select new object[] { world, regressors };

    [Theory]
    [MemberData(nameof(Cells))]
    [Trait("Speed", "Slow")]
    public void The_leading_tests_and_the_checks_keep_their_size(string world, int regressors)
    {
        var rates = Rejections(world, regressors, null);
        if (world is not ("global-trend" or "spurious" or "stationary-x"))
        {
            InBounds(rates["robust-t"], 0.03, 0.07);
            InBounds(rates[world == "different-slopes" ? "mean-t" : "robust-pooled-t"], 0.03, 0.08);
            InBounds(rates["homogeneity"], world == "different-slopes" ? 0.9 : 0, world == "different-slopes" ? 1 : 0.10);
        }

        if (world == "plain")
        {
            InBounds(rates["cointegration-check"], 0, 0.05);
            InBounds(rates["integration-check"], 0, 0.10);
        }

        if (world == "spurious")
            InBounds(rates["cointegration-check"], 0.9, 1);
        if (world == "stationary-x" && regressors == 1)
            InBounds(rates["integration-check"], 0.7, 1);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_robust_tests_have_nearly_the_power_of_Wald_s()
    {
        var power = Rejections("plain", 1, 0.95);
        Assert.InRange(power["robust-t"].Value / power["t"].Value, 0.8, 1.5);
        Assert.InRange(power["robust-pooled-t"].Value / power["pooled-t"].Value, 0.8, 1.5);
    }

    [Fact]
    public void Sparing_lags_halve_the_error_of_a_short_panel()
    {
        double RootMse(LagRule rule) => Math.Sqrt(SimulationDesign.FactorPanel(100, "short", 1)
            .Simulate(new SimulationOptions { Periods = 28, Replications = Samples, Estimators = ["dsur"], LagRule = rule })
            .Estimates.Single(estimate => estimate.Term == "all").Mse.Value);
        var (sparing, bic) = (RootMse(LagRule.Sparing), RootMse(LagRule.Bic));
        output.WriteLine($"Root MSE {sparing:F3}, against {bic:F3} by BIC");
        Assert.InRange(sparing, 0, 0.27);
        Assert.InRange(bic, 0.4, 0.5);
    }

    [Fact]
    public void Sparing_is_bic_from_fifty_periods_on()
    {
        IEnumerable<(int?, int?)> Shifts(int periods, LagRule rule) => SimulationDesign.FactorPanel(30).Generate(periods)
            .Estimate(new EstimationOptions { Bootstrap = 0, LagRule = rule }).Settings.Units.Select(unit => (unit.Leads, unit.Lags));
        Assert.Equal(Shifts(50, LagRule.Bic), Shifts(50, LagRule.Sparing));
        Assert.Single(Shifts(49, LagRule.Sparing).Distinct());
        Assert.True(Shifts(49, LagRule.Bic).Distinct().Count() > 1);
    }

    [Fact]
    public void Each_world_makes_its_one_change()
    {
        static (double[] X, double[] U) Draw(string world, string unit = "1")
        {
            var panel = SimulationDesign.FactorPanel(8, world, 1).Generate(6_000);
            return (panel.Series(unit, "x"), [.. panel.Series(unit, "y").Zip(panel.Series(unit, "x"), (y, x) => y - x)]);
        }

        static double Root(double[] series) => Correlation.Pearson(series[1..], series[..^1]);
        static double LateOverEarly(double[] series) => series[2_100..].StandardDeviation() / series[..2_000].StandardDeviation();
        var plain = Draw("plain");

        Assert.Equal(SimulationDesign.FactorPanel(8).Generate(6_000).Series("1", "x"), plain.X);
        Assert.InRange(Root(plain.U), 0.28, 0.72);
        Assert.InRange(Root(Draw("persistent").U), 0.87, 0.97);
        Assert.InRange(Root(Draw("spurious").U), 0.99, 1);
        Assert.InRange(Root(Draw("stationary-x").X), 0.92, 0.95);
        Assert.InRange(Root(Draw("moving-average").U), -0.3, 0.15);
        Assert.InRange(LateOverEarly(Draw("calming").U), 0.3, 0.37);
        Assert.InRange(LateOverEarly(Draw("stirring").U), 2.7, 3.3);
        Assert.InRange((Draw("drifting").X[^1] - plain.X[^1]) / 6_000, 0.25, 0.75);
        Assert.Equal(plain.U[..3_000], Draw("crisis").U[..3_000]);
        Assert.True(Draw("crisis").U[3_000] - plain.U[3_000] > 2);
        Assert.InRange(Enumerable.Range(1, 8).Max(unit => Root(Draw("global-trend", $"{unit}").U)), 0.98, 1);
        Assert.InRange(Enumerable.Range(1, 8).Max(unit => Root(Draw("different-slopes", $"{unit}").U)), 0.95, 1);

        var ring = Draw("neighbours").U;
        Assert.True(Correlation.Pearson(ring, Draw("neighbours", "8").U) > Correlation.Pearson(ring, Draw("neighbours", "5").U) + 0.2);
    }

    /// <summary>A short run may miss a bound by two and a half standard errors.</summary>
    private static void InBounds(Simulated rate, double least, double most)
    {
        var slack = InFull ? 0 : 2.5 * Math.Sqrt(0.05 * 0.95 / Samples);
        Assert.InRange(rate.Value, least - slack, most + slack);
    }

    private Dictionary<string, Simulated> Rejections(string world, int regressors, double? tested)
    {
        var (units, periods) = regressors == 1 ? FactorWorlds.Named(world).UsualSize() : (30, 40);
        var options = new SimulationOptions
        {
            Periods = periods,
            Replications = Samples,
            Estimators = ["dsur"],
            BootstrapSize = true,
            Null = tested is { } slope ? [slope] : null,
        };
        var result = SimulationDesign.FactorPanel(units, world, regressors).Simulate(options);
        Assert.Equal(0, result.Failed);
        output.WriteLine(
            $"{world}, {regressors}, {tested}: " +
            string.Join(", ", result.Tests.Select(test => $"{test.Name} {100 * test.BootstrapSize?.Value:F1} ({100 * test.Size.Value:F1})")));
        return result.Tests.ToDictionary(test => test.Name, test => test.BootstrapSize.GetValueOrDefault());
    }
}
