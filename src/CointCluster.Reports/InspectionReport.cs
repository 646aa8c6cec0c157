using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>What a data set holds. The fields' names are a contract: add, but never rename or remove.</summary>
internal static class InspectionReport
{
    private const int Listed = 300;

    public static readonly Columns<VariableCoverage> Variable = new([("name", v => v.Name), ("label", v => v.Label)], [("observations", v => v.Observations)]);

    public static readonly Columns<UnitCoverage> Unit = new(
        [("unit", u => u.Unit), ("first", u => u.First), ("last", u => u.Last), ("picture", u => u.Picture)], [("gaps", u => u.Gaps)]);

    private static readonly Columns<SourceDescription> Source = new([("name", s => s.Name), ("format", s => s.Format), ("layout", s => s.Layout)], []);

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

    public static void Write(Utf8JsonWriter json, Inspection data)
    {
        json.WriteNumber("units", data.Units.Count);
        json.WriteNumber("periods", data.Periods);
        json.WriteString("first", data.First);
        json.WriteString("last", data.Last);
        json.WriteString("unit", data.UnitColumn);
        json.WriteString("time", data.TimeColumn);
        json.Rows("sources", data.Sources, Source);
        json.Rows("variables", data.Variables, Variable);
        json.Rows("coverage", data.Units, Unit);
        json.List("rows", data.Rows, (_, row) =>
        {
            json.WriteString("unit", row.Unit);
            json.WriteString("time", row.Period);
            json.Nested("values", row.Values);
        });
        json.Strings("warnings", data.Warnings);
    }
}
