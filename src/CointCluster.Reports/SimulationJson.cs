using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>The fields of a simulation. Their names are a contract: add, but never rename or remove.</summary>
internal static class SimulationJson
{
    public static void Write(Utf8JsonWriter json, SimulationResult result)
    {
        var settings = result.Settings;
        json.WriteString("design", result.Design);
        json.WriteStartObject("settings");
        json.WriteString("case", result.Case);
        json.WriteNumber("units", result.Units);
        json.WriteNumber("periods", settings.Periods);
        json.WriteNumber("replications", settings.Replications);
        json.Numbers("slopes", result.Slopes);
        json.Strings("estimators", settings.Estimators ?? []);
        json.Model(settings, resolved: false);
        json.Numbers("null", settings.Null);
        json.WriteBoolean("bootstrap_size", settings.BootstrapSize);
        json.Number("bootstrap", settings.Bootstrap);
        json.WriteNumber("regressors", result.Slopes.Count / result.Units);
        json.WriteString("missing", result.Missing.Name());
        json.WriteEndObject();
        json.Rows("estimates", result.Estimates, Columns.SimulatedEstimate);
        json.Rows("tests", result.Tests, Columns.SimulatedTest);
        json.WriteNumber("failed", result.Failed);
        json.Strings("warnings", result.Warnings);
    }
}
