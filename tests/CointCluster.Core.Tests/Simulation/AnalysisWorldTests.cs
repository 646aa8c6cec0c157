using System.Globalization;
using CointCluster.Core.Replication;
using CointCluster.Core.Simulation;
using CointCluster.Core.Tests.Tests;
using CointCluster.Core.Workflows;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Simulation;

/// <summary>The table in docs/analysis.md, which COINTCLUSTER_ANALYSIS_SAMPLES=300 prints in full and holds to its bounds.</summary>
[Trait("Speed", "Slow")]
public class AnalysisWorldTests(ITestOutputHelper output)
{
    private static readonly int Samples = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_ANALYSIS_SAMPLES") ?? "20", CultureInfo.InvariantCulture);

    private static readonly bool InFull = Samples >= 300;

    /// <summary>Two standard errors of a short run.</summary>
    private static readonly double Slack = InFull ? 0 : 2 * Math.Sqrt(0.2 * 0.8 / Samples);

    public static TheoryData<string> Worlds => [.. InFull ? FactorWorlds.Names : ["plain", "global-trend", "spurious", "stationary-x"]];

    [Theory]
    [MemberData(nameof(Worlds))]
    public void The_leading_interval_covers_the_truth_or_no_slope_is_trusted(string world)
    {
        var (units, periods) = FactorWorlds.Named(world).UsualSize();
        var rates = Rates(new BreakStudy(world, periods) { Units = units });
        if (world is "spurious" or "stationary-x")
            Assert.InRange(rates.Untrusted, (world == "spurious" ? 0.8 : 0.7) - Slack, 1);
        else
            Assert.InRange(rates.Covered, 0.9 - Slack, 1);
        Assert.InRange(rates.Doubted, 0, world == "plain" ? 0.2 + Slack : 1);
    }

    [Fact]
    public void It_covers_with_few_units_and_in_other_shapes()
    {
        BreakStudy[] designs =
        [
            new("plain", 40) { Units = 4 }, new("plain", 60) { Missing = MissingPattern.Staggered }, new("plain", 40) { Regressors = 2 },
            new("global-trend", 30) { Units = 40 },
        ];
        Assert.InRange(designs.Take(InFull ? designs.Length : 1).Select(Rates).ToList()[0].Covered, 0.9 - Slack, 1);
    }

    /// <summary>The other estimators have no part in the answer, and are not run.</summary>
    private (double Covered, double Untrusted, double Doubted) Rates(BreakStudy study)
    {
        var context = new RunContext(new LocalWorkforce(), null, CancellationToken.None);
        var found = study.Run(Samples, (panel, seed) =>
        {
            var options = new AnalysisOptions { Bootstrap = InFull ? 79 : 39, Seed = seed, Threads = 1 };
            return Diagnosis.Run(panel, options, new StepRunner(panel, options, context));
        });
        double Share(Func<Diagnosis, bool> holds) => (double)found.Count(holds) / found.Count;
        var covered = Share(one => one.Slopes[0].Low <= 1 && one.Slopes[0].High >= 1);
        var rates = (covered, Untrusted: Share(one => one.Support == Support.None), Doubted: Share(one => one.Support != Support.Sound));
        output.WriteLine(
            $"{study}: covered {covered:P1}, untrusted {rates.Untrusted:P1}, doubted {rates.Doubted:P1}, trend {Share(one => one.HasCommonTrend):P1}, " +
            $"mean {Share(one => one.MeanLeads):P1}, width {found.Select(one => one.Slopes[0].High - one.Slopes[0].Low).Median():F2}");
        return rates;
    }
}
