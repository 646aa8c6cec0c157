using System.Collections.Concurrent;

namespace CointCluster.Studies;

/// <summary>The hierarchical model on the twins of real relations.</summary>
internal static class TwinStudy
{
    public static readonly Bounds EachCovers = Bounds.AtLeast(86), AllCover = Bounds.AtLeast(92), UnitsCover = Bounds.AtLeast(88);
    public static readonly Bounds UnitsError = Bounds.AtMost(0.7);

    private static readonly Twin[] Kinds = [Twin.Fitted, Twin.Echo, Twin.Collage];
    private static readonly ConcurrentDictionary<(Relation, Twin, int), SimulationResult> Results = [];

    public static Study Study => new(
        "twins",
        new Table(
            "Coverage on twins (docs/hierarchical-studies.md)",
            "Relation | Fitted | Echo | Collage | Median width | Over the prototype's | Units: root MSE over DOLS's | Units cover",
            200,
            [.. Relation.All.Select(RowOf), new("Mean of the first 14", MeanCells)]));

    /// <summary>The hierarchical model on a twin, and on the fitted twin DOLS too.</summary>
    public static SimulationResult Simulate(Relation relation, Twin kind, int samples) => Results.GetOrAdd((relation, kind, samples), _ =>
    {
        var panel = relation.Read();
        return SimulationDesign.Like(panel, kind).Simulate(new SimulationOptions
        {
            Periods = panel.Periods.Count,
            Replications = samples,
            Estimators = kind == Twin.Fitted ? ["hierarchical", "dols"] : ["hierarchical"],
            Sweeps = SamplerStudy.Sweeps,
            Bootstrap = 19,
            Inference = InferenceMethod.Wald,
        });
    });

    public static List<SimulatedInterval> Means(SimulationResult result) => result.Intervals("hierarchical", "mean");

    public static List<SimulatedInterval> Units(SimulationResult result) => result.Intervals("hierarchical", "units");

    /// <summary>For each regressor, the root MSE of the units' slopes over that of DOLS.</summary>
    public static IEnumerable<double> ErrorRatios(SimulationResult result) =>
        Units(result).Zip(result.Intervals("dols", "units"), (ours, dols) => ours.Rmse.Value / dols.Rmse.Value);

    private static Cell Each<T>(IEnumerable<T> regressors, Func<T, Cell> cell) => Cell.Join(", ", [.. regressors.Select(cell)]);

    private static Row RowOf(Relation relation) => new(relation.Label, samples =>
    {
        var fitted = Simulate(relation, Twin.Fitted, samples);
        Cell Covers(SimulatedInterval slope) => Cell.Percent(slope.Open > 0 ? double.NaN : slope.Coverage.Value, relation.IsLongEnough ? EachCovers : null);
        return
        [
            .. Kinds.Select(kind => Each(Means(Simulate(relation, kind, samples)), Covers)),
            Each(Means(fitted), slope => Cell.Of(slope.Width ?? double.PositiveInfinity, "F3")),
            relation.TrialWidth is { } trial ? Cell.Of(Means(fitted)[0].Width / trial ?? double.NaN, "F2", Bounds.AtMost(1.15)) : Cell.Blank,
            Each(ErrorRatios(fitted), ratio => Cell.Of(ratio, "F2", relation.IsLongEnough ? UnitsError : null)),
            Each(Units(fitted), slope => Cell.Percent(slope.Coverage.Value)),
        ];
    });

    private static IEnumerable<Cell> MeanCells(int samples)
    {
        IEnumerable<SimulationResult> Of(Twin kind) =>
            Relation.All.Where(relation => relation.IsLongEnough).Select(relation => Simulate(relation, kind, samples));
        return
        [
            .. Kinds.Select(kind => Cell.Percent(Of(kind).SelectMany(Means).Average(slope => slope.Coverage.Value), AllCover)),
            Cell.Blank,
            Cell.Blank,
            Cell.Of(Of(Twin.Fitted).SelectMany(ErrorRatios).Average(), "F2", UnitsError),
            Cell.Percent(Of(Twin.Fitted).SelectMany(Units).Average(slope => slope.Coverage.Value), UnitsCover),
        ];
    }
}
