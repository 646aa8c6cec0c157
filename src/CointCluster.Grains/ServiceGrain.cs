using CointCluster.Contracts;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace CointCluster.Grains;

/// <summary>A grain that clients call. Its errors reach them as what they are, and its background work ends with it.</summary>
internal abstract class ServiceGrain : Grain, IIncomingGrainCallFilter, IDisposable
{
    private readonly CancellationTokenSource _ending = new();

    protected CancellationToken Ending => _ending.Token;

    protected Store Store => ServiceProvider.GetService<Store>()
        ?? throw new InvalidInputException("These silos have no storage. Connect to one that `cointcluster serve` started.");

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (Exception error) when (error is not RefusalException)
        {
            throw error switch
            {
                InvalidInputException => new RefusalException(null, error.Message),
                ClusterException known => new RefusalException(known.Fault, error.Message),
                _ when error.IsOutage() => new RefusalException(ClusterFault.Unavailable, $"The database failed: {error.Message}"),
                _ when Outage.Caused(error) => new RefusalException(ClusterFault.Unavailable, error.Message),
                _ => new RefusalException(ClusterFault.Failed, JobRunner.Explain(error)),
            };
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => End();

    public void Dispose() => _ending.Dispose();

    /// <summary>Cancels the background work, and lets the grain go.</summary>
    protected Task End()
    {
        DeactivateOnIdle();
        return _ending.CancelAsync();
    }
}
