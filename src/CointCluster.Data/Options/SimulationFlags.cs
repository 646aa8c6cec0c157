namespace CointCluster.Data.Options;

/// <summary>The options that define a Monte Carlo experiment.</summary>
internal sealed class SimulationFlags(OptionSet options, bool allowFiles)
{
    private const int DefaultReplications = 10_000;

    public DesignFlags Design { get; } = new(options, allowFiles);

    private readonly Flag<int?> _replications = options.Count("--replications", $"How many samples. Default {DefaultReplications}.");
    private readonly Flag<string[]> _estimators =
        options.Names("--estimators", "A,B", "Any methods, or the design's own names, such as dsur-known or ccr-var2. Default: the design's own.");
    private readonly Flag<bool> _bootstrapSize = options.Switch("--bootstrap-size", "Also measure the bootstrap tests.");
    private readonly Flag<int?> _bootstrap =
        options.Count("--bootstrap", "Draws for each sample: 19 or more also measure the robust and mean tests. Default 39 in a world, else 1.");

    private readonly Flag<double[]?> _null = options.Numbers("--null", "V,...", "Test these slopes in place of the true ones, to measure power.");
    private readonly ModelFlags _model = new(options, "the design's own");

    public SimulationJob Read(Arguments arguments)
    {
        var simulation = ReadWithoutDesign(arguments);
        return new SimulationJob(Design.Read(arguments).Spec, simulation with { Periods = Design.RequiredPeriods(arguments) });
    }

    public SimulationOptions ReadWithoutDesign(Arguments arguments) => _model.Apply(
        new SimulationOptions
        {
            Periods = 0,
            Replications = _replications(arguments) ?? DefaultReplications,
            Estimators = _estimators(arguments) is { Length: > 0 } names ? names : null,
            BootstrapSize = _bootstrapSize(arguments),
            Bootstrap = _bootstrap(arguments),
            Null = _null(arguments),
        },
        arguments);
}
