namespace CointCluster.Core;

/// <summary>A chi-square test on the slopes.</summary>
public sealed record WaldTest
{
    /// <summary>The test: <c>homogeneity</c>, <c>hausman</c>, <c>joint</c>, <c>restriction</c>, <c>likelihood-ratio</c> or <c>identification</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The unit, for a likelihood ratio or a test of identification.</summary>
    public string? Unit { get; init; }

    /// <summary>The statistic.</summary>
    public required double Statistic { get; init; }

    /// <summary>The statistic's degrees of freedom.</summary>
    public required int Df { get; init; }

    /// <summary>The chi-square p-value.</summary>
    public required double PValue { get; init; }

    /// <summary>The bootstrap p-value; null without draws.</summary>
    public double? BootstrapPValue { get; init; }

    internal EstimateTest? Kind => Wording.Named<EstimateTest>(Name);

    /// <summary>The p-value of the test of equal slopes among some tests: the bootstrap's, if there is one.</summary>
    internal static double? HomogeneityPValue(IEnumerable<WaldTest> tests) =>
        tests.FirstOrDefault(test => test.Kind == EstimateTest.Homogeneity) is { } test ? test.BootstrapPValue ?? test.PValue : null;
}
