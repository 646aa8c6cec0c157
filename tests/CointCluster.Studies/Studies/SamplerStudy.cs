namespace CointCluster.Studies;

/// <summary>Whether the hierarchical model's sampler draws from its posterior, and how its intervals cover in the factor panel.</summary>
internal static class SamplerStudy
{
    /// <summary>The sweeps of each reading's one chain in every simulation of the hierarchical model.</summary>
    public const int Sweeps = 500;

    /// <summary>The largest of 500 independent z scores lies beyond this once in 100 runs.</summary>
    public static readonly Bounds LargestScore = Bounds.AtMost(4.3);

    public static readonly (string Label, JointTest Test)[] Models =
    [
        ("3 units, one regressor, both sides adjust", new(3, 1, 1, Trend.Constant, RegressorsAdjust: true, HasStepAndGaps: false)),
        ("9 units with gaps, a trend and a step; y adjusts", new(9, 1, 1, Trend.Linear, RegressorsAdjust: false, HasStepAndGaps: true)),
        ("3 units, two regressors and lags, no constant, both adjust", new(3, 2, 2, Trend.None, RegressorsAdjust: true, HasStepAndGaps: false)),
    ];

    public static Study Study => new(
        "sampler",
        new Table(
            "Geweke's joint test (docs/hierarchical-studies.md)",
            "Model | Comparisons | Largest z | Root mean square z",
            20_000,
            [.. Models.Select(model => JointRow(model.Label, model.Test))]),
        new Table(
            "Coverage in the factor panel (docs/hierarchical-studies.md)",
            "World | Covers | Median width | Three regressors | Staggered starts",
            200,
            [.. FactorDesign.Cases.Select(WorldRow)]));

    /// <summary>The hierarchical model's intervals of the mean slopes.</summary>
    public static List<SimulatedInterval> Intervals(FactorDesign design, int samples)
    {
        var options = design.Options("hierarchical", samples) with { Sweeps = Sweeps, CommonTrends = design.Case == "global-trend" };
        return design.Simulate(options).Intervals("hierarchical", "mean");
    }

    private static Row JointRow(string label, JointTest test) => new(label, samples =>
    {
        var scores = test.Run(samples).Scores;
        return
        [
            Cell.Of(scores.Length, "F0"),
            Cell.Of(scores.Max(Math.Abs), "F1", LargestScore),
            Cell.Of(Math.Sqrt(scores.Average(z => z * z)), "F2", Bounds.AtMost(1.2)),
        ];
    });

    private static Row WorldRow(FactorDesign design) => new(design.Label, samples =>
    {
        Cell Covers(List<SimulatedInterval> slopes) => Cell.Percent(slopes.Min(slope => slope.Coverage.Value), design.IsIdentified ? Bounds.AtLeast(90) : null);
        var plain = Intervals(design, samples);
        return
        [
            Covers(plain),
            Cell.Of(plain[0].Width ?? double.PositiveInfinity, "F3"),
            design.IsIdentified ? Covers(Intervals(design with { Regressors = 3 }, samples)) : Cell.Blank,
            design.IsIdentified ? Covers(Intervals(design with { Missing = MissingPattern.Staggered }, samples)) : Cell.Blank,
        ];
    });
}
