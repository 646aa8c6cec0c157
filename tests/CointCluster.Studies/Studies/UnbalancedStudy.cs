namespace CointCluster.Studies;

/// <summary>DSUR's MSE on a staggered panel, as a share of its rivals'.</summary>
/// <param name="OfDols">Against DOLS on the same panel.</param>
/// <param name="OfBalancedUnits">Against DSUR on the largest balanced part, for that part's units.</param>
/// <param name="OfBalancedPooled">Against DSUR on that part, for the pooled slope.</param>
internal sealed record StaggeredEfficiency(double OfDols, double OfBalancedUnits, double OfBalancedPooled);

/// <summary>DSUR and its tests on unbalanced panels.</summary>
internal static class UnbalancedStudy
{
    private const int Samples = 2_000;

    /// <summary>The largest balanced part of 40 staggered units is that of the first 27, less their first 15 periods.</summary>
    private const int BalancedUnits = 27, BalancedStart = 15;

    public static Study Study => new("unbalanced", Efficiency, Sizes);

    private static Table Efficiency => new(
        "DSUR's MSE on 40 staggered units (docs/unbalanced.md)",
        "Leads and lags | Of DOLS's | Of the balanced part's: its units | Pooled",
        Samples,
        [new("Automatic", samples => EfficiencyCells(null, samples)), new("One of each", samples => EfficiencyCells(1, samples))])
    { IsInProse = true };

    private static Table Sizes => new(
        "Size on unbalanced panels (docs/unbalanced.md)",
        "World | Robust: unit | The shortest third of the units | Robust: pooled | Homogeneity",
        Samples,
        [SizeRow("plain", true), SizeRow("persistent", true), SizeRow("calming", false), SizeRow("moving-average", false), SizeRow("drifting", false)]);

    /// <summary>A case with each pattern of gaps. Its eight units with missing ends get an unrestricted covariance.</summary>
    public static FactorDesign[] Designs(string name) =>
    [
        new(name, 40) { Missing = MissingPattern.Staggered }, new(name, 20) { Missing = MissingPattern.Holes }, new(name, 8) { Missing = MissingPattern.Ends },
    ];

    public static StaggeredEfficiency MeasureEfficiency(int? leadsAndLags, int samples)
    {
        static double Error(IEnumerable<Coefficient> slopes) => slopes.Average(slope => Math.Pow(slope.Estimate - 1, 2));
        var options = new EstimationOptions { Leads = leadsAndLags, Lags = leadsAndLags, Bootstrap = 0, Checks = false, Threads = 1 };
        var errors = Designs("plain")[0].Measure(
            samples,
            (panel, _) =>
            {
                var all = panel.Estimate(options);
                var balanced = panel.Cut(BalancedUnits, BalancedStart..).Estimate(options);
                var dols = panel.Estimate(options with { Method = Method.Dols });
                return (
                    Dsur: Error(all.Coefficients), Dols: Error(dols.Coefficients),
                    Units: Error(all.Coefficients.Take(BalancedUnits)), BalancedUnits: Error(balanced.Coefficients),
                    Pooled: Error(all.Pooled), BalancedPooled: Error(balanced.Pooled));
            },
            firstSample: -1);
        return new StaggeredEfficiency(
            errors.Sum(error => error.Dsur) / errors.Sum(error => error.Dols),
            errors.Sum(error => error.Units) / errors.Sum(error => error.BalancedUnits),
            errors.Sum(error => error.Pooled) / errors.Sum(error => error.BalancedPooled));
    }

    private static Cell[] EfficiencyCells(int? leadsAndLags, int samples)
    {
        var (ofDols, ofUnits, ofPooled) = MeasureEfficiency(leadsAndLags, samples);
        return [Cell.Of(ofDols, "F2", Bounds.AtMost(0.7)), Cell.Of(ofUnits, "F2", Bounds.AtMost(1)), Cell.Of(ofPooled, "F2", Bounds.AtMost(1))];
    }

    private static Row SizeRow(string name, bool keepsBounds) => new($"`{name}`", samples =>
    {
        var results = Array.ConvertAll(Designs(name), design => SlopeStudy.Run(design, samples));
        Cell Sizes(string test, Bounds bounds) =>
            Cell.Join(", ", Array.ConvertAll(results, result => Cell.Percent(result.Rejections(test), keepsBounds ? bounds : Bounds.AtMost(13))));
        return
        [
            Sizes("robust-t", SlopeStudy.UnitSize), Sizes("robust-t-shortest", SlopeStudy.UnitSize), Sizes("robust-pooled-t", SlopeStudy.PooledSize),
            Sizes("homogeneity", SlopeStudy.HomogeneitySize),
        ];
    });
}
