using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>What a data set holds. The fields' names are a contract: add, but never rename or remove.</summary>
internal static class InspectionReport
{
    public static readonly Columns<VariableCoverage> Variable = new([("name", v => v.Name), ("label", v => v.Label)], [("observations", v => v.Observations)]);

    public static readonly Columns<UnitCoverage> Unit = new(
        [("unit", u => u.Unit), ("first", u => u.First), ("last", u => u.Last), ("picture", u => u.Picture)], [("gaps", u => u.Gaps)]);

    public static void Write(Utf8JsonWriter json, Inspection data)
    {
        json.WriteNumber("units", data.Units.Count);
        json.WriteNumber("periods", data.Periods);
        json.WriteString("first", data.First);
        json.WriteString("last", data.Last);
        json.WriteString("unit", data.UnitColumn);
        json.WriteString("time", data.TimeColumn);
        json.Rows("variables", data.Variables, Variable);
        json.Rows("coverage", data.Units, Unit);
        json.Strings("warnings", data.Warnings);
    }
}
