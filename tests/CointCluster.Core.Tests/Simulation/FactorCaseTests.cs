using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Tests.Simulation;

public class FactorCaseTests
{
    [Fact]
    public void Each_case_makes_its_one_change()
    {
        static (double[] X, double[] U) Draw(string name, string unit = "1")
        {
            var panel = SimulationDesign.FactorPanel(8, name, 1).Generate(6_000);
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
}
