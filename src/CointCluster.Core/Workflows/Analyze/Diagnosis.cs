using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>The findings of an analysis, and the estimate that they leave to rely on.</summary>
/// <param name="Findings">In order, without the checks that could not be made.</param>
/// <param name="Leading">Plain DSUR, or DSUR with common trends if such a trend is left in the errors.</param>
internal sealed record Diagnosis(List<Finding> Findings, EstimationResult Plain, EstimationResult Leading)
{
    public bool HasCommonTrend => Leading.Settings.Used.CommonTrends;

    /// <summary>Whether the mean slope leads. Beside the means over units, only the mean's test keeps its size.</summary>
    public bool MeanLeads => Leading.Mean.Count > 0 && (HasCommonTrend || Fails<HomogeneityFinding>());

    /// <summary>How far the findings bear the relation out. One whose cointegration could not be checked has no support.</summary>
    public Support Support =>
        Fails<IntegrationFinding>() || Found<CointegrationFinding>() is not { Passed: true } ? Support.None
        : Findings.TrueForAll(finding => finding.Passed) ? Support.Sound
        : Support.Doubtful;

    /// <summary>Whether the mean's interval is widened to hold the robust one, which shows the bias that persistent errors give both slopes.</summary>
    public bool IsWidened => MeanLeads && !HasCommonTrend && Intervals(Plain.Pooled).Any(ExcludesEstimate);

    public SlopeInterval[] Slopes => !IsWidened
        ? Intervals(OverAllUnits(Leading, MeanLeads))
        : [.. Intervals(Leading.Mean).Zip(Intervals(Plain.Pooled), (mean, pooled) => mean with
        {
            Low = Math.Min(mean.Low, pooled.Low),
            High = Math.Max(mean.High, pooled.High),
        })];

    public static Diagnosis Run(Panel panel, AnalysisOptions options, StepRunner steps)
    {
        var estimation = options.Estimation with { Exhibits = true };
        var plain = steps.Estimate("DSUR, with its checks of integration, cointegration and equal slopes", estimation);
        ModelOptions.Require(plain.Tests.Count > 0, "The fit is exact, which leaves nothing to analyze. Check that no variable is made from the others.");
        var units = plain.Sample.Units;
        var dependence = units == 1 ? null
            : steps.TryTest("the test of dependence", new TestOptions(TestKind.Dependence) { Tests = ["cd"], Lags = ModelOptions.Auto }, Citations.Cd);

        var prepared = EstimationPanel.Prepare(panel, estimation);
        StabilityTest[] wanted = CommonTrendTest.Applies(prepared.Sample.Shape)
            ? [StabilityTest.SupWald, StabilityTest.CommonTrend]
            : [StabilityTest.SupWald];
        var asked = new TestOptions(TestKind.Break)
        {
            Tests = Array.ConvertAll(wanted, test => test.Name()),
            Bootstrap = Math.Min(options.Bootstrap ?? 0, Bootstrap.FewDraws),
        };
        var stability = steps.TryTest("the tests of a common trend and of stability", asked, Citations.SupWald);
        var trend = AnalysisChecks.OfCommonTrend(stability);
        var withMeans = trend is { Passed: false }
            ? steps.TryEstimate("DSUR with common trends", estimation with { CommonTrends = true, Inference = InferenceMethod.Wald })
            : null;

        // A common trend hides cointegration from a test that does not allow for it.
        var cointegration = AnalysisChecks.Of<CointegrationFinding>(plain);
        if (withMeans is not null && cointegration is not { PValue: <= AssumptionChecks.Size })
            cointegration = AnalysisChecks.Of<CointegrationFinding>(withMeans);
        Finding?[] findings =
        [
            AnalysisChecks.OfCoverage(plain.Sample),
            AnalysisChecks.OfDrift(prepared, options.Trend),
            AnalysisChecks.OfDependence(dependence),
            AnalysisChecks.Of<IntegrationFinding>(plain),
            cointegration,
            AnalysisChecks.Of<HomogeneityFinding>(plain),
            trend,
            AnalysisChecks.OfStability(stability),
        ];
        return new Diagnosis([.. findings.OfType<Finding>()], plain, withMeans ?? plain);
    }

    /// <summary>The means, the pooled slopes, or one unit's own.</summary>
    public static IReadOnlyList<Coefficient> OverAllUnits(EstimationResult result, bool mean) =>
        mean && result.Mean.Count > 0 ? result.Mean : result.Pooled.Count > 0 ? result.Pooled : result.Coefficients;

    public static SlopeInterval[] Intervals(IEnumerable<Coefficient> slopes) =>
        [.. slopes.Select(slope => new SlopeInterval(slope.Term, slope.Estimate, slope.Interval.Low ?? slope.Estimate, slope.Interval.High ?? slope.Estimate))];

    public static bool ExcludesEstimate(SlopeInterval slope) => slope.Estimate < slope.Low || slope.Estimate > slope.High;

    public T? Found<T>()
        where T : Finding => Findings.OfType<T>().FirstOrDefault();

    public bool Fails<T>()
        where T : Finding => Found<T>() is { Passed: false };
}
