namespace CointCluster.Core;

/// <summary>What to watch a relation for, and how long.</summary>
/// <param name="CalibrateTo">The last period in which the relation is taken to hold.</param>
/// <param name="MonitorPeriods">How many periods after that are watched.</param>
public sealed record MonitorPlan(
    [property: Option(
        "--calibrate-to PERIOD", Topic.Command, "Watch for a break after this period, up to which the relation is taken to hold.", Syntax.TextOrWhole)]
    string CalibrateTo,
    [property: Option("--monitor-periods H", Topic.Command, "How many periods after the calibration to watch.")] int MonitorPeriods)
{
    /// <summary>The chance of an alarm anywhere in the watched periods, if the relation goes on holding.</summary>
    [Option("--false-alarms P", Topic.Command, "The chance of a false alarm over all the watched periods. Default 0.05.", Expected = "a chance")]
    public double FalseAlarms { get; init; } = 0.05;

    /// <summary>The draws behind the threshold. Unset: 999 while units times periods is at most 50,000, else 199, or more for rare false alarms.</summary>
    [Option("--bootstrap", Topic.Inference, "Draws for the threshold. Default 999 up to 50,000 observations, else 199.")]
    public int? Draws { get; init; }

    /// <summary>The fewest draws for the plan. With fewer, the threshold of each of the two statistics would be its largest draw.</summary>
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
    internal const string PatienceHelp = "Periods that a unit may lag behind half of the units and still be awaited. Default 4.";

    /// <summary>Each unit's deterministic terms: a constant, or also a trend.</summary>
    [SharedOption]
    public Trend Trend { get; init; }

    /// <summary>Whether to add centred dummies for the quarters or months.</summary>
    [SharedOption]
    public bool Seasonal { get; init; }

    /// <summary>Lagged differences in each unit's error-correction regression. Unset: from the data.</summary>
    [Option("--lags", Topic.FirstStep, "Lagged differences in each unit's regression. Default auto.", Syntax.OrAuto)]
    public int? Lags { get; init; }

    /// <summary>How many periods a unit may fall behind half of the units, and still be waited for.</summary>
    [Option("--patience", Topic.Command, PatienceHelp)]
    public int Patience { get; init; } = DefaultPatience;

    /// <summary>The key of the draws.</summary>
    [SharedOption]
    public long Seed { get; init; } = 1;

    /// <summary>Threads on each machine. Unset: one for each core.</summary>
    [SharedOption]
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
