namespace CointCluster.Grains;

/// <summary>Wakes whoever waits for a change. Take <see cref="Next"/> before looking, so that no change is missed.</summary>
internal sealed class Signal
{
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Next => Volatile.Read(ref _next).Task;

    /// <summary>Waits for a change, but not for long, since one made by another process raises no signal.</summary>
    public static async Task Await(Task next, CancellationToken cancellation) =>
        await next.WaitAsync(TimeSpan.FromSeconds(1), cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    public void Raise() => Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).TrySetResult();
}
