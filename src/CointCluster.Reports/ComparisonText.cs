using CointCluster.Core.Estimators;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>Several methods' estimates of one model, side by side.</summary>
internal static class ComparisonText
{
    private const string PooledRow = "(pooled)", MeanRow = "(mean)";

    public static void Write(Page page, IReadOnlyList<EstimationResult> results, bool allUnits)
    {
        string[] methods = [.. results.Select(result => result.Method.Name())];
        var everyUnit = allUnits || results[0].Sample.Units <= UnitsListed;
        void Table<T>(
            FormattableString title, string[] header, Func<EstimationResult, IEnumerable<T>> rows, Func<T, (string, string)> key, Func<T, string> cell)
        {
            var columns = results.Select(result => rows(result).DistinctBy(key).ToDictionary(key)).ToList();
            page.Table(
                title,
                [.. header, .. methods],
                labels: 2,
                results.OrderByDescending(result => result.Sample.Units).SelectMany(rows).Select(key).Distinct()
                    .Select(string[] (row) => [row.Item1, row.Item2, .. columns.Select(column => column.TryGetValue(row, out var found) ? cell(found) : "")]));
        }

        page.Heading($"{string.Join(", ", results.Select(result => result.Method.Title()))}: {results[0].Model}", ("Data", Data(results)));
        IEnumerable<Coefficient> Slopes(EstimationResult result) =>
        [
            .. result.Coefficients.Where(slope => everyUnit && slope.Unit is not null),
            .. PooledSlopes(result).Select(slope => slope with { Unit = PooledRow }),
            .. MeanSlopes(result).Select(slope => slope with { Unit = MeanRow }),
        ];

        var robust = results.Any(result => result.HasRobustTests || result.Sampler is not null);
        var marks = (robust ? "r marks the robust test's, and b the bootstrap's" : "b marks the bootstrap's") +
            (results.Any(result => result.Sampler is not null) ? "; c marks credible intervals and posterior tail probabilities" : "") +
            (results.Any(CoefficientTable.IsUnreliable) ? "; unmarked ones are asymptotic, and unreliable" : "");
        Table(
            $"Slopes, with {(robust ? $"{100 * results[0].Settings.Used.Level:0.####}% intervals; {marks}" : "standard errors in brackets")}",
            ["Unit", "Term"],
            Slopes,
            Key,
            robust ? WithInterval : WithStdError);
        foreach (var note in CoefficientTable.Notes(results.SelectMany(Slopes)))
            page.Line($"{note}");
        Table($"p-values of the slopes against their null; {marks}", ["Unit", "Term"], Slopes, Key, c => Probability(c.LeadingPValue) + Mark(c));
        Table(
            $"Speed of adjustment, with standard errors in brackets",
            ["Unit", "Term"],
            result => result.Adjustment.Take(1).Select(row => row.Speed with { Unit = row.Speed.Unit ?? DynamicsText.Overall(result) }),
            Key,
            WithStdError);
        Table(
            $"p-values of the tests",
            ["Test", "Unit"],
            result => result.Tests.Where(t => everyUnit || t.Unit is null),
            t => (t.Name, t.Unit ?? ""),
            t => Marked(t.BootstrapPValue, t.PValue));
        page.Table(
            $"Samples",
            ["Method", "First", "Last", "Pooled as", "Units", "Periods", "Observations"],
            labels: 4,
            results.Select(r => new[]
            {
                r.Method.Name(), r.Sample.First, r.Sample.Last, Pooling(r), Fixed(r.Sample.Units, 0), Fixed(r.Sample.Periods, 0),
                r.Sample.Spans.Count == 0 ? "" : Fixed(r.Sample.Observations, 0),
            }));
    }

    /// <summary>A result's pooled slopes or GLS means; none if it has only a group mean.</summary>
    public static IEnumerable<Coefficient> PooledSlopes(EstimationResult result) => result.Method.Summary().CommonSlopes(result);

    /// <summary>A result's mean slopes. Results of the first release have a group mean at most.</summary>
    public static IEnumerable<Coefficient> MeanSlopes(EstimationResult result) =>
        result.Mean.Count > 0 ? result.Mean : result.Method.Summary().GroupMeans(result);

    /// <summary>The data that all methods share; null if only some fit a structural VAR, which reads other variables and so may have other units.</summary>
    private static string? Data(IReadOnlyList<EstimationResult> results) =>
        results.Select(result => result.Method.IsStructural()).Distinct().Count() > 1
            ? null
            : $"the same {Wording.Count(results[0].Sample.Units, "unit")} and periods for every method, of which each loses some to its own leads and lags";

    private static string Pooling(EstimationResult result) => PooledSlopes(result).Any() ? EstimationText.Pooling(result) : "";

    private static (string, string) Key(Coefficient coefficient) => (coefficient.Unit ?? "", coefficient.Term);

    private static string WithStdError(Coefficient c) => c.StdError is null ? Number(c.Estimate) : $"{Number(c.Estimate)} ({Number(c.StdError)})";

    private static string WithInterval(Coefficient c) => $"{Number(c.Estimate)} {Interval(c.Interval.Low, c.Interval.High)}{Mark(c)}".TrimEnd();

    private static string Mark(Coefficient c) =>
        c.TailProbability is not null ? " c" : c.RobustPValue is not null ? " r" : c.BootstrapPValue is not null ? " b" : "";

    private static string Marked(double? bootstrap, double? asymptotic) => bootstrap is null ? Probability(asymptotic) : $"{Probability(bootstrap)} b";
}
