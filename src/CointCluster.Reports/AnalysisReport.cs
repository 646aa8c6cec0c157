using CointCluster.Reports.Charts;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The results of <c>analyze</c>, for reading.</summary>
internal static class AnalysisReport
{
    /// <summary>Writes an analysis as one screen of plain text. Any other page, and text with every unit, goes on to all that a paper needs.</summary>
    public static void Write(Page page, AnalysisResult result, bool allUnits)
    {
        page.Heading($"Analysis: {result.Estimate.Model}", ("Sample", SampleText.Describe(result.Estimate.Sample)));
        page.Paragraph(result.Summary);
        page.Table(
            $"Checks",
            ["Check", "Outcome", "Finding", "p"],
            labels: 3,
            result.Checks.Select(check => new[] { check.Name, check.Passed ? "passed" : "FAILED", check.Message, Probability(Finite(check.PValue)) }));
        page.Line($"Each test is at 5%, but for common-trend and stability, which share theirs: 2.5% each.");
        var several = result.Slopes.Count > 1;
        page.Table(
            $"Estimators that suit these findings",
            ["Estimator", "Term", "Interval", "Slope", "95% interval"],
            labels: 3,
            from estimator in result.Estimators
            from slope in estimator.Slopes
            select new[] { estimator.Title, several ? slope.Term : "", estimator.Interval, Number(slope.Estimate), Interval(slope.Low, slope.High) });
        if (page is TextPage && !allUnits)
        {
            page.Hint("Use --report FILE.html, or --format latex, for each unit, the figures, the citations and each step's command.");
            return;
        }

        foreach (var (term, rows) in ByTerm(result))
            page.Forest($"The long-run slope of {term} by estimator, with 95% intervals", rows);
        page.Section(() => new EstimationText(result.Estimate, page, allUnits).Write());
        page.Listing("Commands that repeat each step", result.Steps.Select(step => (step.Name, step.Command)));
        page.Section(() => page.Heading($"References"));
        foreach (var source in result.Steps.SelectMany(step => step.Sources).Distinct().Order(StringComparer.Ordinal))
            page.Line($"{source}");
        page.Line($"The robust intervals, the draws and the choice among estimators are CointCluster's own, and rest on the simulations in its manual.");
        page.Line($"The figures are those of CointCluster {ProductVersion.Text}.");
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static IEnumerable<(string Term, List<Ranged> Rows)> ByTerm(AnalysisResult result) => result.Slopes.Select((slope, j) => (
        slope.Term,
        result.Estimators.Select((one, i) => new Ranged(one.Title, one.Slopes[j].Estimate, one.Slopes[j].Low, one.Slopes[j].High, Stands: i == 0)).ToList()));
}
