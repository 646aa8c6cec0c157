using System.Collections.Concurrent;
using CointCluster.Contracts;
using CointCluster.Core.Numerics;
using Orleans.Placement;

namespace CointCluster.Grains;

/// <remarks>The coordinator pins it to a silo with a placement hint. Grains there take the matrix itself, and only read it.</remarks>
[RandomPlacement, CollectionAgeLimit(Minutes = 5)]
internal sealed class CopyGrain : Grain, ICopyGrain
{
    private static readonly ConcurrentDictionary<string, (string Digest, Matrix Values)> Complete = [];

    private (string Digest, Matrix Values)? _arriving;

    private string Key => this.GetPrimaryKeyString();

    /// <summary>A copy's matrix; null unless its grain is on this silo, and holds that matrix.</summary>
    public static Matrix? Find(SiloCopy copy) => Complete.TryGetValue(copy.Grain, out var held) && held.Digest == copy.Digest ? held.Values : null;

    public Task<bool> Holds(string digest) => Task.FromResult(Find(new SiloCopy(Key, digest)) is not null);

    public Task Put(string digest, MatrixPart part)
    {
        _arriving = (digest, part.AddTo(_arriving?.Digest == digest ? _arriving.Value.Values : null));
        if (part.End == part.Columns)
            Complete[Key] = _arriving.Value;
        return Task.CompletedTask;
    }

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Complete.TryRemove(Key, out _);
        return Task.CompletedTask;
    }
}
