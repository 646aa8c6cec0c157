using System.Text.Json;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The results of <c>monitor</c>, and a tracked model's alarm. The fields' names are a contract: add, but never rename or remove.</summary>
internal static class AlarmReport
{
    private const int PeriodsListed = 12;

    public static Columns<AlarmPoint> Row(double? threshold) => new(
        [("period", p => p.Period)], [("statistic", p => p.Statistic), ("threshold", _ => threshold), ("own", p => p.Own), ("shared", p => p.Shared)]);

    public static void Write(Utf8JsonWriter json, MonitorResult result)
    {
        var settings = result.Settings;
        json.WriteString("model", result.Model);
        json.Sample(result.Sample);
        json.WriteStartObject("settings");
        WritePlan(json, settings.Plan);
        json.WriteString("trend", settings.Trend.Name());
        json.Dummies(result.Deterministic.Except(result.Sample.Origin.Stationary), settings.Seasonal, timeEffects: false);
        json.Strings("stationary", result.Sample.Origin.Stationary);
        json.Number("lags", settings.Lags);
        json.WriteNumber("patience", settings.Patience);
        json.WriteNumber("seed", settings.Seed);
        json.Origin(result.Sample.Origin);
        json.WriteEndObject();
        Write(json, result.Alarm);
        json.Strings("warnings", result.Warnings);
    }

    /// <summary>As the field <c>alarm</c>.</summary>
    public static void Write(Utf8JsonWriter json, Alarm alarm)
    {
        json.WriteStartObject("alarm");
        json.WriteBoolean("raised", alarm.Raised);
        json.WriteString("period", alarm.Period);
        json.Strings("units", alarm.Units);
        json.WriteBoolean("shared", alarm.Shared);
        json.WriteString("status", alarm.Status.Name());
        json.WriteString("message", Verdict(alarm));
        WritePlan(json, alarm.Plan);
        json.Number("threshold", alarm.Threshold);
        json.Rows("path", alarm.Path, Row(alarm.Threshold));
        json.Strings("awaiting", alarm.Awaiting);
        json.List("withdrawn", alarm.Withdrawn, (_, past) =>
        {
            json.WriteString("period", past.Period);
            json.Strings("units", past.Units);
            json.WriteNumber("data_version", past.Version);
        });
        json.Strings("warnings", alarm.Warnings);
        json.WriteEndObject();
    }

    public static void Write(Page page, MonitorResult result, bool allUnits)
    {
        var settings = result.Settings;
        var dummies = result.Deterministic.Count > 0 ? $", dummies {Wording.List(result.Deterministic, 4)}" : "";
        page.Heading(
            $"Monitoring for a break: {result.Model}",
            ("Calibration", SampleText.Describe(result.Sample)),
            ("Horizon", Horizon(result.Alarm.Plan)),
            ("Settings", $"lags {settings.Lags}, trend {settings.Trend.Name()}{dummies}, {settings.Plan.Draws} draws, seed {settings.Seed}"));
        var alarm = result.Alarm;
        page.Line($"{Verdict(alarm)}");

        var end = alarm.Raised ? 1 + alarm.Path.Index().First(point => point.Item.Period == alarm.Period).Index : alarm.Path.Count;
        var shown = allUnits ? alarm.Path : [.. alarm.Path.Take(end).TakeLast(PeriodsListed)];
        page.Table(
            $"The statistic, against a threshold of {Fixed(alarm.Threshold, 2)}",
            ["Period", "Statistic", "Own errors", "Mean error"],
            labels: 1,
            shown.Select(p => new[] { p.Period, Fixed(p.Statistic, 2), Fixed(p.Own, 2), result.Sample.Units > 1 ? Fixed(p.Shared, 2) : "" }));
        if (shown.Count < alarm.Path.Count)
            page.Hint("Use --all-units, or --format json or csv, for every period.");
    }

    public static string Horizon(MonitorPlan plan) => FormattableString.Invariant(
        $"{Wording.Count(plan.MonitorPeriods, "period")} after {plan.CalibrateTo}, with a {100 * plan.FalseAlarms:0.##}% chance of a false alarm in all");

    /// <summary>What the alarm says, in a few sentences.</summary>
    public static string Verdict(Alarm alarm)
    {
        var seen = FormattableString.Invariant($"{alarm.Path.Count:N0} of {Wording.Count(alarm.Plan.MonitorPeriods, "period")}");
        string?[] sentences =
        [
            alarm switch
            {
                { Raised: true, Shared: true } => $"ALARM in {alarm.Period}: the units have broken together, led by {Wording.List(alarm.Units)}.",
                { Raised: true } => $"ALARM in {alarm.Period}: the relation has broken, as seen in {Wording.List(alarm.Units)}.",
                { Status: MonitorStatus.Waiting } => $"No alarm yet: the calibration up to {alarm.Plan.CalibrateTo} is not complete.",
                { Status: MonitorStatus.Ended } => $"No alarm in the whole horizon, which ended in {alarm.Path[^1].Period}.",
                _ => $"No alarm in {seen}.",
            },
            alarm.Awaiting.Count > 0 ? $"The next period waits for {Wording.List(alarm.Awaiting)}." : null,
            alarm.Withdrawn is [.., var last] ? $"An alarm in {last.Period} was withdrawn at version {last.Version}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>The same in a few words.</summary>
    public static string Brief(Alarm alarm) => alarm switch
    {
        { Raised: true } => $"ALARM in {alarm.Period} ({(alarm.Shared ? "shared: " : "")}{Wording.List(alarm.Units, 5)})",
        { Status: MonitorStatus.Waiting } => "not calibrated",
        { Withdrawn: [.., var last] } => $"no alarm ({last.Period} withdrawn)",
        { Status: MonitorStatus.Ended } => "no alarm, horizon ended",
        _ => "no alarm",
    };

    private static void WritePlan(Utf8JsonWriter json, MonitorPlan plan)
    {
        json.WriteString("calibrate_to", plan.CalibrateTo);
        json.WriteNumber("monitor_periods", plan.MonitorPeriods);
        json.WriteNumber("false_alarms", plan.FalseAlarms);
        json.Number("bootstrap", plan.Draws);
    }
}
