namespace CointCluster.Core;

/// <summary>A relation that was calibrated on early periods, and watched in the later ones.</summary>
public sealed record MonitorResult : Result
{
    /// <summary>The formula.</summary>
    public required string Model { get; init; }

    /// <summary>The monitored units, on the periods of the calibration.</summary>
    public required EstimationSample Sample { get; init; }

    /// <summary>The options, with the draws and the longest lags as they were used.</summary>
    public required MonitorOptions Settings { get; init; }

    /// <summary>The dummies, seasonal ones among them.</summary>
    public required IReadOnlyList<string> Deterministic { get; init; }

    /// <summary>What was seen.</summary>
    public required Alarm Alarm { get; init; }
}

/// <summary>How far monitoring has come.</summary>
public enum MonitorStatus
{
    /// <summary>There is no threshold yet, since the data do not carry the calibration.</summary>
    Waiting,

    /// <summary>Some of the horizon is still to come.</summary>
    Watching,

    /// <summary>The whole horizon has been seen, and later periods are not watched.</summary>
    Ended,
}

/// <summary>Whether a monitored relation has broken.</summary>
public sealed record Alarm
{
    /// <summary>Whether the statistic has exceeded the threshold in any period.</summary>
    public bool Raised => Period is not null;

    /// <summary>The first period in which the statistic exceeded the threshold. The break itself came some periods earlier.</summary>
    public string? Period { get; init; }

    /// <summary>The units that drove the alarm when it was raised, the strongest first.</summary>
    public IReadOnlyList<string> Units { get; init; } = [];

    /// <summary>Whether it was the units' mean error that exceeded the threshold.</summary>
    public bool Shared { get; init; }

    /// <summary>How far monitoring has come.</summary>
    public required MonitorStatus Status { get; init; }

    /// <summary>The calibration, the horizon and the chance of a false alarm.</summary>
    public required MonitorPlan Plan { get; init; }

    /// <summary>The one threshold of all periods; null while waiting.</summary>
    public double? Threshold { get; init; }

    /// <summary>What the statistic of the mean error was multiplied by, so that one threshold serves both.</summary>
    public double? SharedWeight { get; init; }

    /// <summary>The statistic in each period that has been watched.</summary>
    public IReadOnlyList<AlarmPoint> Path { get; init; } = [];

    /// <summary>The units that the next period waits for.</summary>
    public IReadOnlyList<string> Awaiting { get; init; } = [];

    /// <summary>For a tracked model: the alarms that revisions of the data have withdrawn or moved, oldest first.</summary>
    public IReadOnlyList<WithdrawnAlarm> Withdrawn { get; init; } = [];

    /// <summary>What a reader of this alarm should know.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The signs of a break in one period.</summary>
/// <param name="Period">The period.</param>
/// <param name="Own">From the units' errors, cleared of their mean.</param>
/// <param name="Shared">From that mean, weighted.</param>
public sealed record AlarmPoint(string Period, double Own, double Shared)
{
    /// <summary>The larger of <see cref="Own"/> and <see cref="Shared"/>, which is held against the threshold.</summary>
    public double Statistic => Math.Max(Own, Shared);
}

/// <summary>An alarm that revised data no longer give.</summary>
/// <param name="Period">The period in which the alarm was raised.</param>
/// <param name="Units">The units that drove the alarm when it was raised.</param>
/// <param name="Version">The first version of the panel that was seen not to give the alarm.</param>
public sealed record WithdrawnAlarm(string Period, IReadOnlyList<string> Units, long Version);
