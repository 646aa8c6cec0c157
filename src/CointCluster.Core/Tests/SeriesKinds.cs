using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Tests;

/// <summary>Quick looks at what kind of series a variable is. Each takes a column for each unit.</summary>
internal static class SeriesKinds
{
    /// <summary>The size at which something is plain, and worth a warning that nobody asked for.</summary>
    private const double Plain = 0.01;

    /// <summary>Two steps bend a line four times.</summary>
    private const int MostBends = 4;

    /// <summary>Whether a series takes two values, or is a line but for a pulse, a step or two, or breaks in its slope.</summary>
    public static bool IsDummy(ReadOnlySpan<double> series)
    {
        var other = series.IndexOfAnyExcept(series[0]);
        if (other < 0 || !series.ContainsAnyExcept(series[0], series[other]))
            return true;
        var bends = 0;
        for (var t = 2; t < series.Length && bends <= MostBends; t++)
        {
            var bend = series[t] - (2 * series[t - 1]) + series[t - 2];
            bends += Math.Abs(bend) > 1e-12 * Math.Abs(series[t - 1]) ? 1 : 0;
        }

        return bends <= MostBends && 3 * bends < series.Length;
    }

    /// <summary>Takes the dummies' effects out of one unit's series in place, as their differences show them.</summary>
    public static void RemoveJumps(Matrix series, Matrix dummies)
    {
        var rows = new RowSet().Select(Coverage.RunsOf(series), before: 1);
        Matrix Changes(Matrix levels) => rows.Of(levels) - rows.Of(levels, -1);
        var regression = new LeastSquares(Algebra.Join(Algebra.TrendColumns(rows.Count, 1), Changes(dummies)));
        Dense.Serial.AddProduct(series, dummies, regression.Coefficients(Changes(series)).RowRange(1, dummies.Columns), -1);
    }

    /// <summary>Whether the typical unit plainly drifts, or the units do on average.</summary>
    public static bool Drifts(Matrix series)
    {
        var rows = series.Rows - 1;
        Matrix changes = new(rows, 1), average = new(rows, 1), weight = new(1, 1);
        var ratios = new double[series.Columns];
        double averageDrift = 0;
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var run = Stretch.Longest(Coverage.RunsOf(series.Column(unit)));
            var centred = changes.RowRange(run.Start, run.Length - 1);
            var drift = (series[run.End - 1, unit] - series[run.Start, unit]) / centred.Rows;
            var squares = Dense.Serial.Difference(centred, run.Of(series.Column(unit)), drift);
            ratios[unit] = DriftRatio(drift, centred);
            weight[0] = squares > 0 ? 1 / Math.Sqrt(squares + (centred.Rows * drift * drift)) : 0;
            Dense.Serial.AddProduct(average.RowRange(run.Start, centred.Rows), centred, weight, 1);
            averageDrift += weight[0] * drift * centred.Rows / rows;
        }

        return Tails.StudentTwoSided(Math.Max(ratios.Median(), DriftRatio(averageDrift, average)), rows - 1) <= Plain;
    }

    public static bool LooksStationary(Matrix series, Trend trend) => UnitRootPValue(series, trend) <= Plain;

    /// <summary>Whether a unit root stands at 5%.</summary>
    public static bool LooksIntegrated(Matrix series, Trend trend) => UnitRootPValue(series, trend) > 0.05;

    /// <summary>Whether a unit root stands at 5% in each variable of a panel that has them side by side.</summary>
    public static bool[] LookIntegrated(Matrix panel, int variables, Trend trend) =>
        [.. Enumerable.Range(0, variables).Select(j => LooksIntegrated(panel.EveryNthColumn(j, variables), trend))];

    /// <summary>Whether a response is stationary without the regressors. One that follows them with much noise looks so too, and does not count.</summary>
    /// <param name="sample">The panel. Its other variables are the regressors.</param>
    public static bool IsStationaryByItself(PanelSample sample, int response, Trend trend) =>
        UnitRootPValue(sample, response, trend) <= Plain && sample.Measure(new ExplainedShare(response, trend)).Stacked().Span(0).ToArray().Median() < 1.0 / 3;

    private static double? UnitRootPValue(Matrix series, Trend trend) =>
        UnitRootPValue(new PanelSample(new PanelShape(series.Columns, series.Rows, Regressors: 1, 0, true, Responses: 0), series), 0, trend);

    private static double? UnitRootPValue(PanelSample sample, int column, Trend trend) =>
        UnitRootScreen.OfVariable(sample, column, trend.Terms() == 2 ? Trend.Linear : Trend.Constant)?.PValue;

    /// <summary>The absolute t ratio, under an AR(1) long-run variance of the centred differences that is no less than their variance.</summary>
    private static double DriftRatio(double drift, in Matrix centred)
    {
        var rows = centred.Rows;
        var squares = centred.Squares;
        var root = Math.Clamp(Dense.Serial.Dot(centred.RowRange(1, rows - 1), centred.RowRange(0, rows - 1)) / squares, 0, 0.9);
        return squares > 0 ? Math.Abs(drift) / Math.Sqrt(squares / (rows - 1) * (1 + root) / (1 - root) / rows) : 0;
    }
}
