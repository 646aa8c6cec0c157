using CointCluster.Contracts;
using CointCluster.Reports;
using CointCluster.Silo.Views;

namespace CointCluster.Cli.Commands;

internal sealed class TrackCommand : ToolCommand
{
    private readonly Flag<string> _panel, _name;
    private readonly Flag<TrackedModel> _model;
    private readonly OutputFlags _output;
    private readonly SiloFlags _silos;

    public TrackCommand()
        : base(
            "track",
            "Keep a model estimated as data arrive, and print its first result.",
            "track ppp parity --model \"ls ~ ld\" --null 1",
            "track ppp watched --model \"ls ~ ld\" --calibrate-to 1990Q4 --monitor-periods 40",
            "track ppp quick --model \"ls ~ ld\" --method rdsur --bootstrap 0 --patience 2 --cluster 127.0.0.1:30000")
    {
        (_panel, _name, _model) = (Options.PanelName(), Options.ModelName(), TrackedModel.Flags(Options));
        (_output, _silos) = (new OutputFlags(Options), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (terminal, panel, name, model) = (session.Terminal, _panel(arguments), _name(arguments), _model(arguments));
        var output = _output.Read(arguments, []);
        var client = await _silos.Connect(arguments, session, StoreUse.Existing, cancellation);
        await client.Models.TrackAsync(panel, name, model, cancellation);

        // A server goes on with the bootstrap after this command has ended; a silo in this process cannot.
        if (_silos.Cluster(arguments) is null)
            await client.Models.Settle(panel, cancellation);
        var state = await client.Models.WatchAsync(panel, name, null, cancellation).FirstAsync(state => state.Status != ModelStatus.Pending, cancellation);
        terminal.Say("tracking", ModelViews.Line(state));
        terminal.Warn(state.Alarm?.Warnings ?? []);
        output = output with { Alarm = state.Alarm };

        // A point estimate's warnings are about the bootstrap that is still to come.
        Result[] results = state.Result is not { } result ? [] : [state.Status == ModelStatus.Ready ? result : result with { Warnings = [] }];
        if (output.Format == ReportFormat.Json)
        {
            output.Destination.Write(terminal, text => JsonOutput.Write(text, json => ModelViews.Write(json, state)));
            terminal.Warn(Report.Warnings(results));
        }

        if (results.Length == 0)
            terminal.Warn(["The model stays tracked, and will be tried on each new version."]);
        else if (output.Format == ReportFormat.Json)
            output.WritePage(session, results);
        else
            output.Write(session, results);
    }
}
