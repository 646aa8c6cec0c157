using CointCluster.Core.LongRun;

namespace CointCluster.Core.Tests;

/// <summary>Pesaran's CD and Breusch and Pagan's LM, on each unit's residuals of its first variable on any others.</summary>
internal static class DependenceTests
{
    /// <summary>Past this mean autocorrelation, the tests' variance is a tenth too small.</summary>
    private const double NotableCorrelation = 0.22;

    private const string Cd = "cd", BreuschPagan = "breusch-pagan";

    public static string[] Names => [Cd, BreuschPagan];

    public static long FewestPeriods(int variables, int? lags) => (lags is { } order ? 2L * Math.Max(order, 2) : 0) + variables + 5;

    public static IEnumerable<HypothesisTest> Run(Matrix panel, string[] units, string? term, TestOptions options, List<string> warnings)
    {
        int n = units.Length, m = panel.Columns / n;
        var terms = Algebra.TrendColumns(panel.Rows, options.Trend.Terms());
        var errors = new Matrix(panel.Rows, n);
        for (var i = 0; i < n; i++)
        {
            var residuals = new LeastSquares(Algebra.Join(terms, panel.ColumnRange((i * m) + 1, m - 1))).Residuals(panel.Column(i * m));
            ModelOptions.Require(
                !LeastSquares.IsNoise(residuals.Squares, panel.Column(i * m), LeastSquares.ExactFitShare),
                $"In unit {units[i]} the fit is exact, so there are no errors to test. Leave it out with `--exclude-units`.");
            residuals.CopyTo(errors.Column(i));
        }

        errors = (options.Lags is null ? errors : Filtered(errors, options.Lags == ModelOptions.Auto ? null : options.Lags)).Centred();
        double rows = errors.Rows, pairs = n * (n - 1.0) / 2, persistence = 0;
        for (var i = 0; i < n; i++)
        {
            var column = errors.Column(i) / Math.Sqrt(errors.Column(i).Squares);
            column.CopyTo(errors.Column(i));
            persistence += column.RowRange(1, errors.Rows - 1).Cross(column.RowRange(0, errors.Rows - 1))[0] / n;
        }

        if (Math.Abs(persistence) > NotableCorrelation)
        {
            warnings.Add(
                $"The errors{(term is null ? "" : $" of '{term}'")} have a mean autocorrelation of {persistence:F2}, " +
                "which makes both tests reject too often. Filter it out with `--lags auto`.");
        }

        if (n > rows / 2)
            warnings.Add($"With {n:N0} units and {rows:N0} periods, `breusch-pagan` rejects too often. Rely on `cd`.");

        // The sums of all correlations and of their squares need no matrix larger than the smaller side's.
        var sum = ((errors * Algebra.Build(n, 1, (_, _) => 1)).Squares - n) / 2;
        var tall = n <= rows ? errors : errors.T;
        var squares = (tall.Cross(tall).Squares - n) / 2;
        var hypothesis = Hypothesis.Independence with { IfRejected = $"{Hypothesis.Independence.IfRejected} (their mean correlation is {sum / pairs:F2})" };
        return new[]
        {
            hypothesis.Test(Cd, sum * Math.Sqrt(rows / pairs), new NormalNull(0)),
            hypothesis.Test(BreuschPagan, rows * squares, new ChiSquareNull((long)pairs)),
        }
            .Select(test => test with { Term = term, Lags = options.Lags >= 0 ? options.Lags : null });
    }

    private static Matrix Filtered(Matrix errors, int? order)
    {
        var autoregressions = new UnitAutoregressions(Dense.Serial);
        autoregressions.Fit(errors, default(LongRunSettings) with { ArOrder = order });
        var first = autoregressions.Longest;
        var rows = errors.Rows - autoregressions.Longest;
        var filtered = errors.RowRange(first, rows).Copy();
        for (var i = 0; i < errors.Columns; i++)
        {
            foreach (var (lag, coefficient) in autoregressions.Coefficients(i).ToArray().Index())
                (filtered.Column(i) - (coefficient * errors.Block(first - lag - 1, i, rows, 1))).CopyTo(filtered.Column(i));
        }

        return filtered;
    }
}
