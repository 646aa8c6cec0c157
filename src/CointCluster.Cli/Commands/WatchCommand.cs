using System.Text;
using CointCluster.Contracts;
using CointCluster.Reports;
using CointCluster.Silo.Views;

namespace CointCluster.Cli.Commands;

internal sealed class WatchCommand : ToolCommand
{
    private readonly Flag<string> _panel, _name;
    private readonly Flag<long?> _until;
    private readonly Flag<ListFormat?> _format;
    private readonly SiloFlags _silos;

    public WatchCommand()
        : base(
            "watch",
            "Print a tracked model's latest result and each new one, a line each.",
            "watch ppp parity",
            "watch ppp parity --until 12 --format json --cluster 127.0.0.1:30000")
    {
        (_panel, _name) = (Options.PanelName(), Options.ModelName());
        _until = Options.Integer("--until", "VERSION", "Stop at the first complete result that saw this version. Default: run until interrupted.");
        (_format, _silos) = (Options.ListFormat(), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (output, panel, name, until, format) = (session.Terminal.Output, _panel(arguments), _name(arguments), _until(arguments), _format(arguments));
        var client = await _silos.Connect(arguments, session, StoreUse.Existing, cancellation);
        Field[] columns = [];
        if (format == ListFormat.Csv)
        {
            columns = HistoryRow.Columns([await client.Models.GetAsync(panel, name, cancellation)]);
            CsvTable.WriteHeader(output, columns);
        }

        try
        {
            await foreach (var state in client.Models.WatchAsync(panel, name, null, cancellation))
            {
                if (format == ListFormat.Csv)
                    CsvTable.WriteRow(output, new HistoryRow(state), columns);
                else if (format == ListFormat.Json)
                    output.Write(Encoding.UTF8.GetString(JsonOutput.Encode(json => ModelViews.Write(json, state), indented: false).Span));
                else
                    output.Write(ModelViews.Line(state) + '\n');
                await output.FlushAsync(cancellation);
                if (state.DataVersion >= until && state.Status is ModelStatus.Ready or ModelStatus.Failed)
                {
                    ModelOptions.Require(state.Status == ModelStatus.Ready, $"Version {state.DataVersion} gave no result. {state.Error}");
                    return;
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested && until is null)
        {
            // An interrupt is how watching ends.
        }
    }
}
