using CointCluster.Client;
using CointCluster.Reports;

namespace CointCluster.Cli.Commands;

internal sealed class AppendCommand : ToolCommand
{
    private readonly Flag<string> _panel;
    private readonly Flag<string[]> _files;
    private readonly Flag<AppendOptions> _batch;
    private readonly Flag<string?> _key;
    private readonly Flag<ListFormat?> _format;
    private readonly SiloFlags _silos;

    public AppendCommand()
        : base(
            "append",
            "Store observations as a panel's next version, and print its number.",
            "append ppp parity.csv",
            "append ppp - --idempotency-key release-1999Q1 --cluster 127.0.0.1:30000 < release.csv")
    {
        (_panel, _files, _batch) = (Options.PanelName(), InputFlags.AddFiles(Options), AppendOptions.Flags(Options));
        _key = Options.Text("--idempotency-key", "KEY", "A batch sent again under its key is stored only once.");
        (_format, _silos) = (Options.ListFormat(), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var panel = Caller.Checked(_panel(arguments), "panel");
        var files = _files(arguments);
        var options = _batch(arguments) with { IdempotencyKey = _key(arguments) };
        ModelOptions.Require(files.Length > 0, "No data file was given. Name one after the panel, or - for standard input.");
        var (terminal, asJson) = (session.Terminal, _format(arguments) == ListFormat.Json);
        var client = await _silos.Connect(arguments, session, StoreUse.Create, cancellation);
        var receipt = await client.Panels.Append(panel, InputFlags.Sources(files, terminal), options, cancellation);
        if (asJson)
            JsonOutput.Write(terminal.Output, json => json.Fields(receipt));
        else
            await terminal.Output.WriteAsync($"{receipt.Version}\n");
        await terminal.Output.FlushAsync(cancellation);
        terminal.Warn(receipt.Warnings);

        // With no server, nobody else would estimate this version.
        if (_silos.Cluster(arguments) is null)
            await client.Models.Settle(panel, cancellation);
    }
}
