using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>Several methods' estimates of one model, side by side.</summary>
internal static class ComparisonText
{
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
                results.SelectMany(rows).Select(key).Distinct()
                    .Select(string[] (row) => [row.Item1, row.Item2, .. columns.Select(column => column.TryGetValue(row, out var found) ? cell(found) : "")]));
        }

        page.Heading($"{string.Join(", ", results.Select(result => result.Method.Title()))}: {results[0].Model}");
        IEnumerable<Coefficient> Slopes(EstimationResult result) => result.Coefficients.Where(c => everyUnit || c.Unit is null).Concat(result.Pooled);
        Table(
            $"Slopes, with standard errors in brackets",
            ["Unit", "Term"],
            Slopes,
            Key,
            c => c.StdError is null ? Number(c.Estimate) : $"{Number(c.Estimate)} ({Number(c.StdError)})");
        Table($"p-values of the slopes against their null; b marks the bootstrap's", ["Unit", "Term"], Slopes, Key, c => Marked(c.BootstrapPValue, c.PValue));
        Table(
            $"p-values of the tests",
            ["Test", "Unit"],
            result => result.Tests.Where(t => everyUnit || t.Unit is null),
            t => (t.Name, t.Unit ?? ""),
            t => Marked(t.BootstrapPValue, t.PValue));
        page.Table(
            $"Samples",
            ["Method", "First", "Last", "Over all units", "Units", "Periods"],
            labels: 4,
            results.Select(r =>
                new[] { r.Method.Name(), r.Sample.First, r.Sample.Last, EstimationText.Pooling(r), Fixed(r.Sample.Units, 0), Fixed(r.Sample.Periods, 0) }));
    }

    private static (string, string) Key(Coefficient coefficient) => (coefficient.Unit ?? "(all)", coefficient.Term);

    private static string Marked(double? bootstrap, double? asymptotic) => bootstrap is null ? Probability(asymptotic) : $"{Probability(bootstrap)} b";
}
