namespace CointCluster.Data.Options;

/// <summary>The options that define the monitoring of a relation.</summary>
internal sealed class MonitorFlags(OptionSet options)
{
    private readonly Flag<string> _formula = options.Formula();
    private readonly Flag<MonitorPlan?> _plan = Plan(options, withDraws: true);
    private readonly DataFlags _data = DataFlags.ForModel(options, Balance.All);
    private readonly RecordFlags<MonitorOptions> _monitor = new(options);

    /// <summary>Adds the options of a plan to a set. The flag gives null if none of them is used.</summary>
    /// <param name="options">The set.</param>
    /// <param name="withDraws">False for a tracked model, whose <c>--bootstrap</c> is its estimate's.</param>
    public static Flag<MonitorPlan?> Plan(OptionSet options, bool withDraws)
    {
        var offered = DeclaredOption.Of(typeof(MonitorPlan)).Where(option => withDraws || option.Property.Name != nameof(MonitorPlan.Draws));
        var flags = new RecordFlags<MonitorPlan>(options, offered);
        return arguments => !flags.AnyGiven(arguments) ? null
            : arguments("--calibrate-to") is null || arguments("--monitor-periods") is null ? throw Incomplete()
            : flags.Read(arguments, new MonitorPlan("", 0));
    }

    public (string Formula, DataOptions Data, MonitorOptions Options) Read(Arguments arguments)
    {
        var formula = _formula(arguments);
        var monitor = _monitor.Read(arguments, new MonitorOptions(_plan(arguments) ?? throw Incomplete()));
        monitor.Validate();
        return (formula, _data.Read(arguments), monitor);
    }

    private static InvalidInputException Incomplete() =>
        new("Monitoring needs both `--calibrate-to` and `--monitor-periods`. Give them as in `--calibrate-to 2015Q4 --monitor-periods 40`.");
}
