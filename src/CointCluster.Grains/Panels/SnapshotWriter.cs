using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data;
using CointCluster.Data.Stored;
using CointCluster.Storage;

namespace CointCluster.Grains.Panels;

/// <summary>Stores what a panel's unit grains hold, a part at a time.</summary>
internal sealed class SnapshotWriter(SnapshotStore snapshots, Appender appender, Dealer dealer)
{
    /// <summary>Small blocks share a part, since each costs a commit.</summary>
    private const int PartCells = 1 << 20;

    /// <summary>A snapshot that fails is not tried again until the next is due.</summary>
    public async Task Write(CancellationToken cancellation)
    {
        var (panel, latest) = await appender.Latest();
        appender.NoteSnapshot(panel.Id, latest);
        var (pinned, grains) = await dealer.Pin(Pin.Snapshot, columns: null, cancellation);
        appender.NoteSnapshot(pinned.Id, pinned.Outline);
        try
        {
            var snapshot = new SnapshotRow(pinned.Id, pinned.Outline.Version, Guid.NewGuid().ToString("N"), 0, StoredForm.Write(pinned.Outline));
            var part = new CellRuns.Writer();
            for (var block = 0; block < grains.Count; block++)
            {
                cancellation.ThrowIfCancellationRequested();
                var cells = await grains.Call(block, grain => grain.Read(pinned.Pin));
                part.Add(new CellRuns(await cells.Open(grains.Factory)));
                if (part.Length < (block == grains.Count - 1 ? 1 : PartCells))
                    continue;
                snapshot = await snapshots.Add(snapshot, ArrowMatrix.ToBytes(part.Finish().Column));
                part = new CellRuns.Writer();
            }

            await snapshots.Complete(snapshot);
        }
        finally
        {
            await Task.WhenAll(Enumerable.Range(0, grains.Count).Select(block => Outage.Tolerate(grains[block].Forget(Pin.Snapshot, forGood: false))));
        }
    }
}
