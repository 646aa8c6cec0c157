using System.CommandLine;
using CointCluster.Client;
using CointCluster.Reports;

namespace CointCluster.Cli;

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
        _design = new DesignFlags(this);
        _seed = this.Seed();
        _output = Destination.AddFlag(this);
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, Func<Task<CointClusterClient>> connect, CancellationToken cancellation)
    {
        var (design, periods, seed) = (_design.Read(arguments), _design.RequiredPeriods(arguments), _seed(arguments) ?? 1);
        var destination = new Destination(_output(arguments), [_design.Name(arguments) ?? ""]);
        return Task.Run(
            () =>
            {
                var panel = design.Generate(periods, seed);
                destination.Write(terminal, output => Report.WritePanel(panel, output));
            },
            cancellation).WaitAsync(cancellation);
    }
}
