using CointCluster.Grains;
using CointCluster.Grains.Units;
using CointCluster.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CointCluster.Silo.Serving;

/// <summary>Stops a silo that alone has lost the database. Such a silo still answers probes, so it would keep its panels from the others.</summary>
internal sealed partial class PartitionGuard(
    Store store,
    PostgresDatabase database,
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILocalSiloDetails self,
    IHostApplicationLifetime lifetime,
    ILogger<PartitionGuard> log) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1), Patience = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // The last attempt tells a partition from a busy pool, and from a database that has just come back.
            if (await Succeeds(store.Ping()) || !await AnotherReachesIt() || await Succeeds(database.Knock()))
                continue;
            Leaving(log);
            lifetime.StopApplication();
            return;
        }
    }

    private static async Task<bool> Succeeds(Task attempt)
    {
        attempt.Ignore();
        await attempt.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return attempt.IsCompletedSuccessfully;
    }

    private async Task<bool> AnotherReachesIt()
    {
        var others = membership.Active().Where(silo => !silo.Equals(self.SiloAddress));
        var answers = others.Select(silo => CensusGrain.PingDatabaseFrom(silo, grains));
        return (await Task.WhenAll(answers.Select(async answer => await Succeeds(answer) && await answer))).Contains(true);
    }

    [LoggerMessage(LogLevel.Critical, "This silo stops. It cannot reach PostgreSQL, and other silos can. Check its network, and start it again.")]
    private static partial void Leaving(ILogger log);
}
