namespace CointCluster.Contracts;

/// <summary>Holds the pieces of a parcel until they are fetched, or for two minutes.</summary>
[Alias("parcel-holder")]
internal interface IParcelGrain : IGrainWithGuidKey
{
    [Alias("put")]
    Task Put(int index, [Immutable] byte[] piece);

    /// <summary>Gives one piece, which can be taken only once.</summary>
    [Alias("take")]
    Task<Parcel> Take(int index);
}

/// <summary>Bytes of any length. Bytes that do not fit one message wait in a grain.</summary>
[GenerateSerializer, Immutable, Alias("parcel")]
internal sealed record Parcel([property: Id(0)] byte[] Head, [property: Id(1)] Guid Holder = default, [property: Id(2)] int Length = 0)
{
    private const int PieceBytes = 8 << 20;

    public static async Task<Parcel> Send(byte[] bytes, IGrainFactory grains)
    {
        if (bytes.Length <= PieceBytes)
            return new Parcel(bytes);
        var id = Guid.NewGuid();
        foreach (var (index, piece) in bytes.Chunk(PieceBytes).Index())
            await grains.GetGrain<IParcelGrain>(id).Put(index, piece).ConfigureAwait(false);
        return new Parcel([], id, bytes.Length);
    }

    public async Task<byte[]> Open(IGrainFactory grains)
    {
        if (Length == 0)
            return Head;
        var bytes = new byte[Length];
        for (var index = 0; (long)index * PieceBytes < Length; index++)
            (await grains.GetGrain<IParcelGrain>(Holder).Take(index).ConfigureAwait(false)).Head.CopyTo(bytes, index * PieceBytes);
        return bytes;
    }
}
