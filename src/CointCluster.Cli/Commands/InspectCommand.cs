using CointCluster.Data.Stored;

namespace CointCluster.Cli.Commands;

internal sealed class InspectCommand : ToolCommand
{
    private readonly InputFlags _input;
    private readonly DataFlags _data;
    private readonly Flag<string[]> _variables;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    public InspectCommand()
        : base(
            "inspect",
            "Show how files are read: their variables, units, span and gaps.",
            "inspect parity.csv",
            "inspect nama_10_gdp.tsv.gz --where unit=CP_MEUR --variables B1GQ,P3")
    {
        (_input, _data, _variables) = (new InputFlags(Options), DataFlags.ForReading(Options), Options.Variables());
        (_output, _silos) = (new OutputFlags(Options), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var output = _output.Read(arguments, _input.Files(arguments));
        var inspection = Inspector.Inspect(await _input.ReadAll(arguments, _data.Read(arguments), _variables(arguments), session, _silos, cancellation));
        output.Write(session, [inspection]);
    }
}
