using static CointCluster.Reports.Page;

namespace CointCluster.Reports.Charts;

/// <summary>Chooses the charts for each kind of result.</summary>
internal static class ResultFigures
{
    private const int MostTerms = 6;

    public static IEnumerable<Figure> Of(Result result, int width) => result switch
    {
        EstimationResult estimate =>
        [
            .. Slopes(estimate),
            .. Windows(estimate, width),
            .. estimate.Exhibits is { } exhibits ? ExhibitFigures.Of(exhibits, estimate.Sample.Units, width) : [],
        ],
        SimulationResult simulation => Of(simulation),
        TestResult tests => Of(tests),
        AnalysisResult analysis => Of(analysis.Estimate, width),
        MonitorResult monitored => AlarmFigure.Of(monitored.Alarm, width),
        _ => [],
    };

    /// <summary>The figures that compare methods. Pooled slopes and means answer different questions, so each kind has its own figure.</summary>
    public static IEnumerable<Figure> Comparison(IReadOnlyList<EstimationResult> results) =>
    [
        .. ByMethod(results, "slope", result => result.Sample.Units == 1 ? result.Coefficients : []),
        .. ByMethod(results, "pooled slope", result => result.Sample.Units == 1 ? [] : ComparisonText.PooledSlopes(result)),
        .. ByMethod(results, "mean slope", ComparisonText.MeanSlopes),
    ];

    public static string Intervals(EstimationResult result, Coefficient slope) =>
        FormattableString.Invariant($"{100 * result.Settings.Used.Level:0.##}% {slope.IntervalKind.Name()} interval");

    private static IEnumerable<Figure> ByMethod(
        IReadOnlyList<EstimationResult> results, string kind, Func<EstimationResult, IEnumerable<Coefficient>> slopes) => (
        from result in results
        from slope in slopes(result)
        group Ranged.Of(result.Method.Title(), slope) by slope.Term into term
        select Plots.Forest(
            $"The {kind} of {term.Key}, by method",
            "Each has its soundest interval: credible, robust, bootstrap or asymptotic.",
            [.. term],
            null)).Take(MostTerms);

    private static IEnumerable<Figure> Slopes(EstimationResult result) => result.Coefficients.GroupBy(slope => slope.Term).Take(MostTerms).Select((term, j) =>
    {
        var pooled = EstimationText.OverAllUnits(result).FirstOrDefault(slope => slope.Term == term.Key);
        var against = result.Settings.Used.Null?[j];
        var title = $"Slopes of {term.Key}";
        var pooling = EstimationText.ShowsMean(result) ? "their mean" : EstimationText.Pooling(result);
        return term.Count() > UnitsListed
            ? Plots.Distribution(
                $"{title} over {term.Count():N0} units",
                $"The solid line is the estimate over all units ({pooling}), and a dashed one the value under test.",
                term.Select(slope => slope.Estimate),
                pooled?.Estimate,
                against)
            : Plots.Forest(
                title,
                $"Each estimate with its {Intervals(result, term.First())}" +
                $"{(pooled is null ? "" : $", and below them the estimate over all units ({pooling})")}. The dashed line is the value under test.",
                [
                    .. term.OrderByDescending(slope => slope.Estimate).Select(slope => Ranged.Of(slope.Unit ?? "All units", slope)),
                    .. pooled is null ? [] : new[] { Ranged.Of("All units", pooled, stands: true) },
                ],
                against);
    });

    private static IEnumerable<Figure> Windows(EstimationResult result, int width) => (
        from window in result.Windows
        from slope in window.Overall(EstimationText.WindowsShowMean(result))
        group (window.Last, Slope: slope) by slope.Term into term
        where term.Count() <= result.Windows.Count
        select Plots.Path(
            $"The slope of {term.Key} over time",
            $"The {(EstimationText.WindowsShowMean(result) ? "mean" : "estimate")} over all units " +
            $"on {(result.Settings.Used.Recursive ? "a growing sample" : $"windows of {result.Settings.Used.Rolling} periods")}, " +
            $"with its {Intervals(result, term.First().Slope)}.",
            [.. term.Select(point => Ranged.Of(point.Last, point.Slope))],
            "Last period",
            width)).Take(MostTerms);

