using CointCluster.Core.Inference;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Puts the findings of an analysis into short sentences. What the estimators allow for is no failure.</summary>
internal static class AnalysisChecks
{
    public const string Integration = "integration", Cointegration = "cointegration", Homogeneity = "homogeneity", CommonTrend = CommonTrendTest.Name,
        Stability = "stability", Drift = "drift";

    /// <summary>The last two checks share one 5%, so that eight of them do not cast doubt on most sound models.</summary>
    private const double SharedSize = AssumptionChecks.Size / 2;

    public static ModelCheck OfCoverage(EstimationSample sample)
    {
        var share = (double)sample.Observations / (sample.Origin.Available ?? sample.Observations);
        var left = sample.Origin.DroppedUnits.Count is > 0 and var count ? $", without {Wording.Count(count, "unit")}" : "";
        return Row("coverage", share >= 0.5, $"The estimate uses {100 * share:F0}% of the complete observations{left}.");
    }

    public static ModelCheck OfDrift(Panel panel, Trend trend)
    {
        var sample = AssumptionChecks.WithoutDummies(panel.Sample);
        var k = sample.Shape.Regressors;
        var drifting = Enumerable.Range(0, k + 1).Where(j => SeriesKinds.Drifts(sample.Values.EveryNthColumn(j, sample.Shape.Width))).ToList();
        var names = Wording.List(drifting.Select(j => $"'{panel.Labels.Variables[j]}'"), 3);
        return drifting is [var only] && only == k && trend != Trend.Linear
            ? Row(Drift, passed: false, $"{names} drifts, and no regressor does. Try `--trend linear`.")
            : Row(Drift, passed: true, drifting.Count == 0 ? "No variable plainly drifts." : $"There is drift in {names}, which the draws keep.");
    }

    public static ModelCheck? OfDependence(TestResult? result) => result?.Tests is not [{ PValue: { } p } cd] ? null
        : Row("dependence", passed: true, cd.Rejects ? "The errors move together, which DSUR uses." : "The errors show little dependence across units.") with
        {
            PValue = p,
            Statistic = cd.Statistic,
        };

    /// <summary>One of an estimate's own checks, in fewer words; null if it has none.</summary>
    public static ModelCheck? Of(EstimationResult estimate, string name)
    {
        if (estimate.Checks.FirstOrDefault(check => check.Name == name) is not { } check)
            return null;
        var where = estimate.Sample.Units > 1 ? " in some units" : "";
        var message = (name, check.Passed) switch
        {
            (Integration, true) => "The regressors may have unit roots.",
            (Integration, false) => $"{check.Message[..check.Message.LastIndexOf(" (p ", StringComparison.Ordinal)]}.",
            (Cointegration, true) => $"The variables look cointegrated{(estimate.Settings.Used.CommonTrends ? ", given the common trend" : "")}.",
            (Cointegration, false) when check.PValue <= AssumptionChecks.Size => $"The response looks stationary by itself{where}.",
            (Cointegration, false) => "There is no clear sign of cointegration.",
            (_, true) => "The slopes may be the same in all units.",
            _ => "The slopes differ between units.",
        };
        return check with { Message = message };
    }

    public static ModelCheck? OfCommonTrend(TestResult? result) =>
        Of(result, CommonTrendTest.Name, CommonTrend, "No common trend shows in the errors.", _ => "A common trend is left in the errors.");

    public static ModelCheck? OfStability(TestResult? result) =>
        Of(result, SupWald.Names[0], Stability, "There is no sign of a break at one date.", test => $"The relation seems to break after {test.BreakAfter}.");

    private static ModelCheck? Of(TestResult? result, string test, string name, string ifPassed, Func<HypothesisTest, string> ifFailed) =>
        result?.Tests.FirstOrDefault(found => found.Name == test) is not { BootstrapPValue: { } p } run ? null
            : Row(name, p > SharedSize, p > SharedSize ? ifPassed : ifFailed(run)) with { PValue = p, Statistic = run.Statistic, Bootstrap = true };

    private static ModelCheck Row(string name, bool passed, string message) =>
        new() { Name = name, PValue = double.NaN, Bootstrap = false, Passed = passed, Message = message };
}
