namespace CointCluster.Core.Replication;

/// <summary>Computes replications on one reusable workspace. Each depends on nothing but the job and its number.</summary>
internal interface IReplicator
{
    /// <summary>Numbers for each replication.</summary>
    int Width { get; }

    /// <exception cref="InvalidInputException">This replication's sample cannot be estimated.</exception>
    void Run(int replication, Span<double> row);
}

/// <summary>What a worker needs to know, besides a bootstrap's panel.</summary>
internal abstract record ReplicationJob
{
    public virtual bool NeedsPanel => false;

    public abstract IReplicator CreateReplicator(Matrix panel);
}
