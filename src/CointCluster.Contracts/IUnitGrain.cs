using CointCluster.Core.FirstStep;

namespace CointCluster.Contracts;

/// <summary>The matrices that a unit grain holds.</summary>
internal enum UnitSlot
{
    Series,
    SharedControls,
}

/// <summary>One unit's share of a plan.</summary>
internal sealed record UnitPlan(Method Method, Specification Spec, Shifts Shifts);

/// <summary>A search for one unit's leads and lags.</summary>
internal sealed record UnitSearch(Method Method, LagSearch Range);

/// <summary>The first part of a unit's purged series, its estimates, and what kept it from being purged, if anything.</summary>
[GenerateSerializer, Immutable, Alias("purged")]
internal sealed record PurgeReply(
    [property: Id(0)] MatrixPart First, [property: Id(1)] Envelope<UnitFault>? Fault, [property: Id(2)] UnitEstimates Estimates);

/// <summary>Holds one unit's series, and does the work that needs no other unit's.</summary>
[Alias("unit")]
internal interface IUnitGrain : IGrainWithStringKey
{
    [Alias("put")]
    Task Put(UnitSlot slot, MatrixPart part);

    [Alias("get-purged")]
    Task<MatrixPart> GetPurged(int firstColumn);

    /// <param name="search">The candidates.</param>
    /// <param name="series">The last part of its series, and usually the only one; null if it holds them already.</param>
    [Alias("score-shifts"), ResponseTimeout("00:30:00")]
    Task<Envelope<double[]>> ScoreShifts(Envelope<UnitSearch> search, MatrixPart? series);

    /// <summary>Runs the first step. The grain frees itself when it has handed out the last part of the result.</summary>
    /// <param name="plan">Rows and columns.</param>
    /// <param name="series">As above.</param>
    /// <param name="controls">The last part of the shared controls; null if there are none.</param>
    [Alias("purge"), ResponseTimeout("00:30:00")]
    Task<PurgeReply> Purge(Envelope<UnitPlan> plan, MatrixPart? series, MatrixPart? controls);

    /// <summary>Frees the grain and its memory early.</summary>
    [Alias("release")]
    Task Release();
}
