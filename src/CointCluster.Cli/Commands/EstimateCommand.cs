using CointCluster.Core.Workflows;
using CointCluster.Reports;

namespace CointCluster.Cli.Commands;

internal sealed class EstimateCommand : ComputeCommand
{
    private readonly InputFlags _input;
    private readonly EstimationFlags _estimation;
    private readonly OutputFlags _output;
    private readonly Flag<string?> _residuals;
    private readonly SiloFlags _silos;

    public EstimateCommand()
        : base(
            "estimate",
            "Estimate a cointegrating regression on a panel, and test its slopes.",
            "estimate parity.csv --model \"ls ~ ld\" --null 1",
            "estimate parity.csv --model \"ls ~ ld\" --method rdsur --leads 2 --lags 2 --format json",
            "estimate parity.csv --model \"ls ~ ld\" --units AUS,AUT,BEL --restrict \"AUS.ld = AUT.ld, BEL.ld = 1\"",
            "estimate parity.csv --model \"ls ~ ld\" --method dsur,dols,fmols,ccr,johansen",
            "estimate parity.csv --model \"ls ~ ld\" --null 1 --rolling 60 --report parity.html",
            "estimate pwt.csv --model \"log(rconna) ~ log(rgdpna)\" --unit isocode --time year --from 1960 --to 2019",
            "estimate --panel ppp --as-of 3 --model \"ls ~ ld\" --cluster 127.0.0.1:30000")
    {
        _estimation = new EstimationFlags(Options);
        _input = new InputFlags(Options);
        _output = new OutputFlags(Options);
        _residuals = Options.Text("--residuals", "FILE.csv", "Also write each unit's fitted values and equilibrium errors.");
        _silos = AddSiloFlags(stores: true);
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (terminal, models) = (session.Terminal, _estimation.ReadEach(arguments));
        var output = _output.Read(arguments, _input.Files(arguments));
        var residuals = _residuals(arguments) is { } path ? new Destination(path, arguments, _input.Files(arguments), "--residuals") : null;

        // A report may be asked of a detached job later.
        var exhibits = CheckDetach(arguments, _silos) || output.HasFigures;

        var client = _silos.Connect(arguments, session, _input.Store(arguments), cancellation);
        Func<PanelHeader, PanelJob> JobOf(EstimationOptions options) =>
            header => new EstimationJob(header, options with { Exhibits = exhibits, Residuals = residuals is not null });
        var work = models.ConvertAll(model => (model.Data, Job: JobOf(model.Options)));
        var panels = await _input.Read(arguments, models[0].Formula, work, terminal, client, cancellation);
        foreach (var alike in models.GroupBy(model => model.Data, model => model.Options))
            panels[alike.Key] = EstimationPanel.Common(panels[alike.Key], [.. alike]);
        var jobs = work.ConvertAll(item => new Work(item.Job(panels[item.Data].Header), panels[item.Data]));
        if (await Run(jobs, arguments, terminal, client, cancellation) is not { } finished)
            return;

        List<EstimationResult> results = [.. finished.Cast<EstimationResult>()];
        residuals?.Write(terminal, file => CsvReport.WriteResiduals(file, results));
        (output with { Pins = _input.Pins }).Write(session, results.ConvertAll(result => result with { Residuals = null }), asSet: results.Count > 1);
    }
}
