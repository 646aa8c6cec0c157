namespace CointCluster.Core;

/// <summary>The long-run relation at the estimates, in every period read.</summary>
/// <param name="Periods">The periods' labels.</param>
/// <param name="Series">One for each unit and left-hand variable.</param>
public sealed record Residuals(IReadOnlyList<string> Periods, IReadOnlyList<UnitResiduals> Series);

/// <summary>One relation of one unit. The two series add up to its response.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Response">The left-hand variable.</param>
/// <param name="Fitted">From the slopes, the deterministic terms and any time effects.</param>
/// <param name="Errors">The equilibrium errors.</param>
public sealed record UnitResiduals(string Unit, string Response, IReadOnlyList<double> Fitted, IReadOnlyList<double> Errors);
