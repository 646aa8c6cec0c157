using System.Text.Json;

namespace CointCluster.Reports;

/// <summary>The fields of an estimate. Their names are a contract: add, but never rename or remove.</summary>
internal static class EstimationJson
{
    public static void Write(Utf8JsonWriter json, EstimationResult result)
    {
        json.WriteString("method", result.Method.Name());
        json.WriteString("model", result.Model);
        json.Sample(result.Sample);
        WriteSettings(json, result.Settings, result.Sample.Origin);
        json.Rows("coefficients", result.Coefficients, Columns.Coefficient);
        json.Rows("pooled", result.Pooled, Columns.Coefficient);
        json.Rows("mean", result.Mean, Columns.Coefficient);
        json.Rows("group_t", result.GroupT, Columns.Coefficient);
        json.Nested("covariance", result.Covariance);
        json.Nested("mean_covariance", result.MeanCovariance);
        json.Rows("deterministic", result.Deterministic, Columns.Coefficient);
        json.Rows("adjustment", result.Adjustment, Columns.Adjustment);
        json.Rows("short_run", result.ShortRun, Columns.Coefficient);
        json.Number("log_likelihood", result.LogLikelihood);
        json.Rows("restricted", result.Restricted, Columns.Coefficient);
        json.List("systems", result.Systems, SystemReport.Write);
        json.Rows("tests", result.Tests, Columns.Test);
        json.Checks(result.Checks);
        json.List("windows", result.Windows, (_, window) =>
        {
            json.WriteString("first", window.First);
            json.WriteString("last", window.Last);
            json.Rows("coefficients", window.Coefficients, Columns.Coefficient);
            json.Rows("pooled", window.Pooled, Columns.Coefficient);
            json.Rows("mean", window.Mean, Columns.Coefficient);
            json.Rows("tests", window.Tests, Columns.Test);
        });
        if (result.Residuals is { } residuals)
            json.Rows("residuals", ResidualRow.Of(residuals), ResidualRow.Columns);
        json.WriteNumber("failed", result.FailedDraws);
        json.Strings("warnings", result.Warnings);
    }

    /// <summary>The settings that were chosen from the data, by their JSON names.</summary>
    public static List<string> Automatic(EstimationSettings settings)
    {
        var (asked, used) = (settings.Requested, settings.Used);
        (string Name, bool Chosen)[] choices =
        [
            ("leads", asked.Leads is null or ModelOptions.Auto && used.Leads is not null),
            ("lags", asked.Lags is null or ModelOptions.Auto && !asked.LeadsOnly && used.Lags is not null && asked.VarOrder is null),
            ("controls", asked.Controls == ControlSet.Auto && used.Controls != ControlSet.Auto && asked.Method != Method.Dols),
            ("lrv", asked.LongRun == LongRunMethod.Auto && used.LongRun != LongRunMethod.Auto),
            ("ar_order", asked.ArOrder is null && settings.Units.Any(unit => unit.ArOrder is not null)),
            ("factors", asked.Factors is null && used.Factors is not null),
            ("bandwidth", asked.Bandwidth is null && used.Bandwidth is not null),
            ("var_order", asked.VarOrder is null && asked.Lags is null or ModelOptions.Auto && used.VarOrder is not null),
            ("ardl", asked.Ardl is null && used.Ardl is not null),
            ("mean_lags", asked.MeanLags is null && used.MeanLags is not null),
            ("bootstrap", asked.Bootstrap is null),
        ];
        return [.. choices.Where(choice => choice.Chosen).Select(choice => choice.Name)];
    }

    private static void WriteSettings(Utf8JsonWriter json, EstimationSettings settings, PanelOrigin origin)
    {
        var used = settings.Used;
        json.WriteStartObject("settings");
        json.Model(used, resolved: true);
        json.Number("horizon", used.Horizon);
        json.Strings("system", origin.System);
        json.Strings("stationary", origin.Stationary);
        json.Dummies(settings.Deterministic.Except(origin.Stationary), used.Seasonal, used.TimeEffects);
        json.Numbers("null", used.Null);
        json.WriteString("restrict", used.Restrict);
        json.Number("bootstrap", used.Bootstrap);
        json.WriteNumber("level", used.Level);
        json.Number("rolling", used.Rolling);
        json.WriteBoolean("recursive", used.Recursive);
        json.WriteBoolean("no_checks", !used.Checks);
        json.Origin(origin);
        json.Strings("automatic", Automatic(settings));
        json.Rows("by_unit", settings.Units, Columns.UnitSettings);
        json.WriteEndObject();
    }
}
