namespace CointCluster.Core.LongRun;

/// <summary>What the estimate of a long-run covariance chose from the data, and what it had to cap.</summary>
/// <param name="ForDraws">The estimate's settings, with the factor count fixed.</param>
/// <param name="ArOrders">Each unit's; null without autoregressions.</param>
/// <param name="NearUnitRoot">The units whose autoregression is more persistent than its gain may count.</param>
/// <param name="PrewhiteningCapped">Whether the filter was near a unit root.</param>
internal sealed record LongRunChoices(LongRunSettings ForDraws, double? Bandwidth, int[]? ArOrders, int[] NearUnitRoot, bool PrewhiteningCapped);
