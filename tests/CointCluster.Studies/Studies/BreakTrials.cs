using System.Globalization;
using MathNet.Numerics.Statistics;

namespace CointCluster.Studies;

/// <summary>What the alarm made of a break. All but the first figure are of the alarms that came after it.</summary>
/// <param name="Found">The share of samples with an alarm after the break.</param>
/// <param name="MedianDelay">The periods from the break to the alarm.</param>
/// <param name="NamedRightly">The share of the named units that broke.</param>
/// <param name="FirstRight">The share of alarms whose first unit broke.</param>
/// <param name="Named">The mean number of units named.</param>
internal sealed record Detection(double Found, double MedianDelay, double NamedRightly, double FirstRight, double Named);

/// <summary>Runs the alarm and the tests of a past break on simulated panels.</summary>
internal static class BreakTrials
{
    public const int Calibration = 100, Horizon = 50;

    /// <summary>A case with periods for the usual calibration and horizon.</summary>
    public static FactorDesign Monitored(string name) => new(name, Periods: Calibration + Horizon);

    /// <summary>The share of unbroken panels that raise an alarm in the periods after the calibration.</summary>
    public static double FalseAlarms(FactorDesign design, int calibration, int samples, int firstSample = 0) =>
        design.Measure(samples, (panel, seed) => Monitor(panel, calibration, seed, draws: 79), firstSample).Share(alarm => alarm.Raised);

    /// <summary>Monitors <c>plain</c> panels that break after some quiet periods.</summary>
    public static Detection Detect(Shift shift, int quiet, int samples, int draws)
    {
        var design = Monitored("plain");
        var change = new PanelBreak(shift, Calibration + quiet);
        var broken = design.Generate(1).Units.Take(change.Broken(design.Units)).ToHashSet();
        double Delay(Alarm alarm) => int.Parse(alarm.Period ?? "", CultureInfo.InvariantCulture) - change.Before;

        var alarms = design.Measure(samples, (panel, seed) => Monitor(change.Apply(panel), Calibration, seed, draws));
        var found = alarms.FindAll(alarm => alarm.Raised && Delay(alarm) > 0);
        var named = found.SelectMany(alarm => alarm.Units).ToList();
        return new Detection(
            (double)found.Count / samples,
            found.Select(Delay).Median(),
            named.Share(broken.Contains),
            found.Share(alarm => broken.Contains(alarm.Units[0])),
            (double)named.Count / found.Count);
    }

    /// <summary>How often <c>sup-wald</c> and <c>sup-wald-constants</c> reject at 5%.</summary>
    public static double[] Rejections(FactorDesign design, int samples, int draws, PanelBreak? change = null, int firstSample = 0)
    {
        var outcomes = design.Measure(samples, (panel, seed) => SupWald(change?.Apply(panel) ?? panel, seed, draws), firstSample);
        return [outcomes.Share(rejects => rejects[0]), outcomes.Share(rejects => rejects[1])];
    }

    /// <summary>The share of unbroken panels in which <c>sup-wald</c> rejects at least once, if it is run every so many periods of the horizon.</summary>
    public static double RepeatedRejections(int step, int samples)
    {
        var ends = Enumerable.Range(1, Horizon / step).Select(look => Calibration + (look * step)).ToList();
        bool RejectsOnce(Panel panel, int seed) => ends.Exists(end => SupWald(panel.Cut(panel.Units.Count, ..end), seed, draws: 19)[0]);
        return Monitored("plain").Measure(samples, RejectsOnce).Share(rejected => rejected);
    }

    private static Alarm Monitor(Panel panel, int calibration, int seed, int draws)
    {
        var plan = new MonitorPlan(panel.Periods[calibration - 1], panel.Periods.Count - calibration) { Draws = draws };
        return panel.Monitor(new MonitorOptions(plan) { Seed = seed, Threads = 1 }).Alarm;
    }

    private static bool[] SupWald(Panel panel, int seed, int draws)
    {
        var options = new TestOptions(TestKind.Break) { Tests = ["sup-wald", "sup-wald-constants"], Bootstrap = draws, Seed = seed, Threads = 1 };
        return [.. panel.Test(options).Tests.Select(test => test.BootstrapPValue <= 0.05)];
    }
}
