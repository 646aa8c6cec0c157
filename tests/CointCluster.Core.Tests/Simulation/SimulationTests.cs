using CointCluster.Core.Estimators;
using CointCluster.Core.Simulation;
using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Tests.Simulation;

public class SimulationTests
{
    private static readonly SimulationOptions Short = new() { Periods = 60, Replications = 200 };

    [Theory]
    [InlineData(1)]
    [InlineData(ModelOptions.Auto)]
    public void A_replication_is_the_estimate_of_the_generated_sample(int shifts)
    {
        foreach (var design in new[] { SimulationDesign.MarkOgakiSul(6), SimulationDesign.FactorPanel(30) })
        {
            var simulated = design.Simulate(Short with { Replications = 1, Seed = 7, Leads = shifts, Lags = shifts });
            foreach (var method in Enum.GetValues<Method>().Where(method => method.Estimator() is DolsFamily))
            {
                var estimated = design.Generate(60, seed: 7).Estimate(new EstimationOptions { Method = method, Leads = shifts, Lags = shifts, Bootstrap = 0 });
                Expect.Near(estimated.Coefficients[0].Estimate, simulated.Estimates.First(e => e.Estimator == method.Name()).Mean.Value, 1e-14);
            }
        }
    }

    [Fact]
    public void An_estimators_figures_depend_on_neither_threads_nor_its_company()
    {
        var (design, options) = (SimulationDesign.MarkOgakiSul(3), Short with { Replications = 25_000, BootstrapSize = true });
        var alone = design.Simulate(options with { Estimators = ["dsur"], Threads = 1 });
        var together = design.Simulate(options with { Estimators = ["dsur", "rdsur"], Threads = 3 });
        Assert.Equal(alone.Estimates, together.Estimates.Take(3));
        Assert.Equal(alone.Tests, together.Tests.Take(3));
    }

    [Fact]
    public void Monte_Carlo_errors_match_the_spread_over_seeds()
    {
        var runs = Enumerable.Range(1, 60).Select(seed =>
        {
            var result = SimulationDesign.MarkOgakiSul(3)
                .Simulate(Short with { Replications = 1_000, Seed = seed, Estimators = ["dols", "dsur"], BootstrapSize = true });
            var (estimate, test) = (result.Estimates[3], result.Tests[4]);
            return new[]
            {
                estimate.Bias,
                estimate.Mse,
                estimate.RelativeMse.GetValueOrDefault(),
                estimate.Q95,
                test.Size,
                test.BootstrapSize.GetValueOrDefault(),
                test.Q90,
            };
        }).ToList();
        Assert.All(
            Enumerable.Range(0, 7), j => Assert.InRange(runs.Average(run => run[j].McError) / runs.Select(run => run[j].Value).StandardDeviation(), 0.7, 1.4));
    }

    [Fact]
    public void The_known_omega_is_what_a_long_sample_shows()
    {
        var design = SimulationDesign.MarkOgakiSul(2);
        var options = new SimulationOptions { Periods = 3_000, Replications = 2_000, Leads = 40, Lags = 40, Estimators = ["dsur-known"] };
        Assert.All(design.Simulate(options).Tests, test => Assert.InRange(test.Size.Value, 0.035, 0.075));
    }

    [Fact]
    public void The_factor_panel_has_its_stated_dynamics()
    {
        var panel = SimulationDesign.FactorPanel(400).Generate(2_000);
        var changes = panel.Units.Select(unit => panel.Series(unit, "x")).Select(x => x.Skip(1).Zip(x, (a, b) => a - b).ToArray()).ToList();
        var errors = panel.Units.Select(unit => panel.Series(unit, "y").Zip(panel.Series(unit, "x"), (y, x) => y - x).ToArray()).ToList();
        static double Persistence(double[] series) => Correlation.Pearson(series[1..], series[..^1]);
        Assert.Equal(0.25, changes.Average(Persistence), tolerance: 0.02);
        Assert.Equal((1 + 0.25 + 0.0625) / (1 - 0.0625), changes.Average(Statistics.Variance), tolerance: 0.06);
        Assert.Equal(0.5, errors.Average(Persistence), tolerance: 0.03);
        Assert.Equal(1.25 + 0.3125 + (13.0 / 12) + 0.5, errors.Average(u => u.Variance() * (1 - Math.Pow(Persistence(u), 2))), tolerance: 0.25);
    }

    [Fact]
    public void Failed_replications_are_counted_with_a_reason()
    {
        // Tukey-Hanning weights can give an indefinite matrix, and at this bandwidth often do.
        var result = SimulationDesign.FactorPanel(6).Simulate(Short with { Kernel = Kernel.TukeyHanning, Bandwidth = 15, Estimators = ["dsur"] });
        Assert.InRange(result.Failed, 1, 199);
        Expect.Parts(result.Warnings[0], $"{result.Failed} of 200 replications failed", "singular");
    }

    [Theory]
    [InlineData(2, LongRunMethod.ArSur)]
    [InlineData(2, LongRunMethod.Kernel)]
    [InlineData(60, LongRunMethod.Factor)]
    public void A_warm_replication_allocates_nothing(int units, LongRunMethod longRun)
    {
        var design = units == 2 ? SimulationDesign.MarkOgakiSul(3) : SimulationDesign.FactorPanel(units);
        var replicator = new SimulationReplicator(new Experiment(design.Spec, Short with { LongRun = longRun, BootstrapSize = true }));
        var row = new double[replicator.Width];
        long Pass()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var r = 0; r < 50; r++)
                replicator.Run(r, row);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.NotEqual(0, Pass());
        // Another thread's collection can add to this thread's count.
        Assert.Contains(0, new[] { Pass(), Pass(), Pass() });
    }

    [Fact]
    public void A_design_must_be_stationary_with_a_proper_covariance()
    {
        double[][] identity = [[1, 0], [0, 1]], calm = [[0.5, 0], [0, 0]];
        Expect.Refusal(() => SimulationDesign.Autoregression([[1]], identity, identity), "`transition`", "not stationary");
        Expect.Refusal(() => SimulationDesign.Autoregression([[1]], calm, [[1, 2], [2, 1]]), "`covariance`", "row 2");
        Expect.Refusal(() => SimulationDesign.Autoregression([[1]], calm, [[1, 0.1], [0.2, 1]]), "symmetric");
        Expect.Refusal(() => SimulationDesign.Autoregression([[1], [1]], calm, identity), "4 rows of 4");
    }
}
