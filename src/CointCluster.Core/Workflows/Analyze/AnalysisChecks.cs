using CointCluster.Core.Inference;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Draws the findings of an analysis from its steps. A check that could not be made gives null.</summary>
internal static class AnalysisChecks
{
    public static CoverageFinding OfCoverage(EstimationSample sample) =>
        new((double)sample.Observations / (sample.Origin.Available ?? sample.Observations), sample.Origin.DroppedUnits.Count);

    public static DriftFinding OfDrift(Panel panel, Trend trend)
    {
        var sample = AssumptionChecks.WithoutDummies(panel.Sample);
        var k = sample.Shape.Regressors;
        int[] drifting = [.. Enumerable.Range(0, k + 1).Where(j => SeriesKinds.Drifts(sample.Values.EveryNthColumn(j, sample.Shape.Width)))];
        var onlyResponse = drifting is [var only] && only == k;
        return new DriftFinding(Array.ConvertAll(drifting, j => panel.Labels.Variables[j]), LacksTrend: onlyResponse && trend != Trend.Linear);
    }

    public static DependenceFinding? OfDependence(TestResult? result) =>
        result?.Tests is [{ PValue: { } p } cd] ? new DependenceFinding(p, cd.Rejects) { Statistic = cd.Statistic } : null;

    /// <summary>One of an estimate's own findings.</summary>
    public static T? Of<T>(EstimationResult estimate)
        where T : Finding => estimate.Checks.Select(check => check.Finding).OfType<T>().FirstOrDefault();

    public static CommonTrendFinding? OfCommonTrend(TestResult? result) => Find(result, StabilityTest.CommonTrend) is { BootstrapPValue: { } p } test
        ? new CommonTrendFinding(p) { Statistic = test.Statistic, Bootstrap = true }
        : null;

    public static StabilityFinding? OfStability(TestResult? result) => Find(result, StabilityTest.SupWald) is { BootstrapPValue: { } p } test
        ? new StabilityFinding(p, test.BreakAfter) { Statistic = test.Statistic, Bootstrap = true }
        : null;

    private static HypothesisTest? Find(TestResult? result, StabilityTest kind) => result?.Tests.FirstOrDefault(test => test.Stability == kind);
}
