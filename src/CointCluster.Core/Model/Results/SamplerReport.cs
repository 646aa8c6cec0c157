namespace CointCluster.Core;

/// <summary>How the sampler of a hierarchical estimate ran.</summary>
/// <param name="RHat">The largest split R-hat of the mean slopes, their spreads and the mean speed. It is near 1 if the chains agree.</param>
/// <param name="EffectiveDraws">How many independent draws the chains are worth, for the mean slope that has fewest.</param>
/// <param name="Readings">The readings whose draws are pooled.</param>
/// <param name="Settled">Whether further sweeps would hardly move the intervals.</param>
public sealed record SamplerReport(double RHat, double EffectiveDraws, IReadOnlyList<Adjusts> Readings, bool Settled);

/// <summary>How far out in the posterior some values of the slopes lie. It is no p-value.</summary>
/// <param name="Name"><c>joint</c> for the mean slopes at <see cref="EstimationOptions.Null"/>, or <c>restriction</c>.</param>
/// <param name="Restrictions">How many restrictions are judged together.</param>
/// <param name="TailProbability">The posterior probability of lying further out.</param>
public sealed record PosteriorTail(string Name, int Restrictions, double TailProbability)
{
    internal EstimateTest? Kind => Wording.Named<EstimateTest>(Name);
}
