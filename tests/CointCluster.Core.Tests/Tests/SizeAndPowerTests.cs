using System.Globalization;
using CointCluster.Core.Replication;
using CointCluster.Core.Workflows;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Tests;

/// <summary>The table in docs/tests.md, which COINTCLUSTER_SIZE_SAMPLES=2000 prints in full.</summary>
public class SizeAndPowerTests(ITestOutputHelper output)
{
    private const int Units = 10, Periods = 100;

    /// <summary>A test at 5% is exact with this many.</summary>
    private const int Draws = 19;

    private static readonly int Samples = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_SIZE_SAMPLES") ?? "200", CultureInfo.InvariantCulture);

    /// <summary>3% to 8%, and in a short run two standard errors more.</summary>
    private static readonly double Slack = Samples >= 2_000 ? 0 : 2 * Math.Sqrt(0.05 * 0.95 / Samples);

    [Theory]
    [InlineData(TestKind.UnitRoot, 0.9)]
    [InlineData(TestKind.Cointegration, 0.85)]
    [InlineData(TestKind.Rank, 0.7)]
    [InlineData(TestKind.Dependence, 0)]
    [Trait("Speed", "Slow")]
    public void Tests_keep_their_size_and_have_power(TestKind kind, double root)
    {
        var (independent, factor) = (Rejections(kind, kind == TestKind.Dependence ? 0 : 1, false), Rejections(kind, kind == TestKind.Dependence ? 0 : 1, true));
        var (power, factorPower) = kind == TestKind.Dependence ? (factor, factor) : (Rejections(kind, root, false), Rejections(kind, root, true));
        var white = kind == TestKind.UnitRoot ? Rejections(kind, 0, false)["kpss"] : 0;
        foreach (var name in independent.Keys)
        {
            output.WriteLine(
                $"| {name} | {100 * independent[name]:F1} | {100 * factor[name]:F1} | {100 * power[name]:F1} | " +
                $"{100 * factorPower[name]:F1} |{(name == "kpss" ? $" white noise {100 * white:F1}" : "")}");
        }

        foreach (var name in independent.Keys)
        {
            var (size, found) = name == "kpss" ? (white, independent[name]) : (independent[name], power[name]);
            Assert.True(size >= 0.03 - Slack && size <= 0.08 + Slack && found > 2 * size, $"{name} has size {size} and power {found}.");
            if (name.EndsWith('*') || name is "cips" or "phillips-sul")
                Assert.True(factor[name] >= 0.03 - Slack && factor[name] <= 0.08 + Slack, $"{name} has size {factor[name]} under a factor.");
        }
    }

    /// <summary>Each test's share of rejections at 5%; a star marks its bootstrap.</summary>
    private static Dictionary<string, double> Rejections(TestKind kind, double root, bool factor)
    {
        var context = new RunContext(new LocalWorkforce(), null, CancellationToken.None);
        var (nulls, random) = (new NullDistributions(null, context), new Normal(new Random((int)kind + (factor ? 10 : 0))));
        var outcomes =
            from sample in Enumerable.Range(0, Samples)
            from test in new Testing(
                Draw(random, kind, root, factor), new TestOptions(kind) { Bootstrap = Draws, Seed = sample, Threads = 1 }).Run(nulls, context).Tests
            where test.Rank is null or 0
            from outcome in new[] { (test.Name, P: test.PValue), (Name: $"{test.Name}*", P: test.BootstrapPValue) }
            where outcome.P is not null
            select outcome;
        return outcomes.GroupBy(outcome => outcome.Name).ToDictionary(test => test.Key, test => test.Average(outcome => outcome.P <= 0.05 ? 1.0 : 0));
    }

    private static Panel Draw(Normal random, TestKind kind, double root, bool factor)
    {
        double[][] Autoregressions(double coefficient)
        {
            var common = random.Samples().Take(2 * Periods).ToArray();
            return [.. Enumerable.Range(0, Units).Select(unit =>
            {
                var (level, loading) = (0.0, factor ? 0.5 + (unit / (Units - 1.0)) : 0);
                return Array.ConvertAll(common, shock => level = (coefficient * level) + (loading * shock) + random.Sample())[Periods..];
            })];
        }

        var (errors, x) = (Autoregressions(root), Autoregressions(1));
        string[] units = [.. Enumerable.Range(0, Units).Select(unit => $"u{unit}")], periods = [.. Enumerable.Range(0, Periods).Select(t => $"{t}")];
        return kind == TestKind.UnitRoot ? Panel.OfSystem(units, periods, [], [new("y", errors)])
            : new Panel(units, periods, new("y", [.. errors.Zip(x, (e, level) => e.Zip(level, (a, b) => a + b).ToArray())]), [new("x", x)]);
    }
}
