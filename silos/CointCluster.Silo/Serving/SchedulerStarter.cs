using CointCluster.Contracts;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CointCluster.Silo.Serving;

/// <summary>Has the scheduler sweep when this silo starts or the cluster changes, and restores its reminder if Redis has lost it.</summary>
internal sealed partial class SchedulerStarter(IGrainFactory grains, IClusterMembershipService membership, ILogger<SchedulerStarter> log) : BackgroundService
{
    private const int SecondsBetween = 30;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var second = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var (seen, waited) = (MembershipVersion.MinValue, 0);
        do
        {
            var version = membership.CurrentSnapshot.Version;
            if (version == seen && ++waited < SecondsBetween)
                continue;
            try
            {
                await grains.GetGrain<ISchedulerGrain>(0).Open().WaitAsync(stoppingToken);
                (seen, waited) = (version, 0);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                Unreached(log, error.Message);
            }
        }
        while (await second.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Undone work could not be looked for, and will be shortly: {Reason}")]
    private static partial void Unreached(ILogger log, string reason);
}
