using CointCluster.Contracts;
using CointCluster.Reports;

namespace CointCluster.Cli.Commands;

internal sealed class PanelsCommand : ToolCommand
{
    private readonly Flag<string?> _action, _model;
    private readonly Flag<string> _panel;
    private readonly ListFlags _list;
    private readonly SiloFlags _silos;

    public PanelsCommand()
        : base("panels", "List the stored panels and their models, or delete one for good.", "panels", "panels delete ppp parity", "panels delete ppp")
    {
        _action = Options.Text("ACTION", "", "delete. Default: list the panels.");
        (_panel, _model) = (Options.PanelName(), Options.Text("NAME", "", "Delete only this model of the panel."));
        (_list, _silos) = (new ListFlags(Options), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var (action, list) = (_action(arguments), _list.Read(arguments));
        if (action is not (null or "delete"))
            throw Flags.Unreadable("ACTION", action, "`delete PANEL [NAME]`, or nothing to list the panels");
        var client = await _silos.Connect(arguments, session, StoreUse.Existing, cancellation);
        if (action is not null)
        {
            await (_model(arguments) is { } model
                ? client.Models.DeleteAsync(_panel(arguments), model, cancellation)
                : client.Panels.DeleteAsync(_panel(arguments), cancellation));
            return;
        }

        List<PanelDescription> panels = [];
        foreach (var panel in await client.Panels.ListAsync(cancellation))
            panels.Add(await client.Panels.DescribeAsync(panel.Name, cancellation));
        list.Write(session.Terminal, $"Panels", panels.ConvertAll(PanelRow.Of), json => json.List("panels", panels, Silo.Views.PanelViews.Write));
    }

    private sealed record PanelRow(string Name, string? First, string? Last, string Models, long Version, int Units, int Variables)
    {
        public static PanelRow Of(PanelDescription panel)
        {
            var data = panel.Contents;
            return new PanelRow(panel.Name, data.First, data.Last, string.Join(' ', panel.Models), panel.Version, data.Units.Count, data.Variables.Count);
        }
    }
}
