using System.CommandLine;
using CointCluster.Client;
using CointCluster.Core.Simulation;
using CointCluster.Reports;

namespace CointCluster.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private const int DefaultReplications = 10_000;

    private readonly DesignFlags _design;
    private readonly Flag<int?> _replications;
    private readonly Flag<string[]> _estimators;
    private readonly Flag<bool> _bootstrapSize, _tables;
    private readonly Flag<double[]?> _null;
    private readonly ModelFlags _model;
    private readonly OutputFlags _output;

    public SimulateCommand()
        : base(
            "simulate",
            "Measure the estimators and their tests by Monte Carlo.",
            "simulate mark-ogaki-sul --case III --periods 100 --replications 10000",
            "simulate mark-ogaki-sul --tables --bootstrap-size",
            "simulate factor-panel --units 100 --periods 60 --replications 1000 --estimators dols,dsur",
            "simulate design.json --periods 200 --replications 5000 --format json")
    {
        _design = new DesignFlags(this);
        _replications = this.Count("--replications", $"How many samples. Default {DefaultReplications}.");
        _estimators = this.Names("--estimators", "A,B", "Among dols, sdols, dsur-known, dsur, pdols, rdsur-known, rdsur. Default all.");
        _bootstrapSize = this.Switch("--bootstrap-size", "Also measure the bootstrap tests, by the warp-speed method.");
        _null = this.Numbers("--null", "V,...", "Test these slopes in place of the true ones, to measure power.");
        _tables = this.Switch("--tables", "Run the grid of Mark, Ogaki and Sul, and print their Tables 1 to 4.");
        _model = new ModelFlags(this, "the design's own");
        _output = new OutputFlags(this);
    }

    public override async Task RunAsync(ParseResult arguments, Terminal terminal, Func<Task<CointClusterClient>> connect, CancellationToken cancellation)
    {
        var options = new SimulationOptions
        {
            Periods = 0,
            Replications = _replications(arguments) ?? DefaultReplications,
            Estimators = _estimators(arguments) is { Length: > 0 } names ? names : null,
            BootstrapSize = _bootstrapSize(arguments),
            Null = _null(arguments),
        };
        options = _model.Apply(options, arguments);
        var runs = _tables(arguments) ? Grid(arguments, options) : [(_design.Read(arguments), options with { Periods = _design.RequiredPeriods(arguments) })];
        var (destination, format, allUnits) = _output.Read(arguments, [_design.Name(arguments) ?? ""]);

        var client = await connect();
        var results = await ProgressBar.Around(terminal, "Replications", async report =>
        {
            List<SimulationResult> finished = [];
            foreach (var (design, settings) in runs)
            {
                var relay = new Relay(progress => report(new((finished.Count * progress.Total) + progress.Done, runs.Count * progress.Total)));
                finished.Add(await client.SimulateAsync(design, settings, relay, cancellation));
            }

            return finished;
        });
        destination.Write(terminal, output =>
        {
            if (_tables(arguments))
                Report.WriteTables(results, output, format);
            else
                Report.WriteSimulation(results[0], output, format, allUnits);
        });
        terminal.Warn(results.SelectMany(result => result.Warnings).Distinct());
    }

    /// <summary>The paper's grid, narrowed by <c>--case</c> and <c>--periods</c>.</summary>
    private List<(SimulationDesign Design, SimulationOptions Options)> Grid(ParseResult arguments, SimulationOptions options)
    {
        ModelOptions.Require(
            _design.Name(arguments) is null or DesignSpec.MarkOgakiSul, $"`--tables` belongs to `{DesignSpec.MarkOgakiSul}`. Use that design, or remove the option.");
        ModelOptions.Require(
            options is { Estimators: null, Null: null } && _design.Slopes(arguments) is null && _design.Units(arguments) is null,
            "`--tables` sets the estimators, slopes and units itself. Remove `--estimators`, `--slopes`, `--null` and `--units`.");
        var cases = _design.Case(arguments) is { } only ? [only] : Enumerable.Range(1, MarkOgakiSulCases.Names.Length);
        return [.. PaperTables.Grid(cases, _design.Periods(arguments) is { } periods ? [periods] : PaperTables.Periods, options)];
    }
}
