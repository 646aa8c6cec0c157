using CointCluster.Core.LongRun;

namespace CointCluster.Core.Tests;

/// <summary>Pesaran's CD and Breusch and Pagan's LM, on each unit's residuals of its first variable on any others.</summary>
internal static class DependenceTests
{
    /// <summary>The mean autocorrelation past which the tests' variance is a tenth too small.</summary>
    private const double NotableCorrelation = 0.22;

    private const string Cd = "cd", BreuschPagan = "breusch-pagan";

    public static string[] Names => [Cd, BreuschPagan];

    public static long FewestPeriods(int variables, int? lags) => (lags is { } order ? 2L * Math.Max(order, 2) : 0) + variables + 5;

    public static IEnumerable<HypothesisTest> Run(Matrix panel, string[] units, string? term, TestOptions options, List<string> warnings)
    {
        int n = units.Length, m = panel.Columns / n;
        var runs = units.Select((_, i) => Stretch.Longest(Coverage.RunsOf(panel.Column(i * m)))).ToArray();
        var balanced = Array.TrueForAll(runs, run => run.Length == panel.Rows);
        var terms = Algebra.TrendColumns(panel.Rows, options.Trend.Terms());
        var regressions = runs.Select((run, i) => new LeastSquares(run.Of(Algebra.Join(terms, panel.ColumnRange((i * m) + 1, m - 1))))).ToList();
        var errors = new Matrix(panel.Rows, n);
        Matrix Response(int i) => runs[i].Of(panel.Column(i * m));
        for (var i = 0; i < n; i++)
            regressions[i].Residuals(Response(i)).CopyTo(runs[i].Of(errors.Column(i)));
        var exact = units.Where((_, i) => LeastSquares.IsNoise(errors.Column(i).Squares, Response(i), LeastSquares.ExactFitShare)).ToList();
        if (new Exclusion(exact, n) is { Units.Count: > 0 } fits)
            throw new InvalidInputException($"In {fits.Place} the fit is exact, so there are no errors to test. Remove a variable{fits.OrLeaveOut}");

        if (options.Lags is { } order)
            Filter(errors, runs, order == ModelOptions.Auto ? null : order, balanced);
        double rows = runs.Average(run => run.Length), persistence = 0;
        for (var i = 0; i < n; i++)
        {
            var centred = runs[i].Of(errors.Column(i)).Centred();
            var column = centred / Math.Sqrt(centred.Squares);
            column.CopyTo(runs[i].Of(errors.Column(i)));
            persistence += column.RowRange(1, column.Rows - 1).Cross(column.RowRange(0, column.Rows - 1))[0] / n;
        }

        if (Math.Abs(persistence) > NotableCorrelation)
        {
            var canFilter = options.Lags != ModelOptions.Auto && runs.Min(run => run.Length) >= FewestPeriods(m, ModelOptions.Auto);
            warnings.Add(
                $"The errors{(term is null ? "" : $" of '{term}'")} have a mean autocorrelation of {persistence:F2}, " +
                $"which makes both tests reject too often.{(canFilter ? " Filter it out with `--lags auto`." : "")}");
        }

        var exactMoments = options is { Lags: null or 0, CriticalValues: not CriticalValues.Table } && terms.Columns > 0 && balanced;
        if (n > rows / 2 && !exactMoments)
            warnings.Add($"With {n:N0} units and {rows:N0} periods, `breusch-pagan` rejects too often. Rely on `cd`.");

        var pairs = balanced ? OfAllPairs(runs[0].Of(errors), exactMoments ? regressions : null) : OverlappingPairs.Of(errors, runs);
        var hypothesis = Hypothesis.Independence with
        {
            IfRejected = $"{Hypothesis.Independence.IfRejected} (their mean correlation is {pairs.MeanCorrelation:F2})",
        };
        return new[]
        {
            hypothesis.Test(Cd, pairs.Cd, new NormalNull(0)),
            hypothesis.Test(BreuschPagan, pairs.Lm, pairs.LmNull) with { Df = pairs.Count },
        }
            .Select(test => test with { Term = term, Lags = options.Lags >= 0 ? options.Lags : null });
    }

