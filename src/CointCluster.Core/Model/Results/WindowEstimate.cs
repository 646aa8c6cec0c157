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
    /// <summary>The slopes that stand for all units.</summary>
    internal IReadOnlyList<Coefficient> Overall => Pooled.Count > 0 ? Pooled : Coefficients;
}
