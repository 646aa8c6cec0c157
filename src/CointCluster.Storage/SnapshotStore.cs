namespace CointCluster.Storage;

/// <summary>A panel's values at one version.</summary>
/// <param name="Panel">The panel's id.</param>
/// <param name="Version">The last batch that the snapshot includes.</param>
/// <param name="Id">Tells the snapshot's parts from those of an attempt that was cut short.</param>
/// <param name="Parts">How many there are.</param>
/// <param name="Outline">The names that their numbers stand for.</param>
internal sealed record SnapshotRow(string Panel, long Version, string Id, long Parts, byte[] Outline);

/// <summary>Snapshots, which spare a reader the log before them. The log stays whole, so any of them can be done without.</summary>
internal sealed class SnapshotStore(Database database)
{
    /// <summary>A panel's latest snapshot at or before a version.</summary>
    public async Task<SnapshotRow?> Find(string panel, long version) => (await database.Query<SnapshotRow>(
        "SELECT panel, version, id, parts, outline FROM snapshots WHERE panel = @panel AND version <= @version ORDER BY version DESC LIMIT 1",
        new { panel, version })).FirstOrDefault();

    /// <summary>One part of a snapshot; null if the panel is gone.</summary>
    public async Task<byte[]?> Read(SnapshotRow snapshot, long part) => (await database.Query<byte[]>(
        "SELECT content FROM snapshot_parts WHERE panel = @Panel AND version = @Version AND snapshot = @Id AND part = @part",
        new { snapshot.Panel, snapshot.Version, snapshot.Id, part })).FirstOrDefault();

    /// <summary>Stores the next part in a transaction of its own, so that appends go on meanwhile.</summary>
    /// <returns>The snapshot with that part counted.</returns>
    public async Task<SnapshotRow> Add(SnapshotRow snapshot, byte[] content)
    {
        await database.Execute(
            "INSERT INTO snapshot_parts (panel, version, snapshot, part, content) SELECT id, @Version, @Id, @Parts, @content FROM panels WHERE id = @Panel",
            new { snapshot.Panel, snapshot.Version, snapshot.Id, snapshot.Parts, content });
        return snapshot with { Parts = snapshot.Parts + 1 };
    }

    /// <summary>Lets readers find a snapshot if all its parts are there, and removes those of attempts that came to nothing.</summary>
    /// <remarks>The first statement makes two writers take turns, so that neither removes parts that the other has just counted.</remarks>
    public Task Complete(SnapshotRow snapshot) => database.Execute(
        """
        UPDATE panels SET version = version WHERE id = @Panel;
        INSERT INTO snapshots (panel, version, id, parts, outline)
        SELECT id, @Version, @Id, @Parts, @Outline FROM panels
        WHERE id = @Panel AND @Parts = (SELECT COUNT(*) FROM snapshot_parts WHERE panel = @Panel AND version = @Version AND snapshot = @Id)
        ON CONFLICT DO NOTHING;
        DELETE FROM snapshot_parts WHERE panel = @Panel AND version <= @Version AND snapshot NOT IN (SELECT id FROM snapshots WHERE panel = @Panel)
        """,
        snapshot);
}