    /// <summary>The sums of all correlations and of their squares need no matrix larger than the smaller side's.</summary>
    /// <param name="errors">Centred, and of unit length.</param>
    /// <param name="regressions">Those that gave them, for exact moments; null for the chi-square.</param>
    private static PairStatistics OfAllPairs(Matrix errors, List<LeastSquares>? regressions)
    {
        var n = errors.Columns;
        var pairs = n * (n - 1L) / 2;
        var sum = ((errors * Algebra.Build(n, 1, (_, _) => 1)).Squares - n) / 2;
        var squares = (SquaredProducts(errors) - n) / 2;
        NullDistribution ofSquares = regressions is null ? new ChiSquareNull(pairs) : SquaresNull(regressions, errors.Rows);
        return new PairStatistics(pairs, sum / pairs, sum * Math.Sqrt((double)errors.Rows / pairs), errors.Rows * squares, ofSquares);
    }

    /// <summary>The sum of the squares of all products of two columns.</summary>
    private static double SquaredProducts(Matrix columns)
    {
        var tall = columns.Columns <= columns.Rows ? columns : columns.T;
        return tall.Cross(tall).Squares;
    }

    /// <summary>Two units' squared correlation has the mean tr(Mi Mj) / (tr Mi tr Mj), for their residual makers (Pesaran, Ullah and Yamagata).</summary>
    /// <remarks>That is a little over 1 / T, and the excess adds up over all pairs.</remarks>
    private static RescaledNull SquaresNull(List<LeastSquares> regressions, int rows)
    {
        // With M = I - QQ' and d = tr M, the sum over all i and j is the squared norm of the sum of M / d.
        var dfs = regressions.ConvertAll(regression => rows - Math.Round(regression.Basis.Squares));
        var weighted = Algebra.Join([.. regressions.Select((regression, i) => regression.Basis / Math.Sqrt(dfs[i]))]);
        var own = dfs.Sum(df => 1 / df);
        var all = (rows * own * own) - (2 * own * weighted.Squares) + SquaredProducts(weighted);

        var pairs = regressions.Count * (regressions.Count - 1.0) / 2;
        var mean = (all - own) / 2 / pairs;
        var variance = 2 * mean * mean * (1 - mean) / (1 + (2 * mean));
        var shared = weighted.Columns > rows ? SharedVariance(regressions, dfs, weighted.T.Cross(weighted.T)) : 0;
        return ChiSquareNull.WithMoments(rows * pairs * mean, (double)rows * rows * ((pairs * variance) + shared));
    }

    /// <summary>If all units' regressors take out like directions, each unit's pairs move together. That counts when units are many.</summary>
    /// <remarks>It is the sum of the variances of e'Ge, for residuals e of unit length and the sum G of all QQ' / d.</remarks>
    private static double SharedVariance(List<LeastSquares> regressions, List<double> dfs, Matrix g)
    {
        var trace = Enumerable.Range(0, g.Rows).Sum(t => g[t, t]);
        var squares = g.Squares;
        return regressions.Zip(dfs, (regression, df) =>
        {
            var across = g * regression.Basis;
            var within = regression.Basis.Cross(across);
            var traceLeft = trace - Enumerable.Range(0, within.Rows).Sum(j => within[j, j]);
            var squaresLeft = squares - (2 * across.Squares) + within.Squares;
            return 2 * (squaresLeft - (traceLeft * traceLeft / df)) / (df * (df + 2));
        }).Sum();
    }

    /// <summary>Turns errors into innovations, and shortens their runs: in a balanced panel all alike.</summary>
    private static void Filter(Matrix errors, Stretch[] runs, int? order, bool balanced)
    {
        var autoregressions = new UnitAutoregressions(Dense.Serial);
        var present = Algebra.Build(errors.Rows, balanced ? 0 : errors.Columns, (t, i) => t >= runs[i].Start && t < runs[i].End ? 1 : 0);
        autoregressions.Fit(errors, default(LongRunSettings) with { ArOrder = order }, present);
        for (var i = 0; i < errors.Columns; i++)
        {
            var run = runs[i] = runs[i] with { Start = runs[i].Start + (balanced ? autoregressions.Longest : autoregressions.Orders[i]) };
            var filtered = run.Of(errors.Column(i));
            foreach (var (lag, coefficient) in autoregressions.Coefficients(i).ToArray().Index())
                filtered -= coefficient * errors.Block(run.Start - lag - 1, i, run.Length, 1);
            filtered.CopyTo(run.Of(errors.Column(i)));
        }
    }
}
