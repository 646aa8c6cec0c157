using System.Text.Json.Serialization;

namespace CointCluster.Contracts.Stored;

/// <remarks>Definitions are compared as bytes, so the order of the properties is part of the format.</remarks>
internal sealed record StoredDefinition(
    string Formula,
    StoredDataOptions Data,
    StoredEstimationOptions Options,
    int Patience,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Keep = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] StoredMonitorPlan? Monitor = null);

internal sealed record StoredOutcome(string Formula, StoredEstimate? Result, string? Error, string[] Awaiting, StoredTrackedAlarm? Watched = null);

internal sealed record StoredOutline(long Version, string? UnitColumn, string TimeColumn, string[] Units, string[] Periods, string[] Variables, long Replay);

internal sealed record StoredReceipt(long Version, long Observations, IReadOnlyList<string> Warnings);
