namespace CointCluster.Storage;

/// <summary>The tables, as steps from an empty database. A released step never changes; a new format adds one.</summary>
internal static class Schema
{
    public static readonly string[] Steps =
    [
        """
        CREATE TABLE panels (id TEXT PRIMARY KEY, name TEXT NOT NULL UNIQUE, version BIGINT NOT NULL);
        CREATE TABLE batches (
            panel TEXT NOT NULL REFERENCES panels (id) ON DELETE CASCADE, version BIGINT NOT NULL,
            idempotency_key TEXT NOT NULL, fingerprint TEXT NOT NULL, withdraws BIGINT NOT NULL, stored_at BIGINT NOT NULL,
            receipt {bytes} NOT NULL, content {bytes} NOT NULL,
            PRIMARY KEY (panel, version), UNIQUE (panel, idempotency_key));
        CREATE TABLE models (
            id TEXT PRIMARY KEY, panel TEXT NOT NULL REFERENCES panels (id) ON DELETE CASCADE, name TEXT NOT NULL,
            revision BIGINT NOT NULL, sequence BIGINT NOT NULL, data_version BIGINT NOT NULL, settled BIGINT NOT NULL,
            definition {bytes} NOT NULL, UNIQUE (panel, name));
        CREATE TABLE results (
            model TEXT NOT NULL REFERENCES models (id) ON DELETE CASCADE, sequence BIGINT NOT NULL,
            revision BIGINT NOT NULL, data_version BIGINT NOT NULL, settled BIGINT NOT NULL, content {bytes} NOT NULL,
            PRIMARY KEY (model, sequence));
        CREATE TABLE jobs (
            id TEXT PRIMARY KEY, number BIGINT NOT NULL UNIQUE, kind TEXT NOT NULL, title TEXT NOT NULL, status TEXT NOT NULL,
            done BIGINT NOT NULL, total BIGINT NOT NULL, starts BIGINT NOT NULL, submitted_at BIGINT NOT NULL, build TEXT NOT NULL, error TEXT);
        CREATE INDEX jobs_by_status ON jobs (status, number);
        CREATE TABLE job_parts (
            job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE, slot BIGINT NOT NULL, position BIGINT NOT NULL,
            failure TEXT, content {bytes} NOT NULL, PRIMARY KEY (job, slot, position));
        """,
        """
        CREATE TABLE snapshots (
            panel TEXT NOT NULL REFERENCES panels (id) ON DELETE CASCADE, version BIGINT NOT NULL, id TEXT NOT NULL,
            parts BIGINT NOT NULL, outline {bytes} NOT NULL, PRIMARY KEY (panel, version));
        CREATE TABLE snapshot_parts (
            panel TEXT NOT NULL REFERENCES panels (id) ON DELETE CASCADE, version BIGINT NOT NULL, snapshot TEXT NOT NULL,
            part BIGINT NOT NULL, content {bytes} NOT NULL, PRIMARY KEY (panel, version, snapshot, part));
        ALTER TABLE models ADD COLUMN sample TEXT NOT NULL DEFAULT '';
        ALTER TABLE models ADD COLUMN inference BIGINT NOT NULL DEFAULT 0;
        ALTER TABLE models ADD COLUMN inference_version BIGINT NOT NULL DEFAULT 0;
        ALTER TABLE models ADD COLUMN failed BIGINT NOT NULL DEFAULT 0;
        ALTER TABLE models ADD COLUMN starts BIGINT NOT NULL DEFAULT 0;
        CREATE TABLE repeats (
            model TEXT NOT NULL, sequence BIGINT NOT NULL, original BIGINT NOT NULL, PRIMARY KEY (model, sequence),
            FOREIGN KEY (model, sequence) REFERENCES results (model, sequence) ON DELETE CASCADE);
        CREATE INDEX repeats_by_original ON repeats (model, original);
        """,
    ];

    /// <summary>Applies the missing steps in one transaction, while other silos wait.</summary>
    /// <returns>The version found.</returns>
    public static Task<long> Migrate(Database database, string[] steps) => database.Write(async transaction =>
    {
        await database.Exclude(transaction);
        await transaction.Execute("CREATE TABLE IF NOT EXISTS schema_versions (version BIGINT PRIMARY KEY)");
        var found = await transaction.Scalar<long>("SELECT COALESCE(MAX(version), 0) FROM schema_versions");
        ModelOptions.Require(
            found <= steps.Length,
            $"{database.Description} has format version {found}, and this release knows versions up to {steps.Length}. " +
            "It was left as it is. Use the newer CointCluster that wrote it.");
        for (var version = found + 1; version <= steps.Length; version++)
        {
            await transaction.Execute(steps[version - 1].Replace("{bytes}", database.Bytes, StringComparison.Ordinal));
            await transaction.Execute("INSERT INTO schema_versions (version) VALUES (@version)", new { version });
        }

        return found;
    });
}
