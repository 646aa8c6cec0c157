using System.Diagnostics;
using System.Text.RegularExpressions;
using CointCluster.Contracts;

namespace CointCluster.Client;

/// <summary>Calls grains through an outage, and turns their refusals into the public exceptions.</summary>
internal sealed partial class Caller(IGrainFactory grains)
{
    /// <summary>Longer than a cluster takes to declare a silo dead.</summary>
    public static readonly TimeSpan Brief = TimeSpan.FromSeconds(30);

    /// <summary>For following work that is stored: long enough for the whole cluster to restart.</summary>
    public static readonly TimeSpan Long = TimeSpan.FromMinutes(5);

    public IGrainFactory Grains => grains;

    public ISchedulerGrain Scheduler => grains.GetGrain<ISchedulerGrain>(0);

    /// <summary>Names go into routes and metrics, so they are kept plain.</summary>
    public static string Checked(string name, string what) => PlainName().IsMatch(name) ? name : throw new InvalidInputException(
        $"'{Data.Tables.Cell.Excerpt(name)}' cannot name a {what}. Use up to 100 letters, digits, '_', '-' and '.', starting with none of the last two.");

    /// <summary>Makes a call that is safe to repeat. One lost with a gateway raises no error for minutes, so a slow one is made again.</summary>
    public static Task<T> Persist<T>(Func<Task<T>> call, CancellationToken cancellation, TimeSpan? patience = null)
    {
        var deadlines = new Queue<TimeSpan>([TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(25)]);
        return Retry(
            async () =>
            {
                try
                {
                    return await call().WaitAsync(deadlines.TryPeek(out var deadline) ? deadline : Timeout.InfiniteTimeSpan, cancellation)
                        .ConfigureAwait(false);
                }
                catch (TimeoutException)
                {
                    deadlines.TryDequeue(out _);
                    throw;
                }
            },
            patience ?? Brief,
            cancellation);
    }

    public static async Task<T> Retry<T>(Func<Task<T>> call, TimeSpan patience, CancellationToken cancellation)
    {
        for (var (attempt, failed) = (0, 0L); ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (Outage.Caused(error) && !cancellation.IsCancellationRequested)
            {
                failed = attempt == 0 ? Stopwatch.GetTimestamp() : failed;
                if (Stopwatch.GetElapsedTime(failed) > patience)
                {
                    throw new ClusterException(
                        ClusterFault.Unavailable, $"The cluster does not answer ({error.Message.Split('\n')[0].TrimEnd('.')}). Try again later.");
                }

                Telemetry.Retried(Telemetry.Work.Call);
                await Task.Delay(Math.Min(50 << Math.Min(attempt, 5), 1_000), cancellation).ConfigureAwait(false);
            }
            catch (RefusalException refusal)
            {
                cancellation.ThrowIfCancellationRequested();
                throw refusal.Unwrap();
            }
        }
    }

    public static Task Persist(Func<Task> call, CancellationToken cancellation) => Persist(
        async () =>
        {
            await call().ConfigureAwait(false);
            return true;
        },
        cancellation);

    /// <summary>A call that failed may have had its effect, so a repeat of it may find nothing left to remove.</summary>
    public static async Task Remove(Func<Task> call, CancellationToken cancellation)
    {
        var calls = 0;
        try
        {
            await Persist(
                () =>
                {
                    calls++;
                    return call();
                },
                cancellation).ConfigureAwait(false);
        }
        catch (ClusterException error) when (error.Fault == ClusterFault.NotFound && calls > 1)
        {
        }
    }

    public IPanelGrain Panel(string name) => grains.GetGrain<IPanelGrain>(Checked(name, "panel"));

    [GeneratedRegex(@"^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,99}\z")]
    private static partial Regex PlainName();
}
