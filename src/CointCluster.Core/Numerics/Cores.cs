using System.Runtime.ExceptionServices;

namespace CointCluster.Core.Numerics;

/// <summary>Runs CPU work on threads of its own, leaving the thread pool free to answer messages.</summary>
internal static class Cores
{
    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Calls <paramref name="body"/> for 0 to count - 1, on the calling thread and threads - 1 others.</summary>
    public static void For(int count, int threads, Action<int> body)
    {
        var next = -1;
        ExceptionDispatchInfo? Drain()
        {
            try
            {
                for (int i; (i = Interlocked.Increment(ref next)) < count;)
                    body(i);
                return null;
            }
            catch (Exception error)
            {
                return ExceptionDispatchInfo.Capture(error);
            }
        }

        var helpers = Enumerable.Range(0, Math.Max(Math.Min(threads, count) - 1, 0)).Select(_ => Run(Drain)).ToList();
        var failure = Drain();
        foreach (var helper in helpers)
            failure = helper.Result ?? failure;
        failure?.Throw();
    }
}
