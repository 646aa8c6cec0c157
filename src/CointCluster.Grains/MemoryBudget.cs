using System.Threading.RateLimiting;
using CointCluster.Contracts;

namespace CointCluster.Grains;

/// <summary>Admits work on this silo by the memory that it is expected to take, in the order of arrival. Work too large for its share runs alone.</summary>
/// <remarks>Point estimates have a share of their own, so that none waits for a bootstrap. The multiples are of a panel's bytes, from measured peaks.</remarks>
internal static class MemoryBudget
{
    public const string Shortage = "The silo ran out of memory. Use fewer units, periods or `--threads`.";

    private const int KeptMultiple = 6, EstimateMultiple = 12;

    /// <summary>What a server takes before any work, for its metrics, routes and pooled buffers.</summary>
    private const long OwnBytes = 100L << 20;

    private static readonly long Room = Math.Max(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - OwnBytes, 1);

    private static readonly int DrawsMultiple = 30 * (1 + Environment.ProcessorCount);

    private static readonly Share Kept = new(1.0 / 8), Estimates = new(1.0 / 8), Draws = new(1.0 / 2);

    /// <summary>Whether an error, here or in another grain, was for lack of memory.</summary>
    public static bool RanOut(Exception error) => error is OutOfMemoryException or RefusalException { Message: Shortage };

    /// <summary>Room for what a model keeps between versions; null if others have it.</summary>
    public static IDisposable? TryKeep(long cells) => Kept.TryTake(cells * KeptMultiple);

    public static Task<IDisposable> ForEstimate(long cells, CancellationToken cancellation) => Estimates.Take(cells * EstimateMultiple, cancellation);

    /// <summary>Waits for room for a bootstrap or a job. A simulation has no panel, and needs little.</summary>
    public static async Task<IDisposable?> ForDraws(Panel? panel, CancellationToken cancellation) =>
        panel?.Sample.Shape is { } shape ? await Draws.Take((long)shape.Units * shape.Periods * shape.Width * DrawsMultiple, cancellation) : null;

    /// <summary>Waits until nothing else runs, for work that has run out of memory in company.</summary>
    public static async Task<IDisposable> Alone(CancellationToken cancellation)
    {
        var draws = await Draws.Take(long.MaxValue, cancellation);
        try
        {
            return new Both(draws, await Estimates.Take(long.MaxValue, cancellation));
        }
        catch
        {
            draws.Dispose();
            throw;
        }
    }

    private sealed class Both(IDisposable first, IDisposable second) : IDisposable
    {
        public void Dispose()
        {
            second.Dispose();
            first.Dispose();
        }
    }

    /// <summary>A part of the room, in a thousand permits.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "It lasts as long as the process.")]
    private sealed class Share(double part)
    {
        private const int Permits = 1_000;

        private readonly double _cellsInPermit = part * Room / sizeof(double) / Permits;
        private readonly ConcurrencyLimiter _limiter = new(new() { PermitLimit = Permits, QueueLimit = int.MaxValue });

        public async Task<IDisposable> Take(long cells, CancellationToken cancellation) => await _limiter.AcquireAsync(PermitsFor(cells), cancellation);

        public RateLimitLease? TryTake(long cells) => _limiter.AttemptAcquire(PermitsFor(cells)) is { IsAcquired: true } lease ? lease : null;

        private int PermitsFor(long cells) => (int)Math.Clamp(cells / _cellsInPermit, 0, Permits);
    }
}
