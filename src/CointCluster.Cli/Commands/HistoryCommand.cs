using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Silo.Views;

namespace CointCluster.Cli.Commands;

internal sealed class HistoryCommand : ToolCommand
{
    private readonly Flag<string> _panel, _name;
    private readonly Flag<long?> _after;
    private readonly Flag<int?> _limit;
    private readonly ListFlags _list;
    private readonly SiloFlags _silos;

    public HistoryCommand()
        : base("history", "List a tracked model's results, oldest first.", "history ppp parity", "history ppp parity --after 200 --limit 50 --format json")
    {
        (_panel, _name) = (Options.PanelName(), Options.ModelName());
        _after = Options.Integer("--after", "SEQUENCE", "Start after the result with this sequence number.");
        _limit = Options.Count("--limit", "The most results to list. Default all.");
        (_list, _silos) = (new ListFlags(Options), new SiloFlags(Options, stores: true));
    }

    public override async Task RunAsync(Arguments arguments, Session session, CancellationToken cancellation)
    {
        var panel = _panel(arguments);
        var name = _name(arguments);
        var after = _after(arguments) ?? 0;
        var limit = _limit(arguments) ?? int.MaxValue;
        var list = _list.Read(arguments);
        var client = await _silos.Connect(arguments, session, StoreUse.Existing, cancellation);
        if (_silos.Cluster(arguments) is null)
            await client.Models.Settle(panel, cancellation);

        List<ModelState> states = [];
        bool more;
        do
        {
            var (standing, page) = await client.Models.History(panel, name, after, Math.Min(limit - states.Count, ModelsClient.LargestPage), cancellation);

            // A list of rows needs one slope of each result, and a long history would not fit in memory whole.
            states.AddRange(list.Format == ListFormat.Json ? page : page.Select(state => InBrief(state, list.Format)));
            after = page.LastOrDefault()?.Sequence ?? after;
            more = page.Count > 0 && after < standing.Sequence;
        }
        while (more && states.Count < limit);

        list.Write(
            session.Terminal,
            $"{panel}/{name}: the pooled slope of the first regressor",
            states.ConvertAll(state => new HistoryRow(state)),
            json => ModelViews.Write(json, states, more ? after : null),
            HistoryRow.Columns(states));
    }

    /// <summary>A result without its rows for each unit.</summary>
    private static EstimationResult InBrief(EstimationResult result) => result with
    {
        Pooled = result.Headline is { } slope ? [slope] : [],
        Coefficients = [],
        Deterministic = [],
        Adjustment = [],
        ShortRun = [],
        Restricted = [],
        Systems = [],
        Checks = [],
        Windows = [],
        Residuals = null,
        Sample = result.Sample with { Spans = [] },
        Settings = result.Settings with { Units = [] },
    };

    private static ModelState InBrief(ModelState state, ListFormat format) =>
        state with
        {
            Result = state.Result is { } result ? InBrief(result) : null,
            Awaiting = format == ListFormat.Table ? [Wording.List(state.Awaiting, 5)] : state.Awaiting,
        };
}
