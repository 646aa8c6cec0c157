namespace CointCluster.Studies;

/// <summary>The size and power of the tests of slopes, and of an estimate's checks.</summary>
internal static class SlopeStudy
{
    /// <summary>The size, in percent, of the robust test of a unit's slope.</summary>
    public static readonly Bounds UnitSize = new(3, 7);

    /// <summary>The size, in percent, of the leading test of a pooled or a mean slope.</summary>
    public static readonly Bounds PooledSize = new(3, 8);

    /// <summary>The size, in percent, of the test of equal slopes.</summary>
    public static readonly Bounds HomogeneitySize = Bounds.AtMost(10);

    private const int Samples = 2_000, Draws = 39;

    private const string SizeHeader =
        "World | Robust: unit | Robust: pooled | Mean | Homogeneity | Wald: unit | Wald: pooled | Wald: joint | Cointegration check | Integration check";

    public static Study Study => new("slopes", Sizes, SizesWithThreeRegressors, Power, ManyDriftingUnits, ShortSamples, Johansen);

    private static Table Sizes => new("Size of the tests of slopes (docs/simulations.md)", SizeHeader, Samples, [.. FactorDesign.Cases.Select(SizeRow)]);

    private static Table SizesWithThreeRegressors => new(
        "The same with three regressors (docs/simulations.md)",
        SizeHeader,
        Samples,
        [.. FactorDesign.Cases.Where(design => design.Case is not ("short" or "global-trend")).Select(design => SizeRow(WithThreeRegressors(design.Case)))]);

    private static Table Power => new(
        "Power of the tests of slopes (docs/simulations.md)",
        "Design | Tested | Robust: unit | Robust: pooled",
        Samples,
        [
            new("`plain` | 0.95", samples => PowerCells(Run(new FactorDesign("plain"), samples, tested: 0.95), leastShareOfWald: 0.8)),
            new("Mark, Ogaki and Sul's case III, 100 periods | 0.7", samples => PowerCells(OnPapersCase(3, samples), leastShareOfWald: 0.5)),
            new("Their case V | 0.7", samples => PowerCells(OnPapersCase(5, samples), leastShareOfWald: 0.25)),
        ]);

    private static Table ManyDriftingUnits => new(
        "Drifting regressors in many units (docs/inference.md)",
        "World | Robust: pooled",
        800,
        [new("`drifting`, 40 units", samples => [Cell.Percent(Run(new FactorDesign("drifting", 40), samples).Rejections("robust-pooled-t"), new(5, 13))])])
    { IsInProse = true };

    private static Table ShortSamples => new(
        "Root MSE of a unit's slope in short samples (docs/simulations.md)",
        "World | `sparing` | `bic`",
        Samples,
        [
            new("`short`", samples =>
            [
                Cell.Of(ShortSampleError(LagRule.Sparing, samples), "F3", Bounds.AtMost(0.27)),
                Cell.Of(ShortSampleError(LagRule.Bic, samples), "F3", new(0.4, 0.5)),
            ]),
        ])
    { IsInProse = true };

    private static Table Johansen => new(
        "Size of Johansen's t test (docs/estimators.md)",
        "World | Asymptotic | Bootstrap",
        1_000,
        [new("`plain`, 4 units", samples => JohansenCells(JohansenTest(samples)))])
    { IsInProse = true };

    /// <summary>Simulates DSUR with all its tests, of the true slope unless another is given.</summary>
    public static SimulationResult Run(FactorDesign design, int samples, double? tested = null, int seed = 1) =>
        design.Simulate(design.Options("dsur", samples) with { Bootstrap = Draws, Null = tested is { } slope ? [slope] : null, Seed = seed }).Whole();

    public static FactorDesign WithThreeRegressors(string name) => new(name, 30, 40) { Regressors = 3 };

    /// <summary>The root MSE of a unit's slope in the case <c>short</c>.</summary>
    public static double ShortSampleError(LagRule rule, int samples)
    {
        var design = FactorDesign.Named("short");
        var result = design.Simulate(design.Options("dsur", samples) with { LagRule = rule });
        return Math.Sqrt(result.Estimate("dsur", "all").Mse.Value);
    }

    public static SimulatedTest JohansenTest(int samples)
    {
        var design = new FactorDesign("plain", 4);
        return design.Simulate(design.Options("johansen", samples) with { Bootstrap = Draws }).Test("t");
    }

    private static Cell[] JohansenCells(SimulatedTest test) =>
        [Cell.Percent(test.Size.Value), Cell.Percent(test.BootstrapSize?.Value ?? double.NaN, PooledSize)];

    private static SimulationResult OnPapersCase(int number, int samples)
    {
        var options = new SimulationOptions { Periods = 100, Replications = samples, Estimators = ["dsur"], Bootstrap = Draws, Null = [0.7] };
        return SimulationDesign.MarkOgakiSul(number, [1, 1]).Simulate(options).Whole();
    }

    private static Row SizeRow(FactorDesign design) => new(design.Label, samples =>
    {
        var result = Run(design, samples);
        string[] tests = ["robust-t", "robust-pooled-t", "mean-t", "homogeneity", "t", "pooled-t", "joint", "cointegration-check", "integration-check"];
        return tests.Select(test => Cell.Percent(result.Rejections(test), BoundsOf(design, test)));
    });

    private static Bounds? BoundsOf(FactorDesign design, string test) => (design.Case, test) switch
    {
        ("plain", "cointegration-check") => Bounds.AtMost(5),
        ("plain", "integration-check") => Bounds.AtMost(10),
        ("spurious", "cointegration-check") or ("stationary-x", "integration-check") => Bounds.AtLeast(90),
        ("global-trend" or "spurious" or "stationary-x", _) => null,
        ("different-slopes", "mean-t") => PooledSize,
        ("different-slopes", "homogeneity") => Bounds.AtLeast(90),
        (not "different-slopes", "robust-pooled-t") => PooledSize,
        (_, "robust-t") => UnitSize,
        (_, "homogeneity") => HomogeneitySize,
        _ => null,
    };

    private static IEnumerable<Cell> PowerCells(SimulationResult result, double leastShareOfWald) =>
        from test in new[] { "t", "pooled-t" }
        let wald = result.Rejections(test)
        select Cell.Percent(result.Rejections($"robust-{test}"), Bounds.AtLeast(100 * leastShareOfWald * wald)).Beside(Cell.Percent(wald));
}
