using CointCluster.Contracts;
using CointCluster.Core.Numerics;

namespace CointCluster.Grains;

/// <summary>Sends a matrix to each silo once, however many grains use it there, and however often.</summary>
internal sealed class SiloCopies(IGrainFactory grains, Guid owner)
{
    private readonly Dictionary<SiloAddress, Task> _sending = [];

    public Task<SiloCopy> Provide(SiloAddress silo, Matrix matrix, string digest)
    {
        var sending = Send(silo, matrix, digest, _sending.GetValueOrDefault(silo, Task.CompletedTask));
        _sending[silo] = sending;
        return sending;
    }

    public void Release()
    {
        async Task Dismiss(SiloAddress silo, Task sending)
        {
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await grains.GetGrain<ICopyGrain>(KeyOn(silo)).Release();
        }

        foreach (var (silo, sending) in _sending)
            Dismiss(silo, sending).Ignore();
    }

    private string KeyOn(SiloAddress silo) => $"{owner:N}/{silo.ToParsableString()}";

    private async Task<SiloCopy> Send(SiloAddress silo, Matrix matrix, string digest, Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Silos.Prefer(silo);
        var copy = grains.GetGrain<ICopyGrain>(KeyOn(silo));
        foreach (var part in await copy.Holds(digest) ? [] : MatrixPart.Split(matrix))
            await copy.Put(digest, part);
        return new SiloCopy(KeyOn(silo), digest);
    }
}
