using System.Globalization;

namespace CointCluster.Studies;

/// <summary>The tables of three papers, simulated again and held to the published figures that the manual quotes.</summary>
internal static class PaperStudies
{
    private const int Samples = 10_000;

    private const string MonteCarlo = "monte-carlo.md", OtherPapers = "other-papers.md";

    private static readonly string[] ParkOgakiModels = ["var1", "var2", "arma"];

    public static Study MarkOgakiSul => new(
        "mark-ogaki-sul",
        TableOf(MonteCarlo, "### Table 1", labels: 3, (_, row, samples) => Distributions(row, samples, "dols", null, ["beta1", "beta2"])),
        TableOf(MonteCarlo, "### Table 4", labels: 3, (_, row, samples) => Distributions(row, samples, "pdols", [1, 1], ["beta"])));

    public static Study ParkOgaki => new("park-ogaki", [.. Enumerable.Range(1, 6).Select(ParkOgakiTable)]);

    public static Study HsiaoWang => new("hsiao-wang", TableOf(OtherPapers, "## Hsiao and Wang", labels: 2, (_, row, samples) => TwoStageSizes(row, samples)));

    /// <summary>A table of the manual, each of whose rows is measured from its header, its cells and a number of samples.</summary>
    private static Table TableOf(string page, string heading, int labels, Func<string[], string[], int, IEnumerable<Cell>> measure)
    {
        var table = ManualTable.Read(page, heading);
        var rows = table.Rows.Select(row => new Row(string.Join(" | ", row[..labels]), samples => measure(table.Header.Split(" | "), row, samples)));
        return new Table($"{heading.TrimStart('#', ' ')} (docs/{page})", table.Header, Samples, [.. rows]);
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<Cell> Distributions(string[] row, int samples, string benchmark, double[]? slopes, string[] terms)
    {
        var (name, estimator) = (row[0], row[2]);
        var options = new SimulationOptions { Periods = Whole(row[1]), Replications = samples, Estimators = [.. new[] { benchmark, estimator }.Distinct()] };
        var result = WaldStudy.Design(name, slopes).Simulate(options);

        // The manual explains why the paper's figures for these rows cannot be matched.
        var isExcused = (name, estimator) is ("V", "rdsur-known");
        Bounds? Quantile(double published) => isExcused ? null : Bounds.Around(published, 0.02);
        Bounds? Ratio(double published) => isExcused ? null : Bounds.Around(published, 0.13 * published);
        return terms.Zip(row[3..].Chunk(4)).SelectMany(part =>
        {
            var (estimate, cells) = (result.Estimate(estimator, part.First), part.Second);
            return new[]
            {
                ManualTable.Compare(estimate.Q05.Value, "F3", cells[0], Quantile),
                ManualTable.Compare(estimate.Median.Value, "F3", cells[1], Quantile),
                ManualTable.Compare(estimate.Q95.Value, "F3", cells[2], Quantile),
                ManualTable.Compare(estimate.RelativeMse?.Value ?? double.NaN, "F3", cells[3], Ratio),
            };
        });
    }

    private static Table ParkOgakiTable(int number)
    {
        var scale = number <= 3 ? 1 : 3;

        // A case has a row of biases and a row of MSEs.
        Dictionary<(string Case, int Samples), SimulationResult> runs = [];
        return TableOf(OtherPapers, $"### Table {number}", labels: 2, (header, row, samples) =>
        {
            var design = SimulationDesign.ParkOgaki($"{ParkOgakiModels[(number - 1) % 3]}-{row[0]}");
            var options = new SimulationOptions { Periods = 100 * scale, Replications = samples, Estimators = header[2..] };
            if (!runs.TryGetValue((row[0], samples), out var result))
                result = runs[(row[0], samples)] = design.Simulate(options);
            return header[2..].Select(estimator => result.Estimate(estimator, "beta1")).Zip(row[2..], (estimate, cell) => row[1] == "Bias"
                ? ManualTable.Compare(scale * estimate.Bias.Value, "#.000", cell, bias => Bounds.Around(bias, 0.015 + (0.05 * Math.Abs(bias))))
                : ManualTable.Compare(scale * scale * estimate.Mse.Value, "#.000", cell, NearMse));
        });
    }

    /// <summary>Within 15% of any figure that rounds to this one. The manual has three of the paper's four decimals, and some MSEs are 0.003.</summary>
    private static Bounds? NearMse(double rounded) => new Bounds(0.85 * (rounded - 0.0005), 1.15 * (rounded + 0.0005));

    /// <summary>The manual claims agreement with the paper for plain 2SLS alone, and for A2SLS a size nearer 5% than the paper's.</summary>
    private static IEnumerable<Cell> TwoStageSizes(string[] row, int samples)
    {
        var result = SimulationDesign.HsiaoWang(Whole(row[0])).Simulate(new SimulationOptions { Periods = Whole(row[1]), Replications = samples });
        var columns = from estimator in new[] { "2sls", "m2sls", "a2sls" } from test in new[] { "single", "joint" } select (estimator, test);
        return columns.Zip(row[2..], (column, cell) => ManualTable.Compare(
            result.Test(column.test, column.estimator).Size.Value,
            "#.000",
            cell,
            published => column.estimator switch
            {
                "2sls" => Bounds.Around(published, 0.01),
                "a2sls" => Bounds.Around(0.05, Math.Abs(published - 0.05)),
                _ => null,
            }));
    }
}
