using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>An estimate's speeds of adjustment and short-run terms, for reading.</summary>
internal static class DynamicsText
{
    /// <summary>The label of a row over all units.</summary>
    public static string Overall(EstimationResult result) => result.Adjustment.Any(row => row.Speed.Unit is not null) ? "(mean)" : "(pooled)";

    public static string HalfLifeInterval(Adjustment row) =>
        row.HalfLifeLow is null ? "" : $"[{Fixed(row.HalfLifeLow, 1)}, {(row.HalfLifeHigh is null ? "inf)" : $"{Fixed(row.HalfLifeHigh, 1)}]")}";

    public static void Write(Page page, EstimationResult result, CoefficientTable table, bool allUnits)
    {
        var listed = allUnits || result.Sample.Units <= UnitsListed;
        page.Table(
            $"Speed of adjustment",
            ["Unit", "Estimate", "Std. error", "Half-life in periods", table.Credible],
            labels: 1,
            result.Adjustment.Where(row => listed || row.Speed.Unit is null).Select(row => new[]
            {
                row.Speed.Unit ?? Overall(result),
                Number(row.Speed.Estimate),
                Number(row.Speed.StdError),
                row.HalfLife is null ? "inf" : Fixed(row.HalfLife, 1),
                result.Sampler is null ? "" : HalfLifeInterval(row),
            }));

        // Where there are rows over all units, they stand for the units' own.
        var overall = result.ShortRun.Where(term => term.Unit is null).ToList();
        var shown = allUnits || (listed && overall.Count == 0) ? result.ShortRun : overall;
        table.Write($"Short-run terms, tested against 0", shown.Select(term => term with { Unit = term.Unit ?? Overall(result) }));
    }
}
