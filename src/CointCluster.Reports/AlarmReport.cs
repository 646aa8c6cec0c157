using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The results of <c>monitor</c>, and a tracked model's alarm, for reading.</summary>
internal static class AlarmReport
{
    private const int PeriodsListed = 12;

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

    /// <summary>What an alarm says, in a few words.</summary>
    public static string Brief(Alarm alarm) => alarm switch
    {
        { Raised: true } => $"ALARM in {alarm.Period} ({(alarm.Shared ? "shared: " : "")}{Wording.List(alarm.Units, 5)})",
        { Status: MonitorStatus.Waiting } => "not calibrated",
        { Withdrawn: [.., var last] } => $"no alarm ({last.Period} withdrawn)",
        { Status: MonitorStatus.Ended } => "no alarm, horizon ended",
        _ => "no alarm",
    };
}
