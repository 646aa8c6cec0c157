namespace CointCluster.Contracts;

/// <summary>Where the grains of one silo find a matrix: the key of its <see cref="ICopyGrain"/>, and its digest.</summary>
[GenerateSerializer, Immutable, Alias("silo-copy")]
internal sealed record SiloCopy([property: Id(0)] string Grain, [property: Id(1)] string Digest);

/// <summary>Holds one matrix on one silo for the grains there to read, such as a bootstrap's panel.</summary>
[Alias("copy")]
internal interface ICopyGrain : IGrainWithStringKey
{
    [Alias("holds")]
    Task<bool> Holds(string digest);

    /// <summary>Stores a part of the matrix. The first part replaces what the grain held.</summary>
    [Alias("put")]
    Task Put(string digest, MatrixPart part);

    [Alias("release")]
    Task Release();
}
