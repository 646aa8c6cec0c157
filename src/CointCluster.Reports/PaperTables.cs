using static CointCluster.Reports.TextPage;

namespace CointCluster.Reports;

/// <summary>Tables 1 to 4 of Mark, Ogaki and Sul: which runs they take, and their layout.</summary>
internal static class PaperTables
{
    public static readonly int[] Periods = [50, 100, 300];

    private static readonly string[] UnitEstimators = ["dols", "sdols", "dsur-known", "dsur"];
    private static readonly string[] CommonEstimators = ["sdols", "dsur", "pdols", "rdsur-known", "rdsur"];
    private static readonly string[] TestedEstimators = ["sdols", "dsur"];
    private static readonly string[] UnitTerms = ["beta1", "beta2"];

    /// <summary>Table 1 has different slopes in cases I to III; the others have equal slopes in all six.</summary>
    public static IEnumerable<(SimulationDesign Design, SimulationOptions Options)> Grid(IEnumerable<int> cases, int[] periods, SimulationOptions options) =>
    [
        .. from number in cases
           where number <= 3
           from length in periods
           select (SimulationDesign.MarkOgakiSul(number), options with { Periods = length, Estimators = UnitEstimators, BootstrapSize = false }),
        .. from number in cases
           from length in periods
           select (SimulationDesign.MarkOgakiSul(number, [1, 1]), options with { Periods = length, Estimators = CommonEstimators }),
    ];

    public static void Write(TextPage page, IReadOnlyList<SimulationResult> runs)
    {
        var common = runs.Where(run => run.Slopes[0] == run.Slopes[1]).ToList();
        var settings = runs[0].Settings;
        string[] distribution = ["5%", "50%", "95%", "Mean", "Rel. MSE"];
        page.Line($"Mark, Ogaki and Sul: {settings.Replications:N0} replications a cell, {runs.Sum(run => run.Failed):N0} failed, seed {settings.Seed}");
        page.Line($"Their DSUR and RDSUR are dsur-known and rdsur-known here; their FDSUR and FRDSUR are dsur and rdsur.");
        page.Table(
            $"Table 1: estimators with slopes 1.4 (left) and 0.6 (right)",
            ["Case", "T", "Estimator", .. distribution, .. distribution],
            labels: 3,
            from run in runs.Except(common)
            from estimator in UnitEstimators
            select Row(run, estimator, UnitTerms.SelectMany(term => Distribution(run.Estimates.Single(e => e.Estimator == estimator && e.Term == term)))));
        Tests(page, $"Table 2: tests of homogeneity", common, "homogeneity");
        Tests(page, $"Table 3: joint tests that both slopes are 1", common, "joint");
        page.Table(
            $"Table 4: pooled estimators with slopes 1",
            ["Case", "T", "Estimator", .. distribution],
            labels: 3,
            from run in common
            from estimate in run.Estimates
            where estimate.Term == "beta"
            select Row(run, estimate.Estimator, Distribution(estimate)));
    }

    private static void Tests(TextPage page, FormattableString title, List<SimulationResult> runs, string name) => page.Table(
        title,
        ["Case", "T", "Estimator", "90%", "95%", "99%", "Size", "Bootstrap size"],
        labels: 3,
        from run in runs
        from test in run.Tests
        where test.Name == name && TestedEstimators.Contains(test.Estimator)
        select Row(run, test.Estimator, Rounded(test.Q90, test.Q95, test.Q99, test.Size, test.BootstrapSize)));

    private static string[] Row(SimulationResult run, string estimator, IEnumerable<string> figures) =>
        [run.Case ?? "", Fixed(run.Settings.Periods, 0), estimator, .. figures];

    private static string[] Distribution(SimulatedEstimate e) => Rounded(e.Q05, e.Median, e.Q95, e.Mean, e.RelativeMse);

    private static string[] Rounded(params Simulated?[] figures) => Array.ConvertAll(figures, figure => Fixed(figure?.Value, 3));
}
