using System.Diagnostics;
using System.Text.RegularExpressions;
using CointCluster.Contracts;

namespace CointCluster.Client;

/// <summary>Calls grains through an outage, and turns their refusals into the public exceptions.</summary>
internal sealed partial class Caller(IGrainFactory grains)
{
    /// <summary>The patience of an ordinary call: longer than a cluster takes to declare a silo dead.</summary>
    public static readonly TimeSpan Brief = TimeSpan.FromSeconds(30);

    /// <summary>The patience for following stored work: long enough for the whole cluster to restart.</summary>
    public static readonly TimeSpan Long = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan[] Waits = [TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(25)];

    private static readonly TimeSpan ProbeWait = TimeSpan.FromSeconds(1);

    public IGrainFactory Grains => grains;

    public ISchedulerGrain Scheduler => grains.GetGrain<ISchedulerGrain>(0);

    /// <summary>Refuses a name that is not plain, since names go into routes and metrics.</summary>
    public static string Checked(string name, string what) => PlainName().IsMatch(name) ? name : throw new InvalidInputException(
        $"'{Data.Tables.Cell.Excerpt(name)}' cannot name a {what}. Use up to 100 letters, digits, '_', '-' and '.', starting with none of the last two.");

    /// <summary>Makes a call that is safe to repeat. The patience counts from now.</summary>
    /// <param name="call">The call.</param>
    /// <param name="cancellation">Stops the wait.</param>
    /// <param name="patience">How long an outage may last.</param>
    /// <param name="isUnderWay">Asks whether a slow call has arrived, for one that is costly to send again.</param>
    public static Task<T> Persist<T>(Func<Task<T>> call, CancellationToken cancellation, TimeSpan? patience = null, Func<Task<bool>>? isUnderWay = null) =>
        Retry(() => Hedge(call, isUnderWay, cancellation), patience ?? Brief, Stopwatch.GetTimestamp(), cancellation);

    /// <summary>Repeats work of any length. The patience counts from the first failure.</summary>
    public static Task<T> Retry<T>(Func<Task<T>> call, TimeSpan patience, CancellationToken cancellation) => Retry(call, patience, null, cancellation);

    /// <summary>Makes a slow call again, since a lost message raises no error for minutes. Whichever ends first counts.</summary>
    private static async Task<T> Hedge<T>(Func<Task<T>> call, Func<Task<bool>>? isUnderWay, CancellationToken cancellation)
    {
        List<Task<T>> copies = [call()];
        try
        {
            while (copies.Count <= Waits.Length && !await Ends(Task.WhenAny(copies), Waits[copies.Count - 1], cancellation).ConfigureAwait(false))
            {
                var asked = isUnderWay?.Invoke();
                asked?.Ignore();
                var hasArrived = asked is not null && await Ends(asked, ProbeWait, cancellation).ConfigureAwait(false)
                    && asked.IsCompletedSuccessfully && await asked.ConfigureAwait(false);
                if (!hasArrived && !copies.Exists(copy => copy.IsCompleted))
                    copies.Add(call());
            }

            return await (await Task.WhenAny(copies).ConfigureAwait(false)).ConfigureAwait(false);
        }
        finally
        {
            copies.ForEach(copy => copy.Ignore());
        }
    }

    private static async Task<bool> Ends(Task task, TimeSpan wait, CancellationToken cancellation)
    {
        await task.WaitAsync(wait, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return task.IsCompleted;
    }

    private static async Task<T> Retry<T>(Func<Task<T>> call, TimeSpan patience, long? since, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (Outage.Caused(error) && !cancellation.IsCancellationRequested)
            {
                since ??= Stopwatch.GetTimestamp();
                if (Stopwatch.GetElapsedTime(since.Value) > patience)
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

    /// <summary>Makes a call that removes something. A failed call may have had its effect, so a repeat may find nothing left to remove.</summary>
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
