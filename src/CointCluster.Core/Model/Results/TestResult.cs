namespace CointCluster.Core;

/// <summary>The tests of one question, on each unit and on the panel.</summary>
public sealed record TestResult : Result
{
    /// <summary>The variables, or the formula.</summary>
    public required string Model { get; init; }

    /// <summary>All the periods read, before a test takes its lags.</summary>
    public required EstimationSample Sample { get; init; }

    /// <summary>The options, with the trend and the draws as they were used.</summary>
    public required TestOptions Settings { get; init; }

    /// <summary>The dummies, seasonal ones among them.</summary>
    public IReadOnlyList<string> Deterministic { get; init; } = [];

    /// <summary>For each variable, the panel's tests and then each unit's.</summary>
    public required IReadOnlyList<HypothesisTest> Tests { get; init; }

    /// <summary>For a test of a break: the slopes on either side of the date that <c>sup-wald</c> found. The means over units come first.</summary>
    public IReadOnlyList<RegimeSlope> Regimes { get; init; } = [];
}

/// <summary>The tests of whether a relation is stable across the whole panel.</summary>
internal enum StabilityTest
{
    SupWald,
    SupWaldConstants,
    CommonTrend,
}

/// <summary>A long-run slope on either side of a break.</summary>
/// <param name="Unit">Null for the mean over the units that have both.</param>
/// <param name="Term">The regressor.</param>
/// <param name="Before">Up to the break.</param>
/// <param name="After">From then on.</param>
public sealed record RegimeSlope(string? Unit, string Term, double Before, double After);

/// <summary>One test.</summary>
public sealed record HypothesisTest
{
    /// <summary>The test's name, as in <c>adf</c> or <c>pedroni-group-adf</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The unit; null for a test of the whole panel.</summary>
    public string? Unit { get; init; }

    /// <summary>The variable, where each is tested apart.</summary>
    public string? Term { get; init; }

    /// <summary>For a rank test, the rank under the null.</summary>
    public int? Rank { get; init; }

    /// <summary>The lags that the test used, where one number says that.</summary>
    public int? Lags { get; init; }

    /// <summary>For a test that searches for a break: the last period of the first regime.</summary>
    public string? BreakAfter { get; init; }

    /// <summary>The statistic.</summary>
    public required double Statistic { get; init; }

    /// <summary>For a panel test that is standardized: the statistic before standardizing, as other programs print it.</summary>
    public double? RawStatistic { get; init; }

    /// <summary>The raw statistic standardized by published moments, where other programs print that and it differs from <see cref="Statistic"/>.</summary>
    public double? PublishedZ { get; init; }

    /// <summary>The degrees of freedom, if the statistic is about chi-square.</summary>
    public long? Df { get; init; }

    /// <summary>The p-value; null if unavailable, and a warning then says why.</summary>
    public double? PValue { get; init; }

    /// <summary><c>&lt;</c> or <c>&gt;</c> if the statistic lies past the table, so that <see cref="PValue"/> is a bound.</summary>
    public string? Bound { get; init; }

    /// <summary>The p-value from draws under the null that keep the dependence across units; null without them.</summary>
    public double? BootstrapPValue { get; init; }

    /// <summary>The 1% critical value.</summary>
    public double? Critical1 { get; init; }

    /// <summary>The 5% critical value.</summary>
    public double? Critical5 { get; init; }

    /// <summary>The 10% critical value.</summary>
    public double? Critical10 { get; init; }

    /// <summary>The null hypothesis, as a sentence.</summary>
    public required string Null { get; init; }

    /// <summary>The outcome at 5%, by the bootstrap if there is one, as a sentence.</summary>
    public required string Verdict { get; init; }

    /// <summary>The test's kind, if it tests a whole panel's stability; null for any other test.</summary>
    internal StabilityTest? Stability => Wording.Named<StabilityTest>(Name);

    internal bool Rejects => (BootstrapPValue ?? PValue) <= 0.05;
}
