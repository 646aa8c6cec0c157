using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The observations behind a result, for reading.</summary>
internal static class SampleText
{
    public static string Describe(EstimationSample sample)
    {
        var units = Wording.Count(sample.Units, "unit");
        if (sample.Spans.Count == 0)
            return $"{units}, {Wording.Count(sample.Periods, "period")}, {sample.First} to {sample.Last}";
        int fewest = sample.Spans.Min(span => span.Rows), most = sample.Spans.Max(span => span.Rows);
        var periods = (fewest == most ? "" : $"{Fixed(fewest, 0)} to ") + Wording.Count(most, "period");
        return FormattableString.Invariant(
            $"{units} of {periods}, {sample.First} to {sample.Last}; {sample.Observations:N0} of {sample.Origin.Available:N0} observations");
    }

    /// <summary>Writes each unit's periods, or of many units the shortest ones'. A balanced panel has no such table.</summary>
    public static void WriteSpans(Page page, EstimationSample sample, bool allUnits)
    {
        const int Shortest = 5;
        var everyUnit = allUnits || sample.Units <= UnitsListed;
        var spans = everyUnit ? sample.Spans : sample.Spans.OrderBy(span => span.Rows).Take(Shortest);
        page.Table(
            $"{(everyUnit ? "Each unit's" : "The shortest units'")} periods",
            ["Variable", "Unit", "First", "Last", "Rows"],
            labels: 4,
            spans.Select(span => new[] { span.Term ?? "", span.Unit, span.First, span.Last, Fixed(span.Rows, 0) }));
    }
}
