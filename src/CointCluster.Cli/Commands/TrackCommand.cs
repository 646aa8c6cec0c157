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
            "track ppp quick --model \"ls ~ ld\" --method rdsur --bootstrap 0 --patience 2 --cluster 127.0.0.1:30000")
    {
        (_panel, _name, _model) = (Options.PanelName(), Options.ModelName(), TrackedModel.Flags(Options));
        (_output, _silos) = (new OutputFlags(Options), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (terminal, panel, name, model) = (session.Terminal, _panel(arguments), _name(arguments), _model(arguments));
        var (destination, format, allUnits) = _output.Read(arguments, []);
        var client = await _silos.Connect(arguments, session, StoreUse.Existing, cancellation);
        await client.Models.TrackAsync(panel, name, model, cancellation);

        // A server goes on with the bootstrap after this command has ended; a silo in this process cannot.
        if (_silos.Cluster(arguments) is null)
            await client.Models.Settle(panel, cancellation);
        var state = await client.Models.WatchAsync(panel, name, null, cancellation).FirstAsync(state => state.Status != ModelStatus.Pending, cancellation);
        destination.Write(terminal, output =>
        {
            if (format == ReportFormat.Json)
                JsonOutput.Write(output, json => ModelViews.Write(json, state));
            else if (state.Result is { } result)
                Report.Write(result, output, format, allUnits);
        });
        terminal.Say("tracking", ModelViews.Line(state));
        terminal.Warn(state.Error is not null ? ["The model stays tracked, and will be tried on each new version."]
            : state.Status == ModelStatus.Ready ? state.Result?.Warnings ?? [] : []);
    }
}
