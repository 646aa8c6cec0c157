namespace CointCluster.Core;

/// <summary>A chi-square test on the slopes.</summary>
public sealed record WaldTest
{
    /// <summary><c>homogeneity</c>, <c>hausman</c>, <c>joint</c>, <c>restriction</c>, <c>likelihood-ratio</c> or <c>identification</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The unit, for the last two.</summary>
    public string? Unit { get; init; }

    /// <summary>The statistic.</summary>
    public required double Statistic { get; init; }

    /// <summary>Its degrees of freedom.</summary>
    public required int Df { get; init; }

    /// <summary>The chi-square p-value.</summary>
    public required double PValue { get; init; }

    /// <summary>The bootstrap p-value; null without draws.</summary>
    public double? BootstrapPValue { get; init; }
}
