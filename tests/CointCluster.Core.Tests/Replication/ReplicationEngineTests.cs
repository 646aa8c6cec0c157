using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CsCheck;

namespace CointCluster.Core.Tests.Replication;

public class ReplicationEngineTests
{
    [Fact]
    public void Every_draw_arrives_once_and_in_order_whichever_workers_die() =>
        Gen.Select(Gen.Int[1, 20_000], Gen.Int[0, 6].Array[0, 4]).ForAll(40, job =>
        {
            var (total, lifetimes) = job;
            var sink = new Sink();
            var failures = Run(total, sink, [.. lifetimes.Select(chunks => new FakeWorker { DiesAfter = chunks }), new FakeWorker()]);
            Assert.Equal(Enumerable.Range(0, total).Where(r => !FakeWorker.Fails(r)), sink.Draws);
            Assert.Equal(new Failures(total - sink.Draws.Count, total > 700 ? "draw 700" : null), failures);
        });

    [Fact]
    public void A_chunk_that_never_returns_goes_to_another_worker_and_memory_stays_bounded()
    {
        var (sink, healthy) = (new Sink { Width = 1 << 17 }, new FakeWorker { Width = 1 << 17 });
        var mergedWhenIssued = new List<int>();
        healthy.OnChunk = first => mergedWhenIssued.Add(first - sink.Draws.Count);
        Run(200, sink, [new FakeWorker { Hangs = true }, healthy]);
        Assert.Equal(Enumerable.Range(0, 200), sink.Draws);
        Assert.InRange(mergedWhenIssued.Max(), 8, 40);
    }

    [Fact]
    public void A_slow_worker_gets_less_of_the_work()
    {
        FakeWorker slow = new() { MillisecondsEach = 20 }, fast = new();
        Run(600, new Sink(), [slow, fast]);
        Assert.InRange(slow.Replications, 1, fast.Replications / 2);
    }

    [Fact]
    public void When_every_worker_is_dead_the_last_error_is_the_jobs() =>
        Assert.Throws<TimeoutException>(() => Run(1_000, new Sink(), [new FakeWorker { DiesAfter = 1 }, new FakeWorker { DiesAfter = 2 }]));

    [Fact]
    public void Cancelling_stops_the_job_and_its_workers()
    {
        using var cancellation = new CancellationTokenSource();
        var worker = new FakeWorker { Hangs = true, OnChunk = _ => cancellation.Cancel() };
        Assert.Throws<OperationCanceledException>(() => Run(10, new Sink(), [worker], cancellation.Token));
        Assert.True(worker.Token.IsCancellationRequested);
    }

    [Fact]
    public void A_distribution_is_exact_while_it_keeps_every_draw() => Gen.Int[-50, 50].Array[1, 60].ForAll(50, values =>
    {
        var distribution = Fill(values.Select(value => (double)value), capacity: 60);
        Assert.Equal(values.Order().Select(value => (double)value), Enumerable.Range(0, values.Length).Select(rank => distribution.AtRank(rank)));
        Assert.All(values, value => Expect.Near(values.Count(other => other > value + 0.5), distribution.ShareAbove(value + 0.5) * values.Length, 1e-12, 1));
    });

    [Fact]
    public void Past_its_capacity_a_distribution_errs_far_less_than_the_simulation()
    {
        var values = Matrices.Random(1_000_000, 1, 1).Enumerate().Select(z => z * z).ToArray();
        var distribution = Fill(values, DrawDistribution.Capacity(values.Length, statistics: 6));
        Array.Sort(values);
        Assert.Equal((values[0], values[^1]), (distribution.Quantile(0), distribution.Quantile(1)));
        foreach (var p in new[] { 0.05, 0.5, 0.9, 0.95, 0.99 })
        {
            var monteCarloError = Math.Sqrt(p * (1 - p) / values.Length);
            Assert.Equal(p, ~Array.BinarySearch(values, distribution.Quantile(p)) / 1e6, tolerance: monteCarloError / 4);
            Assert.Equal(1 - p, distribution.ShareAbove(values[(int)(p * 1e6)]), tolerance: monteCarloError / 4);
        }
    }

    private static DrawDistribution Fill(IEnumerable<double> values, int capacity)
    {
        var distribution = new DrawDistribution(capacity);
        foreach (var value in values)
            distribution.Add(value);
        return distribution;
    }

    private static Failures Run(int total, Sink sink, IChunkWorker[] workers, CancellationToken cancellation = default) =>
        ReplicationEngine.Run(
            new NullTableJob([], 0, 0), new Matrix(0, 0), total, null, sink, new RunContext(new Crew(workers), null, cancellation));

    private sealed class Crew(IChunkWorker[] workers) : IWorkforce
    {
        public IReadOnlyList<IChunkWorker> Hire(ReplicationJob job, Matrix panel, int? threads) => workers;
    }

    private sealed class Sink : IDrawSink
    {
        public int Width { get; init; } = 1;

        public List<int> Draws { get; } = [];

        public void Add(ReadOnlySpan<double> draw) => Draws.Add((int)draw[0]);
    }

    /// <summary>Answers each replication with its own number.</summary>
    private sealed class FakeWorker : IChunkWorker
    {
        private int _chunks;

        public int DiesAfter { get; init; } = int.MaxValue;

        public bool Hangs { get; init; }

        public int MillisecondsEach { get; init; }

        public int Width { get; init; } = 1;

        public Action<int>? OnChunk { get; set; }

        /// <summary>How many it was given, finished or not.</summary>
        public int Replications { get; private set; }

        public CancellationToken Token { get; private set; }

        public static bool Fails(int replication) => replication % 1_000 == 700;

        public async Task<Chunk> RunAsync(int first, int count, CancellationToken cancellation)
        {
            (Token, Replications) = (cancellation, Replications + count);
            OnChunk?.Invoke(first);
            await Task.Delay(Hangs ? Timeout.Infinite : MillisecondsEach * count, cancellation).ConfigureAwait(false);
            if (_chunks++ >= DiesAfter)
                throw new TimeoutException();

            var draws = new Matrix(Width, count);
            for (var r = 0; r < count; r++)
                draws[0, r] = Fails(first + r) ? double.NaN : first + r;
            return new Chunk(draws, Enumerable.Range(first, count).Where(Fails).Select(r => $"draw {r}").FirstOrDefault());
        }
    }
}
