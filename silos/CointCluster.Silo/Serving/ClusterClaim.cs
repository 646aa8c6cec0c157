using StackExchange.Redis;

namespace CointCluster.Silo.Serving;

/// <summary>This silo's view of two keys in Redis: one that lasts as long as Redis's data, and a lease that names the database.</summary>
internal sealed class ClusterClaim(ConnectionMultiplexer redis, string database, string era) : IAsyncDisposable
{
    private const string EraKey = "cointcluster/era", DatabaseKey = "cointcluster/database";

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    /// <exception cref="InvalidInputException">The cluster's running silos have another database.</exception>
    public static async Task<ClusterClaim> Make(ConfigurationOptions options, string database)
    {
        var redis = await ConnectionMultiplexer.ConnectAsync(options);
        await redis.GetDatabase().StringSetAsync(EraKey, Guid.NewGuid().ToString("N"), null, When.NotExists);
        var claim = new ClusterClaim(redis, database, $"{await redis.GetDatabase().StringGetAsync(EraKey)}");
        if (await claim.Objection() is not { } reason)
            return claim;
        await claim.DisposeAsync();
        throw new InvalidInputException(reason);
    }

    /// <summary>Renews the lease, or says why this silo must not go on.</summary>
    public async Task<string?> Objection()
    {
        var keys = redis.GetDatabase();
        if (await keys.StringGetAsync(EraKey) != era)
            return "Redis has lost the cluster's membership. Start the silo again; nothing stored is lost.";
        await keys.StringSetAsync(DatabaseKey, database, Lease, When.NotExists);
        if (await keys.StringGetAsync(DatabaseKey) is { HasValue: true } held && held != database)
        {
            return "The silos that share this `--redis` store in another database than this `--postgres`. Give all the same one, or give each " +
                $"cluster its own Redis database. To move the database, stop all silos for {Lease.TotalSeconds} seconds.";
        }

        await keys.KeyExpireAsync(DatabaseKey, Lease);
        return null;
    }

    public ValueTask DisposeAsync() => redis.DisposeAsync();
}
