using CointCluster.Core.Blocks;
using Orleans.Runtime.Placement;

namespace CointCluster.Grains;

/// <summary>Says where new grains start. Orleans' own placement would put a burst of them on one silo.</summary>
internal static class Silos
{
    /// <summary>The active silos, in an order that all silos agree on.</summary>
    public static SiloAddress[] Active(this IClusterMembershipService membership) =>
        [.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress).Order()];

    /// <summary>Deals an owner's grains out in turn, from a silo that depends on the owner. Null if none is active.</summary>
    public static SiloAddress? Home(this SiloAddress[] silos, string owner, int number) =>
        silos.Length == 0 ? null : silos[(Partition.BlockOf(owner) + number) % silos.Length];

    /// <summary>Makes a call that starts its grain on this silo, unless it is running already.</summary>
    public static async Task<T> On<T>(SiloAddress? silo, Func<Task<T>> call)
    {
        Prefer(silo);
        return await call();
    }

    /// <summary>Hints at a silo for the grains of all calls that the current asynchronous method starts from here on.</summary>
    public static void Prefer(SiloAddress? silo)
    {
        if (silo is not null)
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
    }
}
