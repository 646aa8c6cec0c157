namespace CointCluster.Core;

/// <summary>The options of a unit's regression, as plain data. What is null is chosen from each unit's data.</summary>
/// <param name="Kernel">The regression's own kernel, bandwidth and prewhitening, and the order of its errors' autoregression.</param>
/// <param name="Drift">Whether differences are taken about their mean.</param>
/// <param name="Terms">The right-hand side of a structural equation.</param>
internal sealed record RegressionSettings(Method Method, LongRunSettings Kernel, bool Drift, int? VarOrder, LagTerm[]? Terms);
