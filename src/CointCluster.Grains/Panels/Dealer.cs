using CointCluster.Contracts;
using CointCluster.Core.Blocks;
using CointCluster.Data.Stored;
using CointCluster.Grains.Units;
using CointCluster.Storage;

namespace CointCluster.Grains.Panels;

/// <summary>Reads a panel's log once, and gives each unit grain its own part. It does so when a version is wanted, so no append waits for a grain.</summary>
/// <remarks>After any failure, and when the silos change, all grains are filled afresh from storage. Those that stay keep their first steps.</remarks>
internal sealed class Dealer(Store store, Appender appender, IGrainFactory factory, IClusterMembershipService membership)
{
    private readonly Turn _turn = new();
    private Deal? _deal;
    private volatile UnitGrains? _grains;

    /// <summary>The unit grains that were last dealt to, by this dealer or else by one before it.</summary>
    public async Task<UnitGrains> Current()
    {
        if (_grains is { } dealt)
            return dealt;
        var (panel, outline) = await appender.Latest();
        return new UnitGrains(factory, panel.Id, outline.Units.Length, membership.Active());
    }

    /// <param name="holder">Who will read the version.</param>
    /// <param name="columns">What it will read; null for all variables.</param>
    /// <param name="ending">Set when the panel's grain has gone, and another may be dealing.</param>
    public Task<(PinnedPanel Panel, UnitGrains Grains)> Pin(string holder, string[]? columns, CancellationToken ending) => _turn.Take(async () =>
    {
        if (ending.IsCancellationRequested)
            throw Outage.StateLost();
        var (panel, outline) = await appender.Latest();
        var grains = new UnitGrains(factory, panel.Id, outline.Units.Length, membership.Active());
        var pin = new Pin(holder, Guid.NewGuid(), outline.VariablesFor(columns), outline.Periods.Length);
        var before = _grains;
        var areSame = before is not null && (before.Owner, before.IsByUnit) == (grains.Owner, grains.IsByUnit);
        if (!areSame)
            before?.Tell(grain => grain.Release());
        _grains = grains;

        var deal = areSame && before?.Silos.SequenceEqual(grains.Silos) == true && _deal?.Version <= outline.Version ? _deal : null;
        _deal = null;
        var surveys = deal is null ? null : await TryAdvance(deal, grains, outline, pin);
        if (surveys is null)
        {
            deal = new Deal(new LogFollower(store, panel));
            surveys = await deal.Advance(grains, outline, pin);
        }

        _deal = deal;
        return (new PinnedPanel(panel.Id, outline, pin, surveys), grains);
    });

    /// <returns>Null if a grain has lost its series.</returns>
    private static async Task<BlockSurvey[]?> TryAdvance(Deal deal, UnitGrains grains, PanelOutline outline, Pin pin)
    {
        try
        {
            return await deal.Advance(grains, outline, pin);
        }
        catch (SiloUnavailableException)
        {
            return null;
        }
    }

    /// <summary>One unbroken sequence of cells to the grains, which refuse those of any other.</summary>
    private sealed class Deal(LogFollower follower)
    {
        private const int MostMoves = 5;

        private static readonly TimeSpan MoveWait = TimeSpan.FromMilliseconds(50);

        private readonly Guid _writer = Guid.NewGuid();
        private readonly List<int> _blockOfUnit = [];
        private int _started;

        public long Version => follower.Outline.Version;

        public async Task<BlockSurvey[]> Advance(UnitGrains grains, PanelOutline outline, Pin pin)
        {
            await Task.WhenAll(Enumerable.Range(_started, grains.Count - _started).Select(block => Start(grains, block)));
            _started = grains.Count;
            for (var unit = _blockOfUnit.Count; unit < outline.Units.Length; unit++)
                _blockOfUnit.Add(grains.IsByUnit ? unit : Partition.BlockOf(outline.Units[unit]));

            async Task<Envelope<BlockSurvey>?> Give(IUnitGrain grain, CellRuns cells, Pin? last) =>
                cells.IsEmpty && last is null ? null : await grain.Advance(_writer, await Cargo.Pack(cells.Column, grains.Factory), last);

            // The last piece, which is usually the only one, goes with the pin.
            var parts = new CellRuns[grains.Count];
            await foreach (var cells in follower.Cells(outline.Version))
            {
                await grains.All((block, grain) => Give(grain, parts[block], null));
                parts = cells.Split(grains.Count, unit => _blockOfUnit[unit]);
            }

            return Array.ConvertAll(await grains.All((block, grain) => Give(grain, parts[block], pin)), survey => survey?.Value ?? throw Outage.StateLost());
        }

        /// <summary>A grain that runs on another silo than its own is moved, so that one which joins gets its share.</summary>
        private async Task Start(UnitGrains grains, int block)
        {
            var home = grains.Home(block);
            Silos.Prefer(home);
            for (var attempt = 1; !await grains.Call(block, grain => grain.Start(_writer, attempt <= MostMoves ? home : null)); attempt++)
                await Task.Delay(attempt * MoveWait);
        }
    }
}
