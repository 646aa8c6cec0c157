namespace CointCluster.Storage;

/// <summary>A panel. One that is deleted and made again has another id.</summary>
internal sealed record PanelRow(string Id, string Name, long Version);

/// <summary>One version's worth of observations.</summary>
/// <param name="Version">From 1.</param>
/// <param name="Withdraws">1 if the batch's blanks remove values.</param>
/// <param name="StoredAt">In milliseconds since 1970.</param>
/// <param name="Content">An Arrow stream.</param>
internal sealed record BatchRow(long Version, long Withdraws, long StoredAt, byte[] Content);

/// <summary>What a repeated request is checked against, and answered with.</summary>
internal sealed record ReceiptRow(string Fingerprint, byte[] Receipt);

/// <summary>The append-only log of observations.</summary>
internal sealed class PanelLog(Database database)
{
    private const long PageBytes = 32 << 20, PageBatches = 1_000;

    public Task<List<PanelRow>> List() => database.Query<PanelRow>("SELECT id, name, version FROM panels");

    public async Task<PanelRow?> Find(string name) =>
        (await database.Query<PanelRow>("SELECT id, name, version FROM panels WHERE name = @name", new { name })).FirstOrDefault();

    public async Task<ReceiptRow?> Receipt(string panel, string key) => (await database.Query<ReceiptRow>(
        "SELECT fingerprint, receipt FROM batches WHERE panel = @panel AND idempotency_key = @key", new { panel, key })).FirstOrDefault();

    /// <summary>Stores a batch if the panel is still at the version before it; version 1 creates the panel.</summary>
    /// <returns>False if another writer came first, and nothing was stored.</returns>
    public Task<bool> Append(string id, string name, BatchRow batch, string key, ReceiptRow receipt) => database.Write(async transaction =>
    {
        var values = new { id, name, batch.Version, batch.Withdraws, batch.StoredAt, batch.Content, key, receipt.Fingerprint, receipt.Receipt };
        var advance = batch.Version == 1
            ? "INSERT INTO panels (id, name, version) VALUES (@id, @name, 1) ON CONFLICT DO NOTHING"
            : "UPDATE panels SET version = @Version WHERE id = @id AND version = @Version - 1";
        return await transaction.Execute(advance, values) && await transaction.Execute(
            """
            INSERT INTO batches (panel, version, idempotency_key, fingerprint, withdraws, stored_at, receipt, content)
            VALUES (@id, @Version, @key, @Fingerprint, @Withdraws, @StoredAt, @Receipt, @Content)
            """,
            values);
    });

    /// <summary>The next batches after a version, as many as fit a page and at least one; none if the panel is gone.</summary>
    /// <remarks>The sizes are read by themselves, since SQLite loads every blob that a window function is given.</remarks>
    public async Task<List<BatchRow>> Read(string panel, long after, long upTo)
    {
        const string Batches = "FROM batches WHERE panel = @panel AND version > @after AND version <= @last ORDER BY version";
        var last = Math.Min(upTo, after + PageBatches);
        if (last > after + 1)
        {
            long bytes = 0;
            var sizes = await database.Query<long>($"SELECT LENGTH(content) {Batches}", new { panel, after, last });
            last = after + sizes.TakeWhile(size => (bytes += size) - size < PageBytes).Count();
        }

        return await database.Query<BatchRow>($"SELECT version, withdraws, stored_at AS StoredAt, content {Batches}", new { panel, after, last });
    }

    /// <summary>Removes the panel with its log, models and results. That can be gigabytes, so the statement gets as long as the grain's call does.</summary>
    public Task<bool> Delete(string name) => database.Execute("DELETE FROM panels WHERE name = @name", new { name }, seconds: 300);
}
