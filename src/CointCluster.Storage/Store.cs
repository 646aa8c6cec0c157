namespace CointCluster.Storage;

/// <summary>Everything durable. Each write checks its own precondition, so two activations of one grain cannot corrupt it.</summary>
internal sealed class Store(Database database) : IAsyncDisposable
{
    public PanelLog Panels { get; } = new(database);

    public SnapshotStore Snapshots { get; } = new(database);

    public ModelStore Models { get; } = new(database);

    public JobStore Jobs { get; } = new(database);

    public string Description => database.Description;

    /// <summary>Brings the database to this release's format.</summary>
    public static async Task<Store> Open(Database database)
    {
        try
        {
            await Schema.Migrate(database, Schema.Steps);
            return new Store(database);
        }
        catch (Exception error)
        {
            await database.DisposeAsync();
            if (Database.IsOutage(error))
            {
                throw new IOException(
                    $"{database.Description} cannot be opened: {error.Message.TrimEnd('.')}. Check that it is there, and may be written.", error);
            }

            throw;
        }
    }

    public Task Ping() => database.Query<long>("SELECT version FROM schema_versions");

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
