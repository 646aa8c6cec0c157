namespace CointCluster.Contracts.Stored;

internal sealed record StoredOutcome(string Formula, EstimationResult? Result, string? Error, string[] Awaiting, StoredTrackedAlarm? Watched = null);

internal sealed record StoredTrackedAlarm(Alarm Alarm, string Subject, string Calibration);

internal sealed record StoredOutline(long Version, string? UnitColumn, string TimeColumn, string[] Units, string[] Periods, string[] Variables, long Replay);
