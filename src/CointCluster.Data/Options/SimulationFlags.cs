namespace CointCluster.Data.Options;

/// <summary>The options that define a Monte Carlo experiment.</summary>
internal sealed class SimulationFlags(OptionSet options, bool allowFiles)
{
    /// <summary>Samples unless told otherwise: for the estimators' stages alone, and where each sample takes whole estimates.</summary>
    private const int DefaultReplications = 10_000, FewReplications = 200;

    public DesignFlags Design { get; } = new(options, allowFiles);

    private readonly RecordFlags<SimulationOptions> _simulation = new(options);

    public TwinFlags Twin { get; } = new(options, allowFiles);

    public SimulationJob Read(Arguments arguments)
    {
        var simulation = ReadWithoutDesign(arguments);
        return new SimulationJob(Design.Read(arguments).Spec, simulation with { Periods = Design.RequiredPeriods(arguments) });
    }

    /// <summary>Gives the job of a twin, once its panel is read.</summary>
    public Func<PanelHeader, PanelJob> ReadTwin(Arguments arguments, TwinRequest twin)
    {
        var simulation = Read(arguments, FewReplications);
        return header => new TwinJob(header, twin.Kind, simulation with { Periods = header.Periods.Length });
    }

    public SimulationOptions ReadWithoutDesign(Arguments arguments)
    {
        var usual = Read(arguments, DefaultReplications);
        return usual.Estimators?.Contains(Method.Hierarchical.Name()) == true ? Read(arguments, FewReplications) : usual;
    }

    private SimulationOptions Read(Arguments arguments, int replications)
    {
        var simulation = _simulation.Read(arguments, new SimulationOptions { Periods = 0, Replications = replications });
        simulation.Validate();
        return simulation;
    }
}
