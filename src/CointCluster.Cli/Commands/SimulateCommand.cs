using CointCluster.Core.Simulation;
using CointCluster.Data.Shaping;
using CointCluster.Reports.Papers;

namespace CointCluster.Cli.Commands;

internal sealed class SimulateCommand : ComputeCommand
{
    private readonly SimulationFlags _simulation;
    private readonly Flag<bool> _tables;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    public SimulateCommand()
        : base(
            "simulate",
            "Measure the estimators and their tests by Monte Carlo.",
            "simulate mark-ogaki-sul --case III --periods 100 --replications 10000",
            "simulate mark-ogaki-sul --tables --bootstrap-size",
            "simulate park-ogaki --case var2-iib --periods 100 --estimators ols,ccr-prewhitened,fmols",
            "simulate factor-panel --units 100 --periods 60 --replications 1000 --estimators dols,dsur",
            "simulate design.json --periods 200 --replications 5000 --format json",
            "simulate --like parity.csv --model \"ls ~ ld\" --twin echo")
    {
        _simulation = new SimulationFlags(Options, allowFiles: true);
        _tables = Options.Switch("--tables", "Run the grid of the design's paper, and print its tables.");
        (_output, _silos) = (new OutputFlags(Options), AddSiloFlags(stores: false));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var twin = _simulation.Twin.Read(arguments);
        ModelOptions.Require(twin is null || !_tables(arguments), "`--tables` belongs to the papers' designs. Remove it, or `--like`.");
        var runs = twin is not null ? [] : _tables(arguments) ? Grid(arguments) : [_simulation.Read(arguments)];
        var output = _output.Read(arguments, twin?.Sources ?? [_simulation.Design.Name(arguments) ?? ""]);
        CheckDetach(arguments, _silos);

        var client = _silos.Connect(arguments, session, StoreUse.None, cancellation);
        var work = twin is null ? runs.ConvertAll(job => new Work(job, null)) : [await TwinWork(arguments, twin, session.Terminal, cancellation)];
        if (await Run(work, arguments, session.Terminal, client, cancellation) is { } results)
            output.Write(session, results, asSet: _tables(arguments));
    }

    private async Task<Work> TwinWork(Arguments arguments, TwinRequest twin, Terminal terminal, CancellationToken cancellation)
    {
        var job = _simulation.ReadTwin(arguments, twin);
        var panel = await InputFlags.Read(twin, new PanelUse(header => [job(header)]), terminal, cancellation);
        return new Work(job(panel.Header), panel);
    }

    /// <summary>The paper's grid, narrowed by <c>--case</c> and <c>--periods</c>.</summary>
    private List<SimulationJob> Grid(Arguments arguments)
    {
        var (design, options) = (_simulation.Design, _simulation.ReadWithoutDesign(arguments));
        var paper = Paper.Of(design.Name(arguments) ?? DesignSpec.MarkOgakiSul) ?? throw new InvalidInputException(
            $"`--tables` belongs to `{DesignSpec.MarkOgakiSul}`, `{DesignSpec.ParkOgaki}` and `{DesignSpec.HsiaoWang}`. " +
            "Use one of those, or remove the option.");
        ModelOptions.Require(
            options is { Estimators: null, Null: null } && design.Slopes(arguments) is null && design.Units(arguments) is null
                && design.Regressors(arguments) is null && design.Missing(arguments) is null,
            "`--tables` sets the estimators, slopes and units itself. Remove `--estimators`, `--slopes`, `--null`, `--units`, `--regressors` and `--missing`.");
        return paper.Grid(design.Case(arguments), design.Periods(arguments), options);
    }
}
