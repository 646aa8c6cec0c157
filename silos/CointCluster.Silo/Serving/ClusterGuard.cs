using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CointCluster.Silo.Serving;

/// <summary>Keeps a cluster to one database, one build and one membership, none of which Orleans checks.</summary>
/// <remarks>
/// A silo with another database would acknowledge batches that the others never see. If Redis loses its data, the silos can
/// no longer vote a dead one out, and a restarted one founds a second cluster. Both would look healthy.
/// </remarks>
internal sealed partial class ClusterGuard(ClusterClaim claim, IHostApplicationLifetime lifetime, ILogger<ClusterGuard> log) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (await claim.Objection() is not { } reason)
                    continue;
                Leaving(log, reason);
                lifetime.StopApplication();
                return;
            }
            catch (Exception error)
            {
                // An absent Redis has lost nothing yet. Its client has many ways to fail, and any that got out would stop the silo.
                Unchecked(log, error.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Debug, "Redis does not answer: {Reason}")]
    private static partial void Unchecked(ILogger log, string reason);

    [LoggerMessage(LogLevel.Critical, "This silo stops. {Reason}")]
    private static partial void Leaving(ILogger log, string reason);
}
