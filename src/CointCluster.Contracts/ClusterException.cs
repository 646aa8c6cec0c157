namespace CointCluster.Contracts;

/// <summary>Why a cluster turned a request down.</summary>
public enum ClusterFault
{
    /// <summary>There is no such panel, version, model or job.</summary>
    NotFound,

    /// <summary>The idempotency key was used for other content.</summary>
    KeyReused,

    /// <summary>The queue of jobs is full. Try again later.</summary>
    QueueFull,

    /// <summary>The silos or their database cannot be reached. Try again later.</summary>
    Unavailable,

    /// <summary>The work failed, through no fault of its input.</summary>
    Failed,
}

/// <summary>A cluster could not do what was asked. Bad data or options raise <see cref="InvalidInputException"/> instead.</summary>
/// <param name="fault">The kind of cause.</param>
/// <param name="message">Cause and remedy.</param>
public sealed class ClusterException(ClusterFault fault, string message) : Exception(message)
{
    /// <summary>The kind of cause.</summary>
    public ClusterFault Fault => fault;
}

/// <summary>Either public exception on its way from a grain. One with no fault stands for bad input.</summary>
[GenerateSerializer, Alias("refusal")]
internal sealed class RefusalException(ClusterFault? fault, string message) : Exception(message)
{
    [Id(0)]
    public int? Fault { get; } = (int?)fault;

    public Exception Unwrap() => Fault is { } kind ? new ClusterException((ClusterFault)kind, Message) : new InvalidInputException(Message);
}