    private static IEnumerable<Figure> Of(SimulationResult result)
    {
        static Ranged Rate(string name, Simulated size, bool stands) =>
            new(name, size.Value, size.Value - (2 * size.McError), size.Value + (2 * size.McError), stands);
        if (result.Intervals.Where(row => row.Slope == SimulatedInterval.Mean).Take(UnitsListed).ToList() is { Count: > 0 } intervals)
        {
            yield return Plots.Forest(
                "Coverage of the mean slope",
                "Each method's share of 95% intervals that hold the truth, with two Monte Carlo errors either way.",
                intervals.ConvertAll(row => Rate($"{row.Estimator}, {row.Term}", row.Coverage, false)),
                0.95);
        }

        if (result.Estimates.Count == 0)
            yield break;
        var shown = result.Estimates.Where(e => result.Units == 1 ? e.Term != "all" : e.Term.Split('_')[0] is "all" or "beta").Take(UnitsListed);
        yield return Plots.Forest(
            "Errors of the estimates",
            "The median and the middle 90% of each estimator's slopes, less the true slope.",
            [.. from e in shown
                let truth = e.Mean.Value - e.Bias.Value
                select new Ranged($"{e.Estimator}, {e.Term}", e.Median.Value - truth, e.Q05.Value - truth, e.Q95.Value - truth)],
            0);
        List<Ranged> rates = [.. result.Tests.Where(test => !test.IsCheck).Take(UnitsListed)
            .SelectMany(IEnumerable<Ranged> (test) => test.BootstrapSize is { } size
            ? [Rate($"{test.Estimator}, {test.Name}", test.Size, false), Rate("bootstrap", size, true)]
            : [Rate($"{test.Estimator}, {test.Name}", test.Size, false)])];
        if (rates.Count > 0)
            yield return Plots.Forest("Rejection rates at 5%", "With two Monte Carlo errors either way. Diamonds are the bootstrap's.", rates, 0.05);
    }

    private static IEnumerable<Figure> Of(TestResult result)
    {
        const string Caption = "p-values, by the bootstrap where there is one. Diamonds, left of the dashed line, reject at 5%.";
        static Ranged P(string name, HypothesisTest test) => new(name, test.BootstrapPValue ?? test.PValue ?? 0, null, null, test.Rejects);
        foreach (var variable in result.Tests.Where(test => (test.BootstrapPValue ?? test.PValue) is not null).GroupBy(test => test.Term).Take(MostTerms))
        {
            var (of, byUnit) = (variable.Key is null ? "" : $" of {variable.Key}", variable.ToLookup(test => test.Unit is not null && result.Sample.Units > 1));
            if (byUnit[false].Any())
            {
                yield return Plots.Forest(
                    $"{(result.Sample.Units > 1 ? "Panel tests" : "Tests")}{of}",
                    Caption,
                    [.. byUnit[false].Select(test => P(TestReport.Label(test), test))],
                    0.05);
            }

            if (byUnit[true].GroupBy(TestReport.Label).FirstOrDefault() is { } first)
            {
                yield return first.Count() > UnitsListed
                    ? Plots.Distribution(
                        $"The units' p-values{of}: {first.Key}",
                        "Under the null they are spread evenly. The dashed line is 5%.",
                        first.Select(test => test.PValue ?? 0),
                        null,
                        0.05)
                    : Plots.Forest(
                        $"Each unit's test{of}: {first.Key}", Caption, [.. first.OrderBy(test => test.PValue).Select(test => P(test.Unit ?? "", test))], 0.05);
            }
        }
    }
}
