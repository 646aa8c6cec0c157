namespace CointCluster.Storage;

/// <summary>Everything durable. Each write checks its own precondition, so two activations of one grain cannot corrupt it.</summary>
internal sealed class Store(Database database) : IAsyncDisposable
{
    public PanelLog Panels { get; } = new(database);

    public SnapshotStore Snapshots { get; } = new(database);

    public ModelStore Models { get; } = new(database);

    public JobStore Jobs { get; } = new(database);

    public string Description => database.Description;

    public bool RefusesWrites => database.RefusesWrites;

    /// <summary>Brings the database to this release's format.</summary>
    public static async Task<Store> Open(Database database)
    {
        await Reach(database, () => Schema.Migrate(database, Schema.Steps));
        return new Store(database);
    }

    /// <summary>Tells a database from all others, and changes nothing in it.</summary>
    public static Task<string> Identify(PostgresDatabase database) => Reach(database, database.Identity);

    public Task Ping() => database.Query<long>("SELECT version FROM schema_versions");

    public ValueTask DisposeAsync() => database.DisposeAsync();

    private static async Task<T> Reach<T>(Database database, Func<Task<T>> firstUse)
    {
        try
        {
            return await firstUse();
        }
        catch (Exception error)
        {
            await database.DisposeAsync();
            if (error is System.Data.Common.DbException)
            {
                throw new IOException(
                    $"{database.Description} cannot be opened: {error.Message.TrimEnd('.')}. Check that it is there, and may be written.", error);
            }

            throw;
        }
    }
}
