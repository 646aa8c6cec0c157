namespace CointCluster.Contracts;

/// <summary>Coordinates the estimates of one tracked model. The key is the model's id.</summary>
[Alias("model")]
internal interface IModelGrain : IGrainWithStringKey
{
    /// <summary>Starts to bring the model up to date, and returns at once.</summary>
    /// <param name="panel">The panel's name.</param>
    /// <param name="name">The model's.</param>
    /// <param name="cause">The span of the request that last gave the model work.</param>
    [Alias("wake")]
    Task Wake(string panel, string name, string? cause);

    /// <summary>Cancels the model's work, and frees the grain.</summary>
    [Alias("stop")]
    Task Stop();
}
