namespace CointCluster.Core;

/// <summary>What to watch a relation for, and how long.</summary>
/// <param name="CalibrateTo">The last period in which the relation is taken to hold.</param>
/// <param name="MonitorPeriods">How many periods after that are watched.</param>
public sealed record MonitorPlan(string CalibrateTo, int MonitorPeriods)
{
    /// <summary>The chance of an alarm anywhere in those periods, if the relation goes on holding.</summary>
    public double FalseAlarms { get; init; } = 0.05;

    /// <summary>The draws behind the threshold. Unset: 999 while units times periods is at most 50,000, else 199, or more for rare false alarms.</summary>
    public int? Draws { get; init; }

    /// <summary>With fewer, the threshold of each of the two statistics would be its largest draw.</summary>
    internal int FewestDraws => (int)Math.Ceiling((4 / FalseAlarms) - 1e-9) - 1;

    internal void Validate()
    {
        ModelOptions.Require(MonitorPeriods is >= 1 and <= Limits.Periods, $"`--monitor-periods` is {MonitorPeriods}. Give a number of periods, such as 20.");
        ModelOptions.Require(FalseAlarms is >= 0.0001 and <= 0.5, $"`--false-alarms` is {FalseAlarms}. Give a chance from 0.0001 to 0.5, such as 0.05.");
        ModelOptions.Require(
            !(Draws < FewestDraws), $"{Draws} draws are too few for the threshold at `--false-alarms {FalseAlarms}`. Give at least {FewestDraws}.");
        Limits.Check(Draws ?? 0, Limits.KeptDraws, "draws for the threshold", "Give fewer.");
    }
}

/// <summary>How to monitor a relation. The defaults are the command line's.</summary>
/// <param name="Plan">The calibration and the horizon.</param>
public sealed record MonitorOptions(MonitorPlan Plan)
{
    internal const int DefaultPatience = 4;

    /// <summary>Each unit's deterministic terms: a constant, or also a trend.</summary>
    public Trend Trend { get; init; }

    /// <summary>Whether to add centred dummies for the quarters or months.</summary>
    public bool Seasonal { get; init; }

    /// <summary>Lagged differences in each unit's error-correction regression. Unset: from the data.</summary>
    public int? Lags { get; init; }

    /// <summary>How many periods a unit may fall behind half of the units, and still be waited for.</summary>
    public int Patience { get; init; } = DefaultPatience;

    /// <summary>The key of the draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads on each machine. Unset: one for each core.</summary>
    public int? Threads { get; init; }

    internal void Validate()
    {
        Plan.Validate();
        new EstimationOptions { Threads = Threads }.Validate();
        ModelOptions.Require(Trend is Trend.Constant or Trend.Linear, "A monitored relation has a constant. Use `--trend constant` or linear.");
        ModelOptions.Require(Lags is null or (>= 0 and <= Limits.TestLags), $"`--lags` is {Lags}. Give a number up to {Limits.TestLags}, or `auto`.");
        ModelOptions.Require(Patience >= 0, $"`--patience` is {Patience}. Give a number of periods from 0 up.");
    }
}
