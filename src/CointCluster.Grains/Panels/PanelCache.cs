using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using CointCluster.Contracts;
using CointCluster.Contracts.Stored;
using CointCluster.Data.Stored;
using CointCluster.Storage;

namespace CointCluster.Grains.Panels;

/// <summary>A panel's values at one version.</summary>
internal sealed record PanelView(string Id, long Version, Observations Data);

/// <summary>A stored panel in memory. It catches up with the log before each use, so it is right even when another silo writes too.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore makes no handle, and work may outlast the grain.")]
internal sealed class PanelCache(PanelLog log, string name)
{
    private readonly SemaphoreSlim _turn = new(1);
    private Snapshot _snapshot = new();
    private string? _id;

    public static ClusterException Missing(string name) =>
        new(ClusterFault.NotFound, $"There is no panel '{name}'. Check the name; appending observations makes a panel.");

    public async Task<AppendReceipt> Append(byte[] rows, BatchNote note)
    {
        var batch = Observations.FromArrow(rows);
        var fingerprint = Convert.ToHexStringLower(SHA256.HashData(rows)) + (note.Withdraw ? "-" : "");
        return await InTurn(async () =>
        {
            while (true)
            {
                // The key is looked up after catching up: a twin that commits later makes this append lose, and look again.
                await CatchUp();
                if (_id is not null && await log.Receipt(_id, note.Key) is { } first)
                {
                    return first.Fingerprint == fingerprint ? StoredForm.ReadReceipt(first.Receipt) : throw new ClusterException(
                        ClusterFault.KeyReused,
                        $"The idempotency key '{note.Key}' made version {StoredForm.ReadReceipt(first.Receipt).Version}, from other observations. " +
                        "Give these a new key.");
                }

                var receipt = new AppendReceipt(_snapshot.Version + 1, batch.Values, [.. note.Warnings, .. _snapshot.Admit(batch, note.TextColumns)]);
                var id = _id ?? Guid.NewGuid().ToString("N");
                var row = new BatchRow(receipt.Version, note.Withdraw ? 1 : 0, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), rows);
                if (!await log.Append(id, name, row, note.Key, new ReceiptRow(fingerprint, StoredForm.Write(receipt))))
                    continue;
                _id = null;
                _snapshot.Apply(batch, note.Withdraw);
                _id = id;
                return receipt;
            }
        });
    }

    /// <param name="version">Null for the latest. An earlier one is rebuilt from the log.</param>
    /// <param name="variables">Null for all.</param>
    public async Task<PanelView> Read(long? version, IEnumerable<string>? variables)
    {
        var (id, latest, data) = await InTurn(async () =>
        {
            await CatchUp();
            return (_id ?? throw Missing(name), _snapshot.Version, (version ?? _snapshot.Version) == _snapshot.Version ? _snapshot.Export(variables) : null);
        });
        if (data is not null)
            return new PanelView(id, latest, data);
        if (version is not { } wanted || wanted < 1 || wanted > latest)
            throw new ClusterException(ClusterFault.NotFound, $"The panel '{name}' has no version {version}. Give one from 1 to {latest}.");
        var earlier = new Snapshot();
        await Replay(id, earlier, wanted);
        return new PanelView(id, wanted, earlier.Export(variables));
    }

    private async Task<T> InTurn<T>(Func<Task<T>> work)
    {
        await _turn.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <remarks>The id is unset while the snapshot changes, so that one left half done by an error is built afresh.</remarks>
    private async Task CatchUp()
    {
        var panel = await log.Find(name);
        if (_id is null || panel?.Id != _id || panel.Version < _snapshot.Version)
            _snapshot = new Snapshot();
        _id = null;
        if (panel is not null)
            await Replay(panel.Id, _snapshot, panel.Version);
        _id = panel?.Id;
    }

    private async Task Replay(string id, Snapshot snapshot, long version)
    {
        while (snapshot.Version < version)
        {
            var batches = await log.Read(id, snapshot.Version, version);
            foreach (var batch in batches.Count > 0 ? batches : throw Missing(name))
                snapshot.Apply(Observations.FromArrow(batch.Content), batch.Withdraws != 0);
        }
    }
}
