namespace CointCluster.Core;

/// <summary>How fast the response returns to its long-run relation.</summary>
/// <param name="Speed">
/// The coefficient of the lagged equilibrium error, which is negative if errors revert. With no unit, it is the units' mean, or their common one.
/// </param>
/// <param name="HalfLife">The periods in which that speed alone would halve an error; null if errors do not revert.</param>
public sealed record Adjustment(Coefficient Speed, double? HalfLife);
