namespace CointCluster.Core.Hierarchy;

/// <summary>The priors of the hierarchical model, on the <see cref="StandardScale"/>. docs/hierarchical.md states each one's distribution.</summary>
internal sealed record Priors
{
    /// <summary>The scale of the slopes' standard deviations across units, which are half-t with 2 degrees of freedom (Huang and Wand 2013).</summary>
    public double SlopeSpread { get; init; } = 0.5;

    /// <summary>The scale of the standard deviation across units of y's pull on the gap. That of a regressor's pull is half as large.</summary>
    public double PullSpread { get; init; } = 0.05;

    /// <summary>The same for the coefficients of lagged changes. Those of current changes, of factors and of trends go with it.</summary>
    public double ShortRunSpread { get; init; } = 0.1;

    /// <summary>The variance of a unit's first gap, over that of its least-squares residuals, which understate a slow gap's.</summary>
    public double Opening { get; init; } = 4;

    /// <summary>The degrees of freedom of the dates' volatilities. With more, dates are more alike.</summary>
    public double Calm { get; init; } = 6;

    /// <summary>What a shock's sum of squares starts from, as a share of the variance of its variable's changes.</summary>
    public double VarianceFloor { get; init; } = 0.02;

    /// <summary>The standard deviation of the population's mean of each short-run coefficient.</summary>
    public double ShortRunMean { get; init; } = 2;

    /// <summary>The standard deviation of the mean slopes, the drifts and the deterministic terms, about which the data decide alone.</summary>
    public double Vague { get; init; } = 1_000;
}
