namespace CointCluster.Contracts;

/// <summary>The coordinator of a stored job.</summary>
[Alias("job")]
internal interface IJobGrain : IGrainWithGuidKey
{
    /// <summary>Runs the job from its last checkpoint, unless it is running or finished. Returns at once.</summary>
    [Alias("wake")]
    Task Wake();

    [Alias("stop")]
    Task Stop();
}
