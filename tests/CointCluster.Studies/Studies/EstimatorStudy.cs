namespace CointCluster.Studies;

/// <summary>The error of an estimator's pooled or mean slope, and the size of the test that an estimate would lead with.</summary>
internal sealed record EstimatorScore(string Estimator, double RootMse, double Size);

/// <summary>The panel estimators side by side.</summary>
internal static class EstimatorStudy
{
    public const string WithCommonTrends = "dsur --common-trends";

    public static readonly string[] Estimators =
        ["dsur", "rdsur", "dols", "pdols", "fmols", "pfmols", "pmg", "mg", "dfe", "cs-ardl", "ccemg", "ccep", "cs-dl", WithCommonTrends];

    public static Study Study => new(
        "estimators",
        new Table(
            "The panel estimators side by side (docs/simulations.md)",
            $"World | {string.Join(" | ", Estimators.Select(name => $"`{name}`"))}",
            1_000,
            [.. FactorDesign.Cases.Select(design => new Row(design.Label, samples => Cells(design, samples)))]));

    /// <summary>Simulates an estimator. With no draws, its size is NaN.</summary>
    public static EstimatorScore Score(FactorDesign design, string estimator, int samples, int? draws = 39)
    {
        var isRobust = estimator is "rdsur" or "pdols";
        var options = design.Options(estimator.Split(' ')[0], samples) with
        {
            CommonTrends = estimator == WithCommonTrends,
            Inference = isRobust ? InferenceMethod.Robust : InferenceMethod.Wald,
            Bootstrap = draws,
        };

        // Where nothing reverts, the pooled mean group's likelihood may have no maximum.
        var result = design.Simulate(options).Whole(mostFailures: design.Case == "spurious" ? samples / 100 : 0);
        var error = result.Estimates.Single(estimate => estimate.Term is "beta" or "mean");
        var test = isRobust ? "robust-t" : error.Term == "beta" ? "t" : "mean-t";
        return new EstimatorScore(estimator, Math.Sqrt(error.Mse.Value), draws is null ? double.NaN : result.Rejections(test));
    }

    private static IEnumerable<Cell> Cells(FactorDesign design, int samples)
    {
        var scores = Estimators.ToDictionary(estimator => estimator, estimator => Score(design, estimator, samples));
        Bounds? ErrorBounds(string estimator) => (design.Case, estimator) switch
        {
            ("plain", "rdsur") => Bounds.AtMost(1_000 * scores.Values.Min(score => score.RootMse)),
            ("global-trend", WithCommonTrends) => Bounds.AtMost(650 * scores["dsur"].RootMse),
            _ => null,
        };
        Bounds? SizeBounds(string estimator) => (design.Case, estimator) is ("global-trend", WithCommonTrends or "ccemg") ? Bounds.AtMost(9) : null;
        return from score in scores.Values
               let error = Cell.Of(1_000 * score.RootMse, "N0", ErrorBounds(score.Estimator))
               select error.Beside(Cell.Percent(score.Size, SizeBounds(score.Estimator), "F0"));
    }
}
