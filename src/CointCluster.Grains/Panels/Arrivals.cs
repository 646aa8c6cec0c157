using System.Collections.Concurrent;
using System.Diagnostics;
using CointCluster.Contracts;

namespace CointCluster.Grains.Panels;

/// <summary>When a panel's latest batches came, and which request last gave its models work. It serves telemetry only, and ends with the grain.</summary>
internal sealed class Arrivals
{
    private const int Kept = 1_000;

    private readonly ConcurrentQueue<(long Version, long Time)> _batches = [];

    public string? Cause { get; private set; }

    public void NoteCause() => Cause = Activity.Current?.Id;

    public void Note(long version)
    {
        NoteCause();
        _batches.Enqueue((version, Stopwatch.GetTimestamp()));
        if (_batches.Count > Kept)
            _batches.TryDequeue(out _);
    }

    /// <summary>Records the wait of each batch that a model has just taken in.</summary>
    public void Estimated(long after, long upTo)
    {
        foreach (var (_, time) in _batches.Where(batch => after > 0 && batch.Version > after && batch.Version <= upTo))
            Telemetry.Latency.Record(Stopwatch.GetElapsedTime(time).TotalSeconds);
    }
}
