namespace CointCluster.Data.Options;

/// <summary>The options that define a Monte Carlo experiment.</summary>
internal sealed class SimulationFlags(OptionSet options, bool allowFiles)
{
    private const int DefaultReplications = 10_000;

    public DesignFlags Design { get; } = new(options, allowFiles);

    private readonly RecordFlags<SimulationOptions> _simulation = new(options);

    public SimulationJob Read(Arguments arguments)
    {
        var simulation = ReadWithoutDesign(arguments);
        return new SimulationJob(Design.Read(arguments).Spec, simulation with { Periods = Design.RequiredPeriods(arguments) });
    }

    public SimulationOptions ReadWithoutDesign(Arguments arguments)
    {
        var simulation = _simulation.Read(arguments, new SimulationOptions { Periods = 0, Replications = DefaultReplications });
        simulation.Validate();
        return simulation;
    }
}
