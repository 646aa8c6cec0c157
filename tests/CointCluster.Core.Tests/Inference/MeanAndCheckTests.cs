using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Tests.Inference;

public class MeanAndCheckTests
{
    private static readonly EstimationOptions Quick = new() { Bootstrap = 99, Inference = InferenceMethod.Wald };

    /// <summary>With errors next to nothing, all that is left is the one-sample t test of the units' slopes.</summary>
    [Theory]
    [InlineData(Method.Dsur)]
    [InlineData(Method.FmOls)]
    public void The_mean_of_precisely_estimated_slopes_has_Student_s_interval(Method method)
    {
        double[] slopes = [0.5, 0.8, 1.0, 1.1, 1.9];
        var source = SimulationDesign.FactorPanel(5).Generate(80);
        double[] Y(string unit, int i) => [.. source.Series(unit, "x").Zip(source.Series(unit, "y"), (x, y) => (slopes[i] * x) + (1e-5 * (y - x)))];
        var panel = new Panel(
            source.Units, source.Periods, new("y", [.. source.Units.Select(Y)]), [new("x", [.. source.Units.Select(unit => source.Series(unit, "x"))])]);
        var mean = Assert.Single(panel.Estimate(Quick with { Method = method, Null = [1.5] }).Mean);

        var error = slopes.StandardDeviation() / Math.Sqrt(5);
        Expect.Near(1.06, mean.Estimate, 1e-5);
        Expect.Near(error, mean.StdError, 1e-4);
        Expect.Near(2 * StudentT.CDF(0, 1, 4, -0.44 / error), mean.PValue, 1e-3);
        Expect.Near(1.06 + (2.776445 * error), mean.CiHigh, 1e-4);
        Expect.Near(1.06 - (2.776445 * error), mean.BootstrapCiLow, 1e-4);
    }

    [Theory]
    [InlineData("plain", null)]
    [InlineData("spurious", "cointegration")]
    [InlineData("stationary-x", "integration")]
    [InlineData("different-slopes", "homogeneity")]
    public void Each_check_fails_in_its_own_world_with_one_warning(string world, string? failing)
    {
        var panel = SimulationDesign.FactorPanel(20, world, 1).Generate(60, seed: 2);
        foreach (var method in new[] { Method.Dsur, Method.RestrictedDsur, Method.FmOls })
        {
            var result = panel.Estimate(Quick with { Method = method });
            Assert.Equal(["cointegration", "integration", "homogeneity"], result.Checks.Select(check => check.Name));
            Assert.All(result.Checks, check => Assert.Equal((check.Name != failing, true), (check.Passed, check.Bootstrap)));
            Assert.All(result.Checks, check => Assert.Equal(check.Passed ? 0 : 1, result.Warnings.Count(warning => warning == check.Message)));
            Assert.Equal(failing == "homogeneity" && method != Method.RestrictedDsur, result.MeanLeads);
        }
    }

    [Fact]
    public void Checks_do_not_depend_on_the_dummies_coefficients()
    {
        var source = SimulationDesign.FactorPanel(4, "persistent", 1).Generate(80);
        Variable Column(string name, Func<string, int, double> value) =>
            new(name, [.. source.Units.Select(unit => Enumerable.Range(0, 80).Select(t => value(unit, t)).ToArray())]);
        double[] PValues(double effect)
        {
            var y = Column("y", (unit, t) => source.Series(unit, "y")[t] + (effect * ((t % 4 == 0 ? 1 : 0) + (t > 40 ? 3 : 0))));
            Variable[] dummies = [Column("winter", (_, t) => t % 4 == 0 ? 1 : 0), Column("step", (_, t) => t > 40 ? 1 : 0)];
            var panel = new Panel(source.Units, source.Periods, y, [Column("x", (unit, t) => source.Series(unit, "x")[t])], dummies);
            return [.. panel.Estimate(Quick).Checks.Select(check => check.PValue)];
        }

        Assert.Equal(PValues(0), PValues(10));
    }

    [Fact]
    public void Few_draws_neither_blind_a_check_nor_fail_it()
    {
        var stationary = SimulationDesign.FactorPanel(10, "stationary-x", 3).Generate(120).Estimate(Quick with { Bootstrap = 39 });
        Assert.Equal(("integration", false, true), (stationary.Checks[1].Name, stationary.Checks[1].Passed, stationary.Checks[1].Bootstrap));

        var sound = SimulationDesign.FactorPanel(5, "plain", 1).Generate(60).Estimate(Quick with { Bootstrap = 9 });
        Assert.True(sound.Checks[0].Passed);
        Assert.DoesNotContain(sound.Checks, check => check.Bootstrap);
    }

    [Fact]
    public void Checks_need_no_draws_and_can_be_turned_off()
    {
        var panel = SimulationDesign.FactorPanel(20, "spurious", 1).Generate(60);
        var check = panel.Estimate(Quick with { Bootstrap = 0 }).Checks[0];
        Assert.Equal(("cointegration", false, false), (check.Name, check.Passed, check.Bootstrap));
        Assert.InRange(check.Units.Count, 12, 20);
        Assert.Empty(panel.Estimate(Quick with { Checks = false }).Checks);
    }

    [Theory]
    [InlineData(500, 100, 999)]
    [InlineData(501, 100, 199)]
    [InlineData(10_000, 100, 199)]
    [InlineData(10_001, 100, 0)]
    public void Large_panels_get_fewer_draws(int units, int periods, int draws) =>
        Assert.Equal(draws, EstimationOptions.AutomaticDraws(new PanelShape(units, periods, 1, 0, true)));
}
