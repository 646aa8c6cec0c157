namespace CointCluster.Contracts.Stored;

internal sealed record StoredMonitorJob(StoredPanelHeader Header, StoredMonitorOptions Options) : StoredJob;

internal sealed record StoredMonitorPlan(string CalibrateTo, int MonitorPeriods, double FalseAlarms, int? Draws);

internal sealed record StoredMonitorOptions(StoredMonitorPlan Plan, string Trend, bool Seasonal, int? Lags, int Patience, long Seed, int? Threads);

internal sealed record StoredMonitoring(
    string Model, StoredSample Sample, StoredMonitorOptions Settings, IReadOnlyList<string> Deterministic, StoredAlarm Alarm) : StoredResult;

internal sealed record StoredAlarm(
    string? Period,
    IReadOnlyList<string> Units,
    bool Shared,
    string Status,
    StoredMonitorPlan Plan,
    double? Threshold,
    double? SharedWeight,
    StoredAlarmPoint[] Path,
    IReadOnlyList<string> Awaiting,
    StoredWithdrawnAlarm[] Withdrawn,
    IReadOnlyList<string> Warnings);

internal sealed record StoredAlarmPoint(string Period, double Own, double Shared);

internal sealed record StoredWithdrawnAlarm(string Period, IReadOnlyList<string> Units, long Version);

internal sealed record StoredTrackedAlarm(StoredAlarm Alarm, string Subject, string Calibration);
