using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data;
using CointCluster.Data.Stored;
using CointCluster.Storage;

namespace CointCluster.Grains.Panels;

/// <summary>Reads one panel forwards from storage: first its latest snapshot that will do, and then the batches after that.</summary>
/// <remarks>One that has failed is half way through a step, and must not be used again.</remarks>
internal sealed class LogFollower(Store store, PanelRow panel)
{
    public string Id => panel.Id;

    public PanelKeys Keys { get; private set; } = new(PanelOutline.Empty);

    public PanelOutline Outline => Keys.Outline;

    /// <summary>The outline of the snapshot that it began with; empty if there was none.</summary>
    public PanelOutline Start { get; private set; } = PanelOutline.Empty;

    public static ClusterException Missing(string name) =>
        new(ClusterFault.NotFound, $"There is no panel '{name}'. Check the name; appending observations makes a panel.");

    /// <summary>One version's rows, of some variables or all, without any grain.</summary>
    public static async Task<Observations> Export(Store store, PanelRow panel, long version, string[]? variables)
    {
        if (version < 1 || version > panel.Version)
            throw new ClusterException(ClusterFault.NotFound, $"The panel '{panel.Name}' has no version {version}. Give one from 1 to {panel.Version}.");
        var follower = new LogFollower(store, panel);
        var units = StoredUnits.Empty;
        await foreach (var cells in follower.Cells(version))
            units = units.With(cells);
        return StoredRows.Export(follower.Outline, [units], follower.Outline.VariablesFor(variables));
    }

    /// <summary>Goes on to a version, keeping the names alone.</summary>
    public async Task Skip(long version)
    {
        await Begin(version);
        while (Outline.Version < version)
        {
            foreach (var batch in await NextBatches(version))
                Keys.Apply(Observations.FromArrow(batch.Content));
        }
    }

    /// <summary>Goes on to a version, giving the cells on the way in pieces of bounded size.</summary>
    public async IAsyncEnumerable<CellRuns> Cells(long version)
    {
        if (await Begin(version) is { } snapshot)
        {
            for (var part = 0; part < snapshot.Parts; part++)
                yield return new CellRuns(ArrowMatrix.FromBytes(await store.Snapshots.Read(snapshot, part) ?? throw Missing(panel.Name)));
        }

        while (Outline.Version < version)
        {
            var cells = new CellRuns.Writer();
            foreach (var batch in await NextBatches(version))
                Keys.Apply(Observations.FromArrow(batch.Content), batch.Withdraws != 0, cells);
            yield return cells.Finish();
        }
    }

    private async Task<SnapshotRow?> Begin(long version)
    {
        if (Outline.Version > 0 || await store.Snapshots.Find(Id, version) is not { } snapshot)
            return null;
        Start = StoredForm.ReadOutline(snapshot.Outline);
        Keys = new PanelKeys(Start);
        return snapshot;
    }

    private async Task<List<BatchRow>> NextBatches(long version) =>
        await store.Panels.Read(Id, Outline.Version, version) is { Count: > 0 } batches ? batches : throw Missing(panel.Name);
}
