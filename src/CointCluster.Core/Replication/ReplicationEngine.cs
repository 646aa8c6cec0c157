using System.Diagnostics;

namespace CointCluster.Core.Replication;

/// <summary>Takes the successful replications, in order of their numbers.</summary>
internal interface IDrawSink
{
    int Width { get; }

    void Add(ReadOnlySpan<double> draw);
}

/// <summary>How many replications failed, and why the first did.</summary>
internal readonly record struct Failures(int Count, string? FirstReason)
{
    /// <exception cref="InvalidInputException">Every one of so many replications failed.</exception>
    public void RefuseIfAll(int total) => ModelOptions.Require(Count < total, $"Every replication failed. The first failure: {FirstReason}");

    public IEnumerable<string> Warnings(int total, string what) => Count == 0
        ? []
        : [$"{Count:N0} of {total:N0} {what} failed and are left out of the figures. The first failure: {FirstReason}"];
}

/// <summary>Hands short chunks of replications to whichever worker is free, and merges them in order.</summary>
/// <remarks>
/// A chunk is sized to its worker's measured pace, which balances uneven machines. One that is lost or long
/// overdue goes to another worker, and only the first answer counts. Issuing stays within a window of the
/// merge, which bounds memory.
/// </remarks>
internal sealed class ReplicationEngine
{
    private const double ChunkSeconds = 0.2;
    private const int CellsPerChunk = 1 << 19;
    private const int CellsInFlight = 1 << 25;

    private readonly IDrawSink _sink;
    private readonly ICheckpoint? _checkpoint;
    private readonly int _total;
    private readonly Queue<Worker> _idle = [];
    private readonly List<Assignment> _running = [];
    private readonly Queue<Slice> _lost = [];
    private readonly Dictionary<int, Chunk> _ready = [];
    private int _issued, _merged;
    private Failures _failures;

    private ReplicationEngine(int total, IDrawSink sink, ICheckpoint? checkpoint) => (_sink, _total, _checkpoint) = (sink, total, checkpoint);

    private int Workers => _idle.Count + _running.Count;

    /// <summary>The most replications in one chunk.</summary>
    private int Largest => Math.Max(1, Math.Min(CellsPerChunk, CellsInFlight / (4 * Workers)) / _sink.Width);

    /// <summary>Runs replications 0 to total - 1, blocking the calling thread.</summary>
    public static Failures Run(ReplicationJob job, Matrix panel, int total, int? threads, IDrawSink sink, RunContext context)
    {
        using var stage = context.Watch?.Invoke("replications");
        var engine = new ReplicationEngine(total, sink, context.Checkpoint);
        engine.Resume(context.Cancellation);
        context.Progress?.Report(new ReplicationProgress(engine._merged, total));
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        try
        {
            for (var hired = context.Workforce.Hire(job, panel, threads); engine._merged < total; hired = context.Workforce.Reinforce())
            {
                foreach (var worker in hired)
                    engine._idle.Enqueue(new Worker(worker));

                // Workers get their next chunks before the merge, so that they do not wait for it.
                engine.Dispatch(finished.Token);
                if (engine.Merge())
                    context.Progress?.Report(new ReplicationProgress(engine._merged, total));
                else
                    engine.Collect(context.Cancellation);
            }

            return engine._failures;
        }
        finally
        {
            finished.Cancel();
        }
    }

    private void Resume(CancellationToken cancellation)
    {
        foreach (var (first, chunk) in (_checkpoint?.Resume() ?? []).TakeWhile(saved => saved.First <= _merged))
        {
            cancellation.ThrowIfCancellationRequested();
            Take(chunk, _merged - first);
        }

        _issued = _merged;
    }

    private void Dispatch(CancellationToken cancellation)
    {
        while (_idle.TryPeek(out var worker) && NextSlice(worker) is { } slice)
        {
            _idle.Dequeue();
            _running.Add(new Assignment(worker, slice, Stopwatch.GetTimestamp(), worker.Inner.RunAsync(slice.First, slice.Count, cancellation)));
        }
    }

    private Slice? NextSlice(Worker worker)
    {
        while (_lost.TryDequeue(out var lost))
        {
            if (IsOpen(lost))
                return lost;
        }

        if (_issued < _total && _issued - _merged < 4L * Workers * Largest)
        {
            // Chunks shrink toward the end, so that the workers finish together. Samples are drawn in eights.
            var left = _total - _issued;
            var count = Math.Clamp(Math.Min(worker.Appetite, Math.Max(left / (2 * Workers), worker.Appetite / 8)), 1, Largest);
            var slice = new Slice(_issued, Math.Min(count > 16 ? ((_issued + count) & ~7) - _issued : count, left));
            _issued += slice.Count;
            return slice;
        }

        var late = _running.Find(a => !a.Repeated && IsOpen(a.Slice) && a.Seconds > Math.Max(1, 4 * a.Slice.Count * worker.SecondsEach));
        late?.Repeated = true;
        return late?.Slice;
    }

    private bool IsOpen(Slice slice) => slice.First >= _merged && !_ready.ContainsKey(slice.First);

    private void Collect(CancellationToken cancellation)
    {
        Task.WaitAny([.. _running.Select(assignment => assignment.Answer)], 250, cancellation);
        cancellation.ThrowIfCancellationRequested();
        foreach (var assignment in _running.FindAll(a => a.Answer.IsCompleted))
        {
            _running.Remove(assignment);
            if (assignment.Answer.IsCompletedSuccessfully)
            {
                if (IsOpen(assignment.Slice))
                    _ready[assignment.Slice.First] = assignment.Answer.Result;
                assignment.Worker.Measure(assignment.Slice.Count, assignment.Seconds);
                _idle.Enqueue(assignment.Worker);
                continue;
            }

            // A worker that fails is not asked again. When none is left, its error is the job's.
            _lost.Enqueue(assignment.Slice);
            if (Workers == 0)
                assignment.Answer.GetAwaiter().GetResult();
        }
    }

    private bool Merge()
    {
        var before = _merged;
        while (_ready.Remove(_merged, out var chunk))
        {
            _checkpoint?.Save(_merged, chunk);
            Take(chunk, 0);
        }

        return _merged > before;
    }

    private void Take(Chunk chunk, int skipped)
    {
        for (var r = skipped; r < chunk.Draws.Columns; r++, _merged++)
        {
            var draw = chunk.Draws.Span(r);
            if (double.IsNaN(draw[0]))
                _failures = new Failures(_failures.Count + 1, _failures.FirstReason ?? chunk.FirstFailure);
            else
                _sink.Add(draw);
        }
    }

    private readonly record struct Slice(int First, int Count);

    private sealed record Assignment(Worker Worker, Slice Slice, long Started, Task<Chunk> Answer)
    {
        public bool Repeated { get; set; }

        public double Seconds => Stopwatch.GetElapsedTime(Started).TotalSeconds;
    }

    private sealed class Worker(IChunkWorker inner)
    {
        public IChunkWorker Inner => inner;

        /// <summary>How many replications the worker should be given next.</summary>
        public int Appetite { get; private set; } = 1;

        public double SecondsEach { get; private set; }

        public void Measure(int count, double seconds)
        {
            SecondsEach = seconds / count;
            Appetite = (int)Math.Clamp(ChunkSeconds / SecondsEach, 1, 8.0 * count);
        }
    }
}
