namespace CointCluster.Core;

/// <summary>What a report draws, beyond the numbers that it prints.</summary>
/// <param name="Correlations">The shown units' errors' long-run correlations; empty if the method takes units as independent.</param>
/// <param name="Errors">Each unit's equilibrium errors; empty unless the model is one static relation.</param>
internal sealed record Exhibits(string[] Units, double[][] Correlations, string[] Periods, double[][] Errors, DrawExhibit[] Draws);

/// <summary>One statistic's bootstrap distribution.</summary>
/// <param name="Name">A test's name, or the regressor of a t ratio.</param>
/// <param name="Df">The chi-square's; null for an absolute t ratio.</param>
/// <param name="Quantiles">Evenly spaced in probability.</param>
internal sealed record DrawExhibit(string Name, int? Df, double Observed, double[] Quantiles);
