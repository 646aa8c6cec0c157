using CointCluster.Data.Shaping;
using CointCluster.Reports;

namespace CointCluster.Cli.Commands;

internal sealed class GenerateCommand : ToolCommand
{
    private readonly DesignFlags _design;
    private readonly TwinFlags _twin;
    private readonly Flag<long?> _seed;
    private readonly Flag<string?> _output;

    public GenerateCommand()
        : base(
            "generate",
            "Write one sample of a simulation design as CSV.",
            "generate factor-panel --units 1000 --periods 200 --output panel.csv",
            "generate mark-ogaki-sul --case III --periods 100 --seed 7 | cointcluster estimate - --model \"y ~ x\"",
            "generate --like parity.csv --model \"ls ~ ld\" --output twin.csv")
    {
        _design = new DesignFlags(Options, allowFiles: true);
        _twin = new TwinFlags(Options, allowFiles: true);
        _seed = Options.Integer("--seed", "S", "The key of all random draws. Default 1.");
        _output = Destination.AddFlag(Options);

        // Taken so that a script can pass the same options to every command. One sample needs no silo.
        _ = new SiloFlags(Options, stores: false);
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var twin = _twin.Read(arguments);
        var seed = _seed(arguments) ?? 1;
        var destination = new Destination(_output(arguments), arguments, twin?.Sources ?? [_design.Name(arguments) ?? ""]);
        var (design, periods) = twin is null
            ? (_design.Read(arguments), _design.RequiredPeriods(arguments))
            : await Fit(twin, session.Terminal, cancellation);
        await Task.Run(
            () =>
            {
                var panel = design.Generate(periods, seed);
                session.Terminal.Warn(panel.Origin.Warnings);
                destination.Write(session.Terminal, output => Report.WritePanel(panel, output));
            },
            cancellation).WaitAsync(cancellation);
    }

    private static async Task<(SimulationDesign Design, int Periods)> Fit(TwinRequest twin, Terminal terminal, CancellationToken cancellation)
    {
        var real = await InputFlags.Read(twin, PanelUse.Usual, terminal, cancellation);
        var design = SimulationDesign.Like(real, twin.Kind);
        var truth = real.Labels.Regressors.Zip(design.MeanSlopes, (name, slope) => $"{Wording.Value(slope)} for '{name}'");
        terminal.Say("note", $"The twin's true mean slope is {string.Join(", ", truth)}.");
        return (design, real.Periods.Count);
    }
}
