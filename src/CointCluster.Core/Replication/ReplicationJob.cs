namespace CointCluster.Core.Replication;

/// <summary>Computes replications on one reusable workspace. Each depends on nothing but the job and its number.</summary>
internal interface IReplicator
{
    /// <summary>Numbers for each replication.</summary>
    int Width { get; }

    /// <exception cref="InvalidInputException">This replication's sample cannot be estimated.</exception>
    void Run(int replication, Span<double> row);
}

/// <summary>Runs a job's first replications on a panel, and hands those that succeed to a sink, in order.</summary>
internal delegate Failures Replicate(ReplicationJob job, Matrix panel, int count, IDrawSink sink);

/// <summary>What a worker needs to know, besides a bootstrap's panel.</summary>
internal abstract record ReplicationJob : IPortable
{
    public virtual bool NeedsPanel => false;

    public abstract IReplicator CreateReplicator(Matrix panel);
}
