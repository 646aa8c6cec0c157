using CointCluster.Reports;

namespace CointCluster.Cli.Commands;

internal sealed class EstimateCommand : ComputeCommand
{
    private readonly InputFlags _input;
    private readonly EstimationFlags _estimation;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    public EstimateCommand()
        : base(
            "estimate",
            "Estimate a cointegrating regression on a panel, and test its slopes.",
            "estimate parity.csv --model \"ls ~ ld\" --null 1",
            "estimate parity.csv --model \"ls ~ ld\" --method rdsur --leads 2 --lags 2 --format json",
            "estimate parity.csv --model \"ls ~ ld\" --units AUS,AUT,BEL --restrict \"AUS.ld = AUT.ld, BEL.ld = 1\"",
            "estimate pwt.csv --model \"log(rconna) ~ log(rgdpna)\" --unit isocode --time year --from 1960 --to 2019",
            "estimate --panel ppp --as-of 3 --model \"ls ~ ld\" --cluster 127.0.0.1:30000") =>
        (_estimation, _input, _output, _silos) = (new EstimationFlags(Options), new InputFlags(Options), new OutputFlags(Options), AddSiloFlags(stores: true));

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (terminal, (formula, data, options)) = (session.Terminal, _estimation.Read(arguments));
        var (destination, format, allUnits) = _output.Read(arguments, _input.Files(arguments));
        CheckDetach(arguments, _silos);

        var client = _silos.Connect(arguments, session, _input.Store(arguments), cancellation);
        var panel = await _input.Read(arguments, formula, data, terminal, client, cancellation);
        if (await Run([new EstimationJob(panel.Header, options)], panel, arguments, terminal, client, cancellation) is not [var result])
            return;
        destination.Write(terminal, output => Report.Write(result, output, format, allUnits));
        terminal.Warn(result.Warnings.Skip(panel.Origin.Warnings.Count));
    }
}
