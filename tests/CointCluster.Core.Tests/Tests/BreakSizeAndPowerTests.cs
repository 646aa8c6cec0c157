using System.Globalization;
using CointCluster.Core.Numerics;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Tests;

/// <summary>The tables in docs/breaks.md, which COINTCLUSTER_BREAK_SAMPLES=2000 prints in full and holds to their bounds.</summary>
[Trait("Speed", "Slow")]
public class BreakSizeAndPowerTests(ITestOutputHelper output)
{
    private const int Calibration = 100, Horizon = 50;

    private static readonly int Samples = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_BREAK_SAMPLES") ?? "40", CultureInfo.InvariantCulture);

    private static readonly bool InFull = Samples >= 400;

    /// <summary>Three standard errors of a short run.</summary>
    private static readonly double Slack = Samples >= 2_000 ? 0 : 3 * Math.Sqrt(0.05 * 0.95 / Samples);

    private static readonly BreakStudy Monitored = new("plain", Calibration + Horizon), Tested = new("plain", 60);

    [Theory]
    [InlineData("plain", MissingPattern.None)]
    [InlineData("persistent", MissingPattern.None)]
    [InlineData("drifting", MissingPattern.None)]
    [InlineData("neighbours", MissingPattern.None)]
    [InlineData("plain", MissingPattern.Staggered)]
    public void False_alarms_keep_their_rate_over_the_whole_horizon(string world, MissingPattern missing) =>
        Assert.InRange(FalseAlarms(Monitored with { World = world, Missing = missing }, Calibration), 0.025 - Slack, 0.08 + Slack);

    [Theory]
    [InlineData(Shift.Constants, 10)]
    [InlineData(Shift.Slopes, 20)]
    [InlineData(Shift.Shared, 10)]
    public void Breaks_are_found_soon_and_in_the_right_units(Shift shift, int delay)
    {
        foreach (var quiet in InFull ? [0, 10, 25] : new[] { 10 })
        {
            var study = Monitored with { Shift = shift, Before = Calibration + quiet };
            var units = study.Draw(0).Units.Take(study.Broken).ToHashSet();
            var alarms = study.Run(Samples / 4, (panel, seed) => Monitor(panel, Calibration, seed, InFull ? 199 : 79));
            var found = alarms.Where(alarm => alarm.Raised && Number(alarm.Period) > study.Before).ToList();
            var median = found.Select(alarm => (double)Number(alarm.Period) - study.Before).Median();
            var right = (double)found.Sum(alarm => alarm.Units.Count(units.Contains)) / found.Sum(alarm => alarm.Units.Count);
            output.WriteLine(
                $"{study}: found {(double)found.Count / alarms.Count:P1}, early {alarms.Count(alarm => alarm.Raised) - found.Count}, delay {median}, " +
                $"right {right:P1}, first right {Share(found, alarm => units.Contains(alarm.Units[0])):P1}, " +
                $"named {found.Average(alarm => alarm.Units.Count):F1}, shared {Share(found, alarm => alarm.Shared):P1}");

            // A slope that turns halfway through the horizon has less time to show.
            Assert.InRange((double)found.Count / alarms.Count, (quiet < Horizon / 2 ? 0.9 : 0.8) - Slack, 1);
            Assert.InRange(median, 1, delay);
            Assert.InRange(right, 0.8 - Slack, 1);
        }
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("persistent")]
    [InlineData("calming")]
    public void The_tests_of_a_common_break_keep_their_size(string world) =>
        Assert.All(Rejections(Tested with { World = world }, Samples), rate => Assert.InRange(rate, 0.03 - Slack, 0.08 + Slack));

    [Theory]
    [InlineData(Shift.Constants)]
    [InlineData(Shift.Slopes)]
    [InlineData(Shift.Shared)]
    public void They_have_power(Shift shift) =>
        Assert.InRange(Rejections(Tested with { Periods = 150, Shift = shift, Before = 75 }, Samples / 4).Max(), 0.5, 1);

