using System.Diagnostics;

namespace CointCluster.Grains;

/// <summary>Pauses that double with each failure in a row.</summary>
internal sealed class Backoff
{
    private static readonly TimeSpan First = TimeSpan.FromMilliseconds(250), Longest = TimeSpan.FromSeconds(8);

    /// <summary>Work that has gone on for this long was not failing in a row.</summary>
    private static readonly TimeSpan Calm = TimeSpan.FromMinutes(1);

    private TimeSpan _pause;
    private long _resumed;

    public void Reset() => _pause = TimeSpan.Zero;

    public async Task Pause(CancellationToken cancellation)
    {
        var isFirst = _pause == TimeSpan.Zero || Stopwatch.GetElapsedTime(_resumed) > Calm;
        _pause = isFirst ? First : 2 * _pause < Longest ? 2 * _pause : Longest;
        await Task.Delay(_pause, cancellation);
        _resumed = Stopwatch.GetTimestamp();
    }

    /// <summary>Repeats a write through an outage of the database, so that the work which it stores is not done again.</summary>
    public static async Task<T> Store<T>(Func<Task<T>> write, Action<Exception> report, CancellationToken cancellation)
    {
        for (var backoff = new Backoff(); ; await backoff.Pause(cancellation))
        {
            try
            {
                return await write();
            }
            catch (Exception error) when (Storage.DatabaseErrors.IsOutage(error))
            {
                report(error);
            }
        }
    }
}
