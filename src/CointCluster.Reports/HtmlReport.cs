using System.Text.Json.Nodes;
using CointCluster.Reports.Charts;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>Results as HTML: the headline, the warnings and the figures, then the tables that every format has.</summary>
internal static class HtmlReport
{
    /// <param name="page">The page.</param>
    /// <param name="results">One result, or several of one kind.</param>
    /// <param name="tables">Writes their heading and tables.</param>
    /// <param name="first">A figure to put before their own.</param>
    /// <param name="alarm">A tracked model's alarm.</param>
    public static void WriteBody(HtmlPage page, IReadOnlyList<Result> results, Action tables, Figure? first = null, Alarm? alarm = null)
    {
        // An analysis begins with its answer, and has the figures with its leading estimate.
        page.LeadsAfter = results is [AnalysisResult] ? 1 : 0;
        page.Lead = () =>
        {
            if (results is [EstimationResult estimate])
                page.Tiles(Tiles(estimate));
            if (results is [MonitorResult monitored])
                page.Tiles(Tiles(monitored.Alarm));
            if (alarm is not null)
                WriteAlarm(page, alarm);
            page.Warnings(Report.Warnings(results));
            var figures = results is [var only] ? ResultFigures.Of(only, page.Width) : ResultFigures.Comparison([.. results.OfType<EstimationResult>()]);
            foreach (var figure in first is null ? figures : figures.Prepend(first))
                page.Figure(figure);
        };
        tables();
        if (results is [var result]
            && JsonNode.Parse(JsonOutput.Encode(json => json.Fields(result), indented: false).Span)?["settings"] is JsonObject settings)
        {
            var chosen = settings.Where(field => field is { Key: not "by_unit", Value: not (null or JsonArray { Count: 0 }) });
            page.Code(
                "Settings",
                string.Join('\n', chosen.Select(field => $"{field.Key,-14} {(field.Value is JsonArray list ? string.Join(", ", list) : field.Value)}")),
                folded: true);
        }
    }

    private static void WriteAlarm(HtmlPage page, Alarm alarm)
    {
        page.Line($"{string.Join(' ', alarm.Warnings.Prepend(AlarmReport.Verdict(alarm)))}");
        foreach (var figure in AlarmFigure.Of(alarm, page.Width))
            page.Figure(figure);
    }

    private static IEnumerable<(string, string, string)> Tiles(Alarm alarm) =>
    [
        ("Alarm", alarm.Period ?? "None", alarm.Raised ? Wording.List(alarm.Units) : $"{Wording.Count(alarm.Path.Count, "period")} watched"),
        ("Largest statistic", Fixed(alarm.Path.Max(point => (double?)point.Statistic), 2), $"Threshold {Fixed(alarm.Threshold, 2)}"),
    ];

    private static string Quote(double? p) => p is { } value ? Wording.PValue(value) : "";

    private static IEnumerable<(string, string, string)> Tiles(EstimationResult result)
    {
        var mean = EstimationText.ShowsMean(result);
        if ((mean ? result.Mean[0] : result.Headline) is { } slope)
        {
            var (low, high) = slope.Interval;
            var kind = ResultFigures.Intervals(result, slope).Replace(" interval", "", StringComparison.Ordinal);
            var remark = slope.Estimate < low || slope.Estimate > high ? "; it excludes the estimate"
                : high - low is double.PositiveInfinity ? "; it is open"
                : "";
            yield return (
                mean ? $"Mean slope of {slope.Term}" : $"Slope of {slope.Term}{(result.Sample.Units > 1 ? ", over all units" : "")}",
                Number(slope.Estimate),
                low is null ? "An exact fit" : $"{Interval(low, high)}, {kind}{remark}");
        }

        if (result is { Sampler: not null, Spread: [var spread, ..], Adjustment: [var speed, ..] })
        {
            yield return ("Its spread across units", Number(spread.Estimate), $"{Interval(spread.Low, spread.High)}, as a standard deviation");
            yield return ("Half-life of a gap", speed.HalfLife is null ? "inf" : Fixed(speed.HalfLife, 1), $"{DynamicsText.HalfLifeInterval(speed)} periods");
        }

        // The robust test takes the place of the joint Wald test, which persistent errors mislead.
        var robust = mean ? null : result.Headline?.RobustPValue;
        if (robust is not null)
            yield return (FormattableString.Invariant($"Test: that slope equals {result.Settings.Used.Null?[0]}"), Quote(robust), "Robust");

        foreach (var test in result.Tests.Where(test => test.Unit is null && (robust is null || test.Kind != EstimateTest.Joint)).Take(robust is null ? 2 : 1))
        {
            yield return (
                test.Kind == EstimateTest.Homogeneity ? "Test: equal slopes in all units" : $"Test: {EstimationText.Hypothesis(result, test)}",
                Quote(test.BootstrapPValue ?? test.PValue),
                test.BootstrapPValue is null ? CoefficientTable.IsUnreliable(result) ? "Asymptotic, and unreliable" : "Asymptotic"
                    : $"By the bootstrap; asymptotic {Probability(test.PValue)}");
        }
    }
}
