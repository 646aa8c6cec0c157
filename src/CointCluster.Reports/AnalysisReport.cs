using System.Text.Json;
using CointCluster.Reports.Charts;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The results of <c>analyze</c>. The fields' names are a contract: add, but never rename or remove.</summary>
internal static class AnalysisReport
{
    public static readonly Columns<SlopeInterval> Slope =
        new([("term", s => s.Term)], [("estimate", s => s.Estimate), ("ci_low", s => Finite(s.Low)), ("ci_high", s => Finite(s.High))]);

    public static void Write(Utf8JsonWriter json, AnalysisResult result)
    {
        var (settings, estimate) = (result.Settings, result.Estimate);
        json.WriteString("model", estimate.Model);
        json.WriteString("support", result.Support.Name());
        json.Strings("summary", result.Summary);
        json.Rows("slopes", result.Slopes, Slope);
        json.Checks(result.Checks);
        json.List("estimators", result.Estimators, (_, estimator) =>
        {
            json.WriteString("title", estimator.Title);
            json.WriteString("interval", estimator.Interval);
            json.Rows("slopes", estimator.Slopes, Slope);
        });
        json.List("steps", result.Steps, (_, step) =>
        {
            json.WriteString("name", step.Name);
            json.WriteString("command", step.Command);
            json.Strings("sources", step.Sources);
        });
        json.Sample(estimate.Sample);
        json.WriteStartObject("settings");
        json.WriteString("trend", settings.Trend.Name());
        json.WriteBoolean("seasonal", settings.Seasonal);
        json.WriteBoolean("time_effects", settings.TimeEffects);
        json.Numbers("null", settings.Null);
        json.Number("bootstrap", settings.Bootstrap);
        json.WriteNumber("seed", settings.Seed);
        json.Origin(estimate.Sample.Origin);
        json.WriteEndObject();
        json.WritePropertyName("estimate");
        json.Document(_ => EstimationJson.Write(json, estimate));
        json.Strings("warnings", result.Warnings);
    }

    /// <summary>One screen of plain text. Any other page, and text with every unit, goes on to all that a paper needs.</summary>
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
