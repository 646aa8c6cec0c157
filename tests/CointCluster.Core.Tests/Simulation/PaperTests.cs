namespace CointCluster.Core.Tests.Simulation;

/// <summary>Cells of Tables 1 and 4 of Mark, Ogaki and Sul (2003), and the sizes of our bootstrap on their designs.</summary>
public class PaperTests
{
    [Theory]
    [InlineData(1, 100, "dols", 1.103, 1.400, 1.701, 1.000)]
    [InlineData(1, 300, "dsur", 1.296, 1.400, 1.504, 0.989)]
    [InlineData(2, 100, "sdols", 1.115, 1.400, 1.699, 0.981)]
    [InlineData(2, 300, "dsur-known", 1.309, 1.400, 1.494, 0.881)]
    [InlineData(3, 100, "dsur-known", 1.210, 1.419, 1.641, 0.451)]
    [InlineData(3, 100, "dsur", 1.185, 1.418, 1.659, 0.564)]
    [InlineData(3, 300, "dsur", 1.333, 1.407, 1.488, 0.472)]
    [InlineData(1, 100, "rdsur", 0.797, 0.999, 1.206, 1.134)]
    [InlineData(3, 300, "rdsur-known", 0.966, 1.005, 1.051, 0.415)]
    [InlineData(4, 100, "pdols", 0.680, 0.974, 1.256, 1.000)]
    [InlineData(4, 100, "rdsur-known", 0.761, 0.991, 1.223, 0.640)]
    [InlineData(5, 300, "rdsur", 0.951, 1.000, 1.047, 0.700)]
    [InlineData(6, 100, "rdsur", 0.884, 1.009, 1.137, 0.328)]
    public void The_papers_tables_are_reproduced(int number, int periods, string estimator, double q05, double median, double q95, double relativeMse)
    {
        var pooled = estimator[0] is 'p' or 'r';
        var row = SimulationDesign.MarkOgakiSul(number, pooled ? [1, 1] : null)
            .Simulate(new SimulationOptions { Periods = periods, Replications = 10_000, Estimators = [pooled ? "pdols" : "dols", estimator] })
            .Estimates.First(e => e.Estimator == estimator);
        Assert.Equal(q05, row.Q05.Value, tolerance: 0.03);
        Assert.Equal(median, row.Median.Value, tolerance: 0.03);
        Assert.Equal(q95, row.Q95.Value, tolerance: 0.03);
        Expect.Near(relativeMse, row.RelativeMse?.Value, 0.15);
    }

    [Fact]
    public void The_bootstrap_Wald_tests_hold_their_size_in_every_cell()
    {
        var tests = (from number in Enumerable.Range(1, 6)
                     from periods in new[] { 50, 100, 300 }
                     let options = new SimulationOptions { Periods = periods, Replications = 10_000, Estimators = ["dsur"], BootstrapSize = true }
                     from test in SimulationDesign.MarkOgakiSul(number, [1, 1]).Simulate(options).Tests
                     where test.Name != "t"
                     select test).ToList();
        Assert.Equal(36, tests.Count);
        Assert.All(tests, test => Assert.InRange(test.BootstrapSize.GetValueOrDefault().Value, 0.035, 0.09));
        Assert.All(tests.GroupBy(test => test.Name), kind => Assert.InRange(kind.Average(test => test.BootstrapSize.GetValueOrDefault().Value), 0.04, 0.065));
        Assert.InRange(tests.Max(test => test.Size.Value), 0.38, 0.45);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void On_the_factor_panel_dsur_is_efficient_and_its_bootstrap_t_tests_hold_their_size()
    {
        var result = SimulationDesign.FactorPanel(100)
            .Simulate(new SimulationOptions { Periods = 60, Replications = 2_000, Estimators = ["dols", "dsur", "rdsur"], BootstrapSize = true });
        Assert.InRange(result.Estimates.Single(e => e is { Estimator: "dsur", Term: "all" }).RelativeMse.GetValueOrDefault().Value, 0.4, 0.6);
        Assert.All(result.Tests.Where(test => test.Name == "t"), test => Assert.InRange(test.BootstrapSize.GetValueOrDefault().Value, 0.035, 0.075));
    }
}
