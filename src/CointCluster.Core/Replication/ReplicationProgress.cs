namespace CointCluster.Core;

/// <summary>How far a bootstrap or a simulation has come.</summary>
/// <param name="Done">Replications finished.</param>
/// <param name="Total">Replications in all.</param>
public readonly record struct ReplicationProgress(long Done, long Total);
