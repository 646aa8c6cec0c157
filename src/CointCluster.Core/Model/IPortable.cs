namespace CointCluster.Core;

/// <summary>Marks an abstract record whose subclasses are plain data, so that any of them can be sent to another machine as JSON.</summary>
internal interface IPortable;
