namespace CointCluster.Data.Options;

/// <summary>The options that define the monitoring of a relation.</summary>
internal sealed class MonitorFlags(OptionSet options)
{
    private readonly Flag<string> _formula = options.Formula();
    private readonly Flag<MonitorPlan?> _plan = Plan(options);
    private readonly DataFlags _data = new(options, balance: Balance.All);
    private readonly Flag<string[]> _deterministic = options.Deterministic();
    private readonly Flag<string[]> _stationary = options.Stationary();
    private readonly Flag<bool> _seasonal = options.Seasonal();
    private readonly Flag<Trend?> _trend = options.Trend();
    private readonly Flag<int?> _lags = options.CountOrAuto("--lags", "Lagged differences in each unit's regression. Default auto.");
    private readonly Flag<int> _patience = options.Patience();
    private readonly Flag<int?> _bootstrap = options.Count("--bootstrap", "Draws for the threshold. Default 999 up to 50,000 observations, else 199.");
    private readonly Flag<long?> _seed = options.Seed();
    private readonly Flag<int?> _threads = options.Threads();

    /// <summary>The options that a tracked model has too. It gives null if none of them is used.</summary>
    public static Flag<MonitorPlan?> Plan(OptionSet options)
    {
        var calibrateTo = options.Text(
            "--calibrate-to", "PERIOD", "Watch for a break after this period, up to which the relation is taken to hold.", ValueKinds.Text | ValueKinds.Whole);
        var periods = options.Count("--monitor-periods", "How many periods after that to watch.", "H");
        var falseAlarms = options.Value<double>(
            new("--false-alarms", "P", "The chance of a false alarm over all those periods. Default 0.05.", ValueKinds.Real), "a chance", Flags.Real);
        return arguments => (calibrateTo(arguments), periods(arguments), falseAlarms(arguments)) switch
        {
            (null, null, null) => null,
            ({ } last, { } horizon, null) => new MonitorPlan(last, horizon),
            ({ } last, { } horizon, { } chance) => new MonitorPlan(last, horizon) { FalseAlarms = chance },
            _ => throw Incomplete(),
        };
    }

    public (string Formula, DataOptions Data, MonitorOptions Options) Read(Arguments arguments)
    {
        var formula = _formula(arguments);
        var monitor = new MonitorOptions((_plan(arguments) ?? throw Incomplete()) with { Draws = _bootstrap(arguments) })
        {
            Trend = _trend(arguments) ?? default,
            Seasonal = _seasonal(arguments),
            Lags = _lags(arguments) is >= 0 and var lags ? lags : null,
            Patience = _patience(arguments),
            Threads = _threads(arguments),
        };
        monitor.Validate();
        var data = _data.Read(arguments) with { Deterministic = _deterministic(arguments), Stationary = _stationary(arguments) };
        return (formula, data, monitor with { Seed = _seed(arguments) ?? monitor.Seed });
    }

    private static InvalidInputException Incomplete() =>
        new("Monitoring needs both `--calibrate-to` and `--monitor-periods`. Give them as in `--calibrate-to 2015Q4 --monitor-periods 40`.");
}
