using CointCluster.Contracts;
using Orleans.Placement;

namespace CointCluster.Grains;

[PreferLocalPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class ParcelGrain : Grain, IParcelGrain
{
    private readonly Dictionary<int, byte[]> _pieces = [];

    public Task Put(int index, byte[] piece)
    {
        _pieces[index] = piece;
        return Task.CompletedTask;
    }

    public Task<Parcel> Take(int index)
    {
        _pieces.Remove(index, out var piece);
        if (_pieces.Count == 0)
            DeactivateOnIdle();
        return Task.FromResult(new Parcel(piece ?? throw Outage.StateLost()));
    }
}
