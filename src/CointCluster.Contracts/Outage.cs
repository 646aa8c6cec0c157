namespace CointCluster.Contracts;

/// <summary>Failures that come from losing a silo or the database, after which trying again can succeed.</summary>
internal static class Outage
{
    /// <remarks>A call that is cancelled when its caller did not ask for that was cancelled by a silo shutting down.</remarks>
    public static bool Caused(Exception error) =>
        error is OrleansException or TimeoutException or OperationCanceledException or RefusalException { Fault: (int)ClusterFault.Unavailable };

    /// <summary>Ignores an outage during clean-up, which a lost silo has done already.</summary>
    public static async Task Tolerate(Task call)
    {
        try
        {
            await call.ConfigureAwait(false);
        }
        catch (Exception error) when (Caused(error))
        {
        }
    }

    /// <summary>The outage of a grain that was activated afresh, and so has lost the state that it kept in memory.</summary>
    public static SiloUnavailableException StateLost() => new("The silo that held this grain's state is gone.");
}
