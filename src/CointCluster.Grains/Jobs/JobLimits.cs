namespace CointCluster.Grains.Jobs;

/// <summary>The bounds on stored jobs.</summary>
/// <param name="Running">How many run at once in the cluster.</param>
/// <param name="Open">How many may be queued or running.</param>
/// <param name="CheckpointBytes">The most that one run of replications saves. Past it, a restart repeats the rest.</param>
internal sealed record JobLimits(int Running = 4, int Open = 100, long CheckpointBytes = 4L << 30);
