using System.Globalization;
using System.Text.RegularExpressions;
using CointCluster.Core.Simulation;

namespace CointCluster.Core.Tests.Simulation;

public class OtherPaperTests
{
    /// <summary>One row of each of their six tables. The study `park-ogaki` has them all.</summary>
    [SharedFact]
    [Trait("Speed", "Slow")]
    public void Park_and_Ogakis_tables_are_reproduced()
    {
        var text = File.ReadAllText(Repository.Shared("papers/park-ogaki-1991.txt"));
        var printed = Regex.Matches(text[text.IndexOf("Table 1:", StringComparison.Ordinal)..], @"\(i+v?[abc]\)([^\n(]*)")
            .Select(
                row => Regex.Matches(row.Groups[1].Value, @"n\.a\.|-?\.\d+")
                    .Select(cell => double.TryParse(cell.Value, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)
                    .ToArray())
            .ToList();
        Assert.Equal(144, printed.Count);
        for (var row = 0; row < 72; row += 13)
        {
            var name = ParkOgakiCases.Names[row % 36];
            var scale = row < 36 ? 1 : 3;
            var bias = printed[(row / 12 * 12) + row];
            var mse = printed[(row / 12 * 12) + row + 12];
            string[] estimators = [.. ParkOgakiCases.Estimators
                .Select(e => e.Name)
                .Where(e => (name.StartsWith("var2", StringComparison.Ordinal) || e[^1] != '2') && (scale == 3 || e[0] != 'm'))];
            var ours = SimulationDesign.ParkOgaki(name)
                .Simulate(new SimulationOptions { Periods = 100 * scale, Replications = 10_000, Estimators = estimators });
            foreach (var (column, estimate) in ours.Estimates.Where(estimate => estimate.Term == "beta1").Index())
            {
                Assert.Equal(bias[column], scale * estimate.Bias.Value, tolerance: 0.015 + (0.05 * Math.Abs(bias[column])));
                Expect.Near(mse[column], scale * scale * estimate.Mse.Value, 0.15);
            }
        }
    }

    /// <summary>
    /// The figures are their sizes at T = 400 and 5%. Our copy has lost that of 2SLS's joint test in DGP2, so the nearest that survives, 0.288, stands in.
    /// </summary>
    [Theory]
    [InlineData(1, 0.055, 0.176, 0.078, 0.160, 0.08)]
    [InlineData(2, 0.046, 0.288, 0.073, 0.237, 0.08)]
    [InlineData(3, 0.056, 0.061, 0.093, 0.147, 0.13)]
    [Trait("Speed", "Slow")]
    public void Hsiao_and_Wangs_corrections_mend_the_joint_test(int dgp, double single2, double joint2, double singleA, double jointA, double jointM)
    {
        var result = SimulationDesign.HsiaoWang(dgp).Simulate(new SimulationOptions { Periods = 400, Replications = 4_000 });
        double Size(string estimator, string test) => result.Tests.Single(t => t.Estimator == estimator && t.Name == test).Size.Value;
        Assert.Equal(single2, Size("2sls", "single"), tolerance: 0.05);
        Assert.Equal(joint2, Size("2sls", "joint"), tolerance: 0.05);
        Assert.InRange(Size("m2sls", "joint"), 0.02, jointM);
        Assert.InRange(Size("a2sls", "single"), 0.03, singleA + 0.05);
        Assert.InRange(Size("a2sls", "joint"), 0.02, Math.Min(jointA + 0.05, 0.08));
        Assert.All(
            result.Estimates.Where(estimate => estimate.Estimator == "a2sls" || estimate.Term == "beta1"),
            estimate => Assert.InRange(Math.Abs(estimate.Bias.Value) / Math.Sqrt(estimate.Mse.Value), 0, 0.25));
    }
}
