namespace CointCluster.Core.Replication;

/// <summary>Keeps every replication, for runs of a bounded length.</summary>
internal sealed class DrawList(int width, int capacity) : IDrawSink
{
    private readonly Matrix _draws = new(width, capacity);
    private int _count;

    public int Width => width;

    /// <summary>The replications that succeeded, one to a column.</summary>
    public Matrix Draws => _draws.ColumnRange(0, _count);

    /// <summary>Runs a job that needs no panel, and keeps all of its replications.</summary>
    public static Matrix Run(ReplicationJob job, int replications, int? threads, RunContext context)
    {
        var list = new DrawList(job.CreateReplicator(new Matrix(0, 0)).Width, replications);
        var failures = ReplicationEngine.Run(job, new Matrix(0, 0), replications, threads, list, context);
        ModelOptions.Require(2 * failures.Count < replications, $"The sample is too short to simulate this test. {failures.FirstReason}");
        return list.Draws;
    }

    public void Add(ReadOnlySpan<double> draw) => draw.CopyTo(_draws.Span(_count++));
}
