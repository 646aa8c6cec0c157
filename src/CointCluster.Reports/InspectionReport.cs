namespace CointCluster.Reports;

/// <summary>What a data set holds, for reading.</summary>
internal static class InspectionReport
{
    private const int Listed = 300;

    public static void Write(Page page, Inspection data, bool allUnits)
    {
        page.Heading(
            $"{(data.Sources.Count == 0 ? "Data" : Wording.List(data.Sources.Select(source => source.Name), 3))}",
            ("Read as",
                data.Sources.Count == 0 ? null : string.Join("; ", data.Sources.Select(source => $"{source.Format}, {source.Layout.Replace('-', ' ')}"))),
            ("Units", data.UnitColumn is null ? "one series" : $"{Page.Fixed(data.Units.Count, 0)}, from '{data.UnitColumn}'"),
            ("Periods", $"{Page.Fixed(data.Periods, 0)}, from '{data.TimeColumn}': {data.First} to {data.Last}"));
        var most = allUnits ? int.MaxValue : Listed;
        page.Table($"Variables", ["Name", "Label", "Values"], labels: 2, data.Variables.Take(most)
            .Select(v => new[] { v.Name, v.Label is { Length: > 90 } label ? $"{label[..87]}..." : v.Label ?? "", Page.Fixed(v.Observations, 0) }));
        page.Table(
            $"The first and last rows, as read",
            ["Unit", "Period", .. data.Variables.Select(v => Charts.Figure.Label(v.Name)).Take(data.Rows is [var first, ..] ? first.Values.Count : 0)],
            labels: 2,
            data.Rows.Select(string[] (row) => [row.Unit, row.Period, .. row.Values.Select(value => FormattableString.Invariant($"{value:G7}"))]));
        page.Table(
            $"Coverage: # all variables, + some, . none",
            ["Unit", $"{data.First} to {data.Last}", "First", "Last", "Gaps"],
            labels: 4,
            data.Units.Take(most).Select(u => new[] { u.Unit, u.Picture, u.First, u.Last, u.Gaps == 0 ? "" : Page.Fixed(u.Gaps, 0) }));
        if (Math.Max(data.Units.Count, data.Variables.Count) > most)
            page.Hint($"Only the first {Listed} rows are listed. Use --all-units for all.");
    }
}
