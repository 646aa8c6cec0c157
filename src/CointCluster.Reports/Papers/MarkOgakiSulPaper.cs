using CointCluster.Core.Simulation;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports.Papers;

internal sealed class MarkOgakiSulPaper : Paper
{
    private static readonly string[] UnitEstimators = ["dols", "sdols", "dsur-known", "dsur"];
    private static readonly string[] CommonEstimators = ["sdols", "dsur", "pdols", "rdsur-known", "rdsur"];
    private static readonly string[] TestedEstimators = ["sdols", "dsur"];
    private static readonly string[] UnitTerms = ["beta1", "beta2"];

    protected override string Authors => "Mark, Ogaki and Sul";

    protected override string[] Cases => MarkOgakiSulCases.Names;

    protected override int[] Periods => [50, 100, 300];

    /// <summary>The paper's runs. Table 1 has different slopes in cases I to III; the others have equal slopes in all six.</summary>
    protected override IEnumerable<SimulationJob> Runs(string[] cases, SimulationOptions[] lengths) =>
    [
        .. from number in cases.Select(MarkOgakiSulCases.Number)
           where number <= 3
           from options in lengths
           select new SimulationJob(SimulationDesign.MarkOgakiSul(number).Spec, options with { Estimators = UnitEstimators, BootstrapSize = false }),
        .. from number in cases.Select(MarkOgakiSulCases.Number)
           from options in lengths
           select new SimulationJob(SimulationDesign.MarkOgakiSul(number, [1, 1]).Spec, options with { Estimators = CommonEstimators }),
    ];

    protected override void WriteTables(Page page, IReadOnlyList<SimulationResult> runs)
    {
        var common = runs.Where(run => run.Slopes[0] == run.Slopes[1]).ToList();
        string[] distribution = ["5%", "50%", "95%", "Mean", "Rel. MSE"];
        page.Line($"Their DSUR and RDSUR are dsur-known and rdsur-known here; their FDSUR and FRDSUR are dsur and rdsur.");
        page.Table(
            $"Table 1: estimators with slopes 1.4 (left) and 0.6 (right)",
            ["Case", "T", "Estimator", .. distribution, .. distribution],
            labels: 3,
            from run in runs.Except(common)
            from estimator in UnitEstimators
            select Row(run, [estimator, .. UnitTerms.SelectMany(term => Distribution(run.Estimates.Single(e => e.Estimator == estimator && e.Term == term)))]));
        Tests(page, $"Table 2: tests of homogeneity", common, EstimateTest.Homogeneity);
        Tests(page, $"Table 3: joint tests that both slopes are 1", common, EstimateTest.Joint);
        page.Table(
            $"Table 4: pooled estimators with slopes 1",
            ["Case", "T", "Estimator", .. distribution],
            labels: 3,
            from run in common
            from estimate in run.Estimates
            where estimate.Term == "beta"
            select Row(run, [estimate.Estimator, .. Distribution(estimate)]));
    }

    private static void Tests(Page page, FormattableString title, List<SimulationResult> runs, EstimateTest kind) => page.Table(
        title,
        ["Case", "T", "Estimator", "90%", "95%", "99%", "Size", "Bootstrap size"],
        labels: 3,
        from run in runs
        from test in run.Tests
        where test.Kind == kind && TestedEstimators.Contains(test.Estimator)
        select Row(run, [test.Estimator, .. Rounded(test.Q90, test.Q95, test.Q99, test.Size, test.BootstrapSize)]));

    private static string[] Distribution(SimulatedEstimate e) => Rounded(e.Q05, e.Median, e.Q95, e.Mean, e.RelativeMse);

    private static string[] Rounded(params Simulated?[] figures) => Array.ConvertAll(figures, figure => Fixed(figure?.Value, 3));
}
