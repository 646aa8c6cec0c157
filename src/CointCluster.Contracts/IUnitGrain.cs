using CointCluster.Core.Estimators;

namespace CointCluster.Contracts;

/// <summary>The matrices that a unit grain holds.</summary>
internal enum UnitSlot
{
    Series,
    SharedControls,
    Purged,
}

/// <summary>One unit's share of a plan.</summary>
internal sealed record UnitPlan(Layout Layout, Shifts Shifts);

/// <summary>Holds one unit's series, and does the work that needs no other unit's.</summary>
[Alias("unit")]
internal interface IUnitGrain : IGrainWithStringKey
{
    [Alias("put")]
    Task Put(UnitSlot slot, MatrixPart part);

    [Alias("get")]
    Task<MatrixPart> Get(UnitSlot slot, int firstColumn);

    [Alias("choose-shifts"), ResponseTimeout("00:30:00")]
    Task<Envelope<Shifts[]>> ChooseShifts(Envelope<LagSearch> search);

    /// <summary>Runs the first step on the series and the shared controls. Returns a redundant regressor, or -1.</summary>
    [Alias("purge"), ResponseTimeout("00:30:00")]
    Task<int> Purge(Envelope<UnitPlan> plan);

    /// <summary>Frees the grain and its memory.</summary>
    [Alias("release")]
    Task Release();
}
