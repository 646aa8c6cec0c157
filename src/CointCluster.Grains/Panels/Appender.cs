using System.Security.Cryptography;
using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data.Stored;
using CointCluster.Storage;

namespace CointCluster.Grains.Panels;

/// <summary>Checks batches against a panel's names, and stores them. It catches up with the log before each use, in case another silo writes too.</summary>
internal sealed class Appender(Store store, string name)
{
    /// <summary>Less log than this, in cells, is quick to read in any case.</summary>
    private const long ShortestTail = 100_000;

    private readonly Turn _turn = new();
    private volatile LogFollower? _follower;
    private volatile Tuple<string, PanelOutline>? _saved;

    /// <summary>Whether the batches since the last snapshot take longer to read than it does. Snapshots then take no more room than the log.</summary>
    public bool IsSnapshotDue
    {
        get
        {
            if (_follower is not { } follower)
                return false;
            var last = _saved is var (id, saved) && id == follower.Id && saved.Version > follower.Start.Version ? saved : follower.Start;
            return follower.Outline.Replay - last.Replay >= Math.Max(last.Cells, ShortestTail);
        }
    }

    public void NoteSnapshot(string id, PanelOutline outline) => _saved = Tuple.Create(id, outline);

    public Task<(PanelRow Panel, PanelOutline Outline)> Latest() => _turn.Take(async () =>
        await CatchUp() is { } follower ? (new PanelRow(follower.Id, name, follower.Outline.Version), follower.Outline) : throw LogFollower.Missing(name));

    public Task<AppendReceipt> Append(byte[] rows, BatchNote note)
    {
        var batch = Observations.FromArrow(rows);
        var fingerprint = Convert.ToHexStringLower(SHA256.HashData(rows)) + (note.Withdraw ? "-" : "");
        return _turn.Take(async () =>
        {
            while (true)
            {
                // The key is looked up after catching up: a twin that commits later makes this append lose, and look again.
                var follower = await CatchUp() ?? new LogFollower(store, new PanelRow(Guid.NewGuid().ToString("N"), name, 0));
                if (await store.Panels.Receipt(follower.Id, note.Key) is { } first)
                    return Repeated(first, fingerprint, note.Key);

                var version = follower.Outline.Version + 1;
                var receipt = new AppendReceipt(version, batch.Values, [.. note.Warnings, .. follower.Keys.Admit(batch, note.TextColumns)]);
                var row = new BatchRow(version, note.Withdraw ? 1 : 0, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), rows);
                if (!await store.Panels.Append(follower.Id, name, row, note.Key, new ReceiptRow(fingerprint, StoredForm.Write(receipt))))
                    continue;
                _follower = null;
                follower.Keys.Apply(batch);
                _follower = follower;
                return receipt;
            }
        });
    }

    private static AppendReceipt Repeated(ReceiptRow first, string fingerprint, string key)
    {
        var receipt = StoredForm.ReadReceipt(first.Receipt);
        return first.Fingerprint == fingerprint ? receipt : throw new ClusterException(
            ClusterFault.KeyReused, $"The idempotency key '{key}' made version {receipt.Version}, from other observations. Give these a new key.");
    }

    /// <returns>Null if there is no such panel.</returns>
    /// <remarks>The field is unset while the follower moves, so that one left half done by an error is not used again.</remarks>
    private async Task<LogFollower?> CatchUp()
    {
        if (await store.Panels.Find(name) is not { } panel)
            return _follower = null;
        var follower = _follower is { } known && known.Id == panel.Id && known.Outline.Version <= panel.Version ? known : new LogFollower(store, panel);
        if (follower.Outline.Version == panel.Version)
            return follower;
        _follower = null;
        await follower.Skip(panel.Version);
        return _follower = follower;
    }
}
