using System.Globalization;
using CointCluster.Core.Simulation;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Simulation;

/// <summary>The tables in docs/simulations.md, which COINTCLUSTER_WORLD_SAMPLES=2000 prints in full and holds to their bounds.</summary>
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

    /// <summary>Eight units get an unrestricted covariance. docs/unbalanced.md shows where the last three worlds miss the bounds.</summary>
    public static IEnumerable<object[]> UnbalancedCells =>
        from world in InFull ? ["plain", "persistent", "calming", "drifting", "moving-average"] : new[] { "plain" }
        from cell in new[] { (MissingPattern.Staggered, 40), (MissingPattern.Holes, 20), (MissingPattern.Ends, 8) }
        select new object[] { world, cell.Item1, cell.Item2 };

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

    [Theory]
    [MemberData(nameof(UnbalancedCells))]
    [Trait("Speed", "Slow")]
    public void They_keep_it_on_unbalanced_panels(string world, MissingPattern missing, int units)
    {
        var rates = Rejections(SimulationDesign.FactorPanel(units, world, 1).WithMissing(missing), 60, null);
        if (world is not ("plain" or "persistent"))
            return;
        InBounds(rates["robust-t"], 0.03, 0.07);
        InBounds(rates["robust-t-shortest"], 0.03, 0.07);
        InBounds(rates["robust-pooled-t"], 0.03, 0.08);
        InBounds(rates["homogeneity"], 0, 0.10);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [Trait("Speed", "Slow")]
    public void On_a_staggered_panel_Dsur_beats_Dols_and_Dsur_on_the_largest_block(int? shifts)
    {
        var design = SimulationDesign.FactorPanel(40).WithMissing(MissingPattern.Staggered);
        var options = new EstimationOptions { Leads = shifts, Lags = shifts, Bootstrap = 0, Checks = false };
        double dols = 0, dsur = 0, dsurOfBlock = 0, block = 0, pooled = 0, pooledOfBlock = 0;
        for (var seed = 0; seed < 2_000; seed++)
        {
            static double Error(IEnumerable<Coefficient> slopes) => slopes.Average(slope => Math.Pow(slope.Estimate - 1, 2));
            var panel = design.Generate(60, seed);

            // The largest block is that of the first 27 units, from period 16.
            Variable Cut(string name) => new(name, [.. panel.Units.Take(27).Select(unit => panel.Series(unit, name)[15..])]);
            var onBlock = new Panel([.. panel.Units.Take(27)], [.. panel.Periods.Skip(15)], Cut("y"), [Cut("x")]).Estimate(options);
            var onAll = panel.Estimate(options);
            dols += Error(panel.Estimate(options with { Method = Method.Dols }).Coefficients);
            dsur += Error(onAll.Coefficients);
            dsurOfBlock += Error(onAll.Coefficients.Take(27));
            block += Error(onBlock.Coefficients);
            pooled += Error(onAll.Pooled);
            pooledOfBlock += Error(onBlock.Pooled);
        }

        output.WriteLine($"MSE {dsur / dols:F2} of DOLS's; of the block's, {dsurOfBlock / block:F2} for its units and {pooled / pooledOfBlock:F2} pooled");
        Assert.InRange(dsur / dols, 0, 0.7);
        Assert.InRange(dsurOfBlock / block, 0, 1);
        Assert.InRange(pooled / pooledOfBlock, 0, 1);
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
        return Rejections(SimulationDesign.FactorPanel(units, world, regressors), periods, tested);
    }

    private Dictionary<string, Simulated> Rejections(SimulationDesign design, int periods, double? tested)
    {
        var options = new SimulationOptions
        {
            Periods = periods,
            Replications = Samples,
            Estimators = ["dsur"],
            BootstrapSize = true,
            Null = tested is { } slope ? [slope] : null,
        };
        var result = design.Simulate(options);
        Assert.Equal(0, result.Failed);
        output.WriteLine(
            $"{result.Case}, {design.Spec.Regressors}, {result.Missing}, {tested}: " +
            string.Join(", ", result.Tests.Select(test => $"{test.Name} {100 * test.BootstrapSize?.Value:F1} ({100 * test.Size.Value:F1})")));
        return result.Tests.ToDictionary(test => test.Name, test => test.BootstrapSize.GetValueOrDefault());
    }
}
