using StackExchange.Redis;

namespace CointCluster.Silo.Serving;

/// <summary>This silo's view of two keys in Redis: one that lasts as long as Redis's data, and a lease that names the database and the build.</summary>
/// <remarks>The first release leases the database's name alone, and so refuses to join these silos, as they refuse to join it.</remarks>
internal sealed class ClusterClaim(ConnectionMultiplexer redis, string database, string era) : IAsyncDisposable
{
    private const string EraKey = "cointcluster/era", DatabaseKey = "cointcluster/database", Separator = " build ";

    private const string OtherBuild =
        "The running silos are of another build of CointCluster, whose messages and numbers may differ. Stop all silos, and then start all from one build.";

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30), Poll = TimeSpan.FromSeconds(1);

    /// <summary>The build's identity, which changes with the code of the numbers, and of the messages.</summary>
    private static readonly string Build = $"{typeof(Job).Module.ModuleVersionId:N}{typeof(Contracts.Pin).Module.ModuleVersionId:N}";

    /// <summary>Claims the cluster, and waits out the lease of silos that were stopped for an upgrade.</summary>
    /// <exception cref="InvalidInputException">The cluster's running silos have another database, or another build.</exception>
    public static async Task<ClusterClaim> Make(ConfigurationOptions options, string database, CancellationToken cancellation)
    {
        var redis = await ConnectionMultiplexer.ConnectAsync(options);
        var keys = redis.GetDatabase();
        await keys.StringSetAsync(EraKey, Guid.NewGuid().ToString("N"), null, When.NotExists);
        var claim = new ClusterClaim(redis, database, $"{await keys.StringGetAsync(EraKey)}");
        var reason = await claim.Objection();

        // A lease that has grown longer was renewed, so its holder is alive.
        var left = TimeSpan.MaxValue;
        while (reason == OtherBuild)
        {
            var lease = await keys.KeyTimeToLiveAsync(DatabaseKey) ?? TimeSpan.Zero;
            if (lease >= left)
                break;
            left = lease;
            await Task.Delay(Poll, cancellation);
            reason = await claim.Objection();
        }

        if (reason is null)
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
        var own = database + Separator + Build;
        await keys.StringSetAsync(DatabaseKey, own, Lease, When.NotExists);
        if ((string?)await keys.StringGetAsync(DatabaseKey) is { } held && held != own)
        {
            return held.Split(Separator)[0] == database ? OtherBuild
                : "The silos that share this `--redis` store in another database than this `--postgres`. Give all the same one, or give each " +
                $"cluster its own Redis database. To move the database, stop all silos for {Lease.TotalSeconds} seconds.";
        }

        await keys.KeyExpireAsync(DatabaseKey, Lease);
        return null;
    }

    public ValueTask DisposeAsync() => redis.DisposeAsync();
}
