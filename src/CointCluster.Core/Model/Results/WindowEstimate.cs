namespace CointCluster.Core;

/// <summary>The estimate on one stretch of the panel.</summary>
/// <param name="First">The first period read, before leads and lags are taken.</param>
/// <param name="Last">The last.</param>
/// <param name="Coefficients">As in <see cref="EstimationResult.Coefficients"/>.</param>
/// <param name="Pooled">As in <see cref="EstimationResult.Pooled"/>.</param>
/// <param name="Tests">As in <see cref="EstimationResult.Tests"/>.</param>
public sealed record WindowEstimate(
    string First, string Last, IReadOnlyList<Coefficient> Coefficients, IReadOnlyList<Coefficient> Pooled, IReadOnlyList<WaldTest> Tests)
{
    /// <summary>The mean of the units' slopes in the window, as in <see cref="EstimationResult.Mean"/>.</summary>
    public IReadOnlyList<Coefficient> Mean { get; init; } = [];

    /// <summary>The slopes that stand for all units: their mean, or else the pooled ones.</summary>
    internal IReadOnlyList<Coefficient> Overall(bool mean) => mean && Mean.Count > 0 ? Mean : Pooled.Count > 0 ? Pooled : Coefficients;
}
