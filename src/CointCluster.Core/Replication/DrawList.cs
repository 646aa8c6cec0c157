namespace CointCluster.Core.Replication;

/// <summary>Keeps every replication, for runs of a bounded length.</summary>
internal sealed class DrawList(int width, int capacity) : IDrawSink
{
    private readonly Matrix _draws = new(width, capacity);
    private int _count;

    public int Width => width;

    /// <summary>One column for each replication that succeeded.</summary>
    public Matrix Draws => _draws.ColumnRange(0, _count);

    /// <summary>For a job that needs no panel.</summary>
    public static Matrix Run(ReplicationJob job, int replications, int? threads, RunContext context)
    {
        var list = new DrawList(job.CreateReplicator(new Matrix(0, 0)).Width, replications);
        var failures = ReplicationEngine.Run(job, new Matrix(0, 0), replications, threads, list, context);
        ModelOptions.Require(2 * failures.Count < replications, $"The sample is too short to simulate this test. {failures.FirstReason}");
        return list.Draws;
    }

    /// <summary>For draws of an observed panel.</summary>
    public static (Matrix Draws, Failures Failures) Run(ReplicationJob job, Matrix panel, int width, int replications, int? threads, RunContext context)
    {
        var list = new DrawList(width, replications);
        var failures = replications == 0 ? default : ReplicationEngine.Run(job, panel, replications, threads, list, context);
        return (list.Draws, failures);
    }

    public void Add(ReadOnlySpan<double> draw) => draw.CopyTo(_draws.Span(_count++));
}
