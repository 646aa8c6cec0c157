namespace CointCluster.Core;

/// <summary>One variable of a panel.</summary>
/// <param name="Name">The variable's name in results and messages.</param>
/// <param name="Series">One series for each unit, in the panel's order of units and periods.</param>
public sealed record Variable(string Name, IReadOnlyList<double[]> Series);
