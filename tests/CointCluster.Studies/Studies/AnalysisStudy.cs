namespace CointCluster.Studies;

/// <summary>What one analysis concluded.</summary>
/// <param name="Covers">Whether its leading interval holds the true slope.</param>
/// <param name="Support">How far it trusts that slope.</param>
/// <param name="HasCommonTrend">Whether it found a common trend.</param>
internal sealed record Verdict(bool Covers, Support Support, bool HasCommonTrend);

/// <summary>The whole of <c>analyze</c>, with every choice made from the data.</summary>
internal static class AnalysisStudy
{
    public static Study Study => new(
        "analysis",
        new Table(
            "How well the analysis works (docs/analysis.md)",
            "World | The 95% interval covers | No slope is trusted | A doubt | A common trend is found",
            300,
            [
                .. FactorDesign.Cases.Select(design => RowOf(design.Label, design)),
                RowOf("`plain`, 4 units by 40 periods", new("plain", 4, 40)),
                RowOf("`plain`, with staggered starts", new("plain") { Missing = MissingPattern.Staggered }),
                RowOf("`plain`, 20 units by 40 periods, two regressors", new("plain", 20, 40) { Regressors = 2 }),
                RowOf("`global-trend`, 40 units by 30 periods", new("global-trend", 40, 30)),
            ]));

    public static List<Verdict> Verdicts(FactorDesign design, int samples, int draws = 79, int firstSample = 0) => design.Measure(
        samples,
        (panel, seed) =>
        {
            var analysis = panel.Analyze(new AnalysisOptions { Bootstrap = draws, Seed = seed, Threads = 1 });
            var slope = analysis.Slopes[0];
            return new Verdict(slope.Low <= 1 && slope.High >= 1, analysis.Support, analysis.Estimate.Settings.Used.CommonTrends);
        },
        firstSample);

    private static Row RowOf(string label, FactorDesign design) => new(label, samples =>
    {
        var verdicts = Verdicts(design, samples);
        return
        [
            Cell.Percent(verdicts.Share(verdict => verdict.Covers), design.IsIdentified ? Bounds.AtLeast(90) : null),
            Cell.Percent(verdicts.Share(verdict => verdict.Support == Support.None), design.IsIdentified ? null : Bounds.AtLeast(90)),
            Cell.Percent(verdicts.Share(verdict => verdict.Support != Support.Sound), design.Case == "plain" ? Bounds.AtMost(20) : null),
            Cell.Percent(verdicts.Share(verdict => verdict.HasCommonTrend)),
        ];
    });
}
