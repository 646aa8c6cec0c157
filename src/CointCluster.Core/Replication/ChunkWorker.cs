namespace CointCluster.Core.Replication;

/// <summary>Consecutive replications, one to a column. A failed one starts with NaN.</summary>
/// <param name="FirstFailure">Why the first failed replication failed, if any did.</param>
internal sealed record Chunk(Matrix Draws, string? FirstFailure);

/// <summary>One thread's worth of capacity, here or on another machine. It is given one chunk at a time.</summary>
internal interface IChunkWorker
{
    Task<Chunk> RunAsync(int first, int count, CancellationToken cancellation);
}

/// <summary>Runs chunks in this process, on a thread of their own.</summary>
internal sealed class ChunkWorker(ReplicationJob job, Matrix panel) : IChunkWorker
{
    private IReplicator? _replicator;

    public Task<Chunk> RunAsync(int first, int count, CancellationToken cancellation) => Cores.Run(() =>
    {
        var replicator = _replicator ??= job.CreateReplicator(panel);
        var draws = new Matrix(replicator.Width, count);
        string? failure = null;
        for (var r = 0; r < count; r++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Attempt(replicator, first + r, draws.Span(r)) is { } reason)
            {
                draws[0, r] = double.NaN;
                failure ??= reason;
            }
        }

        return new Chunk(draws, failure);
    });

    /// <summary>A <see cref="Replicate"/> that uses the calling thread alone.</summary>
    public static Failures RunHere(ReplicationJob job, Matrix panel, int count, IDrawSink sink)
    {
        var replicator = job.CreateReplicator(panel);
        var row = new double[replicator.Width];
        var failures = default(Failures);
        for (var replication = 0; replication < count; replication++)
        {
            if (Attempt(replicator, replication, row) is { } reason)
                failures = new Failures(failures.Count + 1, failures.FirstReason ?? reason);
            else
                sink.Add(row);
        }

        return failures;
    }

    /// <summary>Runs one replication. Returns why it failed, if it did.</summary>
    private static string? Attempt(IReplicator replicator, int replication, Span<double> row)
    {
        try
        {
            replicator.Run(replication, row);
        }
        catch (InvalidInputException error)
        {
            return error.Message;
        }

        foreach (var value in row)
        {
            if (!double.IsFinite(value))
                return "A statistic was not a finite number.";
        }

        return null;
    }
}