    [Fact]
    public void Other_designs_raise_few_false_alarms()
    {
        (BreakStudy Study, int Calibration)[] designs =
        [
            (new("plain", 45) { Units = 4 }, 30), (new("plain", 150) { Units = 1 }, 100), (new("plain", 50) { Units = 100 }, 30),
            (new("persistent", 60), 40), (new("drifting", 200), 40), (Monitored with { Regressors = 3 }, 100),
            (Monitored with { Missing = MissingPattern.Holes }, 100), (Monitored with { Missing = MissingPattern.Ends }, 100),
            (Monitored with { World = "moving-average" }, 100), (Monitored with { World = "calming" }, 100),
            (Monitored with { World = "crisis" }, 100), (Monitored with { World = "crisis" }, 70), (Monitored with { World = "global-trend" }, 100),
            (Monitored with { World = "stirring" }, 100), (Monitored with { World = "stirring" }, 50),
        ];
        var rates = designs.Take(InFull ? designs.Length : 1).Select(design => FalseAlarms(design.Study, design.Calibration, InFull ? Samples / 2 : Samples));
        Assert.InRange(rates.ToList()[0], 0, 0.10 + Slack);
    }

    [Fact]
    public void Other_designs_show_few_common_breaks()
    {
        string[] worlds = ["stirring", "drifting", "neighbours", "moving-average", "crisis", "different-slopes", "global-trend", "spurious"];
        BreakStudy[] designs =
        [
            Tested with { Units = 1 }, Tested with { Units = 100, Periods = 28 }, Tested with { Regressors = 3 },
            Tested with { Missing = MissingPattern.Staggered }, new("persistent", 104) { Units = 17 }, .. worlds.Select(world => Tested with { World = world }),
        ];
        var rates = designs.Take(InFull ? designs.Length : 1).Select(design => Rejections(design, InFull ? Samples / 2 : Samples));
        Assert.All(rates.ToList()[0], rate => Assert.InRange(rate, 0, 0.08 + Slack));
    }

    [Fact]
    public void Testing_again_at_each_period_raises_false_alarms()
    {
        // It looks ten times only, in a short run.
        var ends = Enumerable.Range(Calibration + 1, Horizon).Where(end => InFull || end % 5 == 0).ToList();
        Panel Until(Panel panel, int end) => new(panel.Header with { Periods = panel.Header.Periods[..end] }, panel.Sample.Values.RowRange(0, end).Copy());
        var alarms = Monitored.Run(Samples / 4, (panel, seed) => ends.Exists(end => SupWald(Until(panel, end), seed, draws: 19)[0]));
        output.WriteLine($"Testing at each period: {Share(alarms, raised => raised):P1}");
        Assert.InRange(Share(alarms, raised => raised), 0.1, 1);
    }

    private static int Number(string? period) => int.Parse(period ?? "", CultureInfo.InvariantCulture);

    private static double Share<T>(List<T> outcomes, Func<T, bool> holds) => (double)outcomes.Count(holds) / outcomes.Count;

    private static Alarm Monitor(Panel panel, int calibration, int seed, int draws = 79)
    {
        var plan = new MonitorPlan(panel.Periods[calibration - 1], panel.Periods.Count - calibration) { Draws = draws };
        return panel.Monitor(new MonitorOptions(plan) { Seed = seed, Threads = 1 }).Alarm;
    }

    private static bool[] SupWald(Panel panel, int seed, int draws) =>
    [
        .. panel.Test(new TestOptions(TestKind.Break) { Tests = ["sup-wald", "sup-wald-constants"], Bootstrap = draws, Seed = seed, Threads = 1 }).Tests
            .Select(test => test.BootstrapPValue <= 0.05),
    ];

    private double FalseAlarms(BreakStudy study, int calibration, int? samples = null)
    {
        var rate = Share(study.Run(samples ?? Samples, (panel, seed) => Monitor(panel, calibration, seed)), alarm => alarm.Raised);
        output.WriteLine($"{study}, calibrated on {calibration}: {rate:P1}");
        return rate;
    }

    private double[] Rejections(BreakStudy study, int samples)
    {
        var outcomes = study.Run(samples, (panel, seed) => SupWald(panel, seed, InFull ? 39 : 19));
        double[] rates = [Share(outcomes, rejects => rejects[0]), Share(outcomes, rejects => rejects[1])];
        output.WriteLine($"{study}: {rates[0]:P1}, of the constants {rates[1]:P1}");
        return rates;
    }
}
