using CointCluster.Core.Inference;
using CointCluster.Core.Simulation;

namespace CointCluster.Core.Replication;

/// <summary>Computes replications on one reusable workspace. Each depends on nothing but the job and its number.</summary>
internal interface IReplicator
{
    /// <summary>Numbers for each replication.</summary>
    int Width { get; }

    /// <exception cref="InvalidInputException">This replication's sample cannot be estimated.</exception>
    void Run(int replication, Span<double> row);
}

/// <summary>What a worker needs to know, besides a bootstrap's panel. One of the two is set.</summary>
internal sealed record ReplicationJob(BootstrapJob? Bootstrap, SimulationJob? Simulation)
{
    public IReplicator CreateReplicator(Matrix panel) => this switch
    {
        { Bootstrap: { } job } => new BootstrapReplicator(job, new PanelSample(job.Plan.Layout.Shape, panel)),
        { Simulation: { } job } => new SimulationReplicator(new Experiment(job)),
        _ => throw new InvalidOperationException("The job has nothing to replicate."),
    };
}
