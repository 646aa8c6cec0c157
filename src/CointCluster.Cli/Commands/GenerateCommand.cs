using CointCluster.Reports;

namespace CointCluster.Cli.Commands;

internal sealed class GenerateCommand : ToolCommand
{
    private readonly DesignFlags _design;
    private readonly Flag<long?> _seed;
    private readonly Flag<string?> _output;

    public GenerateCommand()
        : base(
            "generate",
            "Write one sample of a simulation design as CSV.",
            "generate factor-panel --units 1000 --periods 200 --output panel.csv",
            "generate mark-ogaki-sul --case III --periods 100 --seed 7 | cointcluster estimate - --model \"y ~ x\"")
    {
        _design = new DesignFlags(Options, allowFiles: true);
        _seed = Options.Integer("--seed", "S", "The key of all random draws. Default 1.");
        _output = Destination.AddFlag(Options);

        // Taken so that a script can pass the same options to every command. One sample needs no silo.
        _ = new SiloFlags(Options, stores: false);
    }

    public override Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (design, periods, seed) = (_design.Read(arguments), _design.RequiredPeriods(arguments), _seed(arguments) ?? 1);
        var destination = new Destination(_output(arguments), arguments, [_design.Name(arguments) ?? ""]);
        return Task.Run(
            () =>
            {
                var panel = design.Generate(periods, seed);
                destination.Write(session.Terminal, output => Report.WritePanel(panel, output));
            },
            cancellation).WaitAsync(cancellation);
    }
}
