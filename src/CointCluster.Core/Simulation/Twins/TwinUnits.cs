using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Simulation;

/// <summary>Draws one unit's regressors and errors over all periods.</summary>
/// <param name="choice">A uniform draw of the unit's own.</param>
internal delegate (Matrix Regressors, Matrix Errors) DrawUnit(DateDraws dates, double choice);

/// <summary>Each kind of twin, as a way to draw one unit from the real one's regressors and errors, which are NaN in its gaps.</summary>
internal static class TwinUnits
{
    /// <summary>A VAR(2) in the error and the regressors' changes.</summary>
    public static DrawUnit Fitted(Matrix x, Matrix errors)
    {
        var process = new DatedAutoregression(Join(AboutMeans(errors), AboutMeans(Changes(x))), new Matrix(x.Rows, 0), order: 2, correctsFirstRoot: true);
        return (dates, _) =>
        {
            var path = process.Draw(dates, new Matrix(DateDraws.BurnIn + x.Rows, 0)).RowRange(DateDraws.BurnIn, x.Rows);
            return (Integrate(path.ColumnRange(1, x.Columns), x), path.Column(0));
        };
    }

    /// <summary>A VAR(1) in the changes of the error and of the regressors, so that no gap ever closes.</summary>
    public static DrawUnit Adrift(Matrix x, Matrix errors)
    {
        var process = new DatedAutoregression(AboutMeans(Changes(Join(errors, x))), new Matrix(x.Rows, 0), order: 1, correctsFirstRoot: false);
        return (dates, _) =>
        {
            var path = process.Draw(dates, new Matrix(DateDraws.BurnIn + x.Rows, 0)).RowRange(DateDraws.BurnIn, x.Rows);
            return (Integrate(path.ColumnRange(1, x.Columns), x), Sums(path.Column(0)));
        };
    }

    /// <summary>The real regressors, and errors from an autoregression of order 2 with the regressors' current and last changes.</summary>
    public static DrawUnit Echo(Matrix x, Matrix errors)
    {
        var changes = AboutMeans(Changes(x));
        var process = new DatedAutoregression(AboutMeans(errors), WithLag(changes), order: 2, correctsFirstRoot: true);
        var known = Coverage.CompleteRows(changes);
        return (dates, _) =>
        {
            double Change(int date, int j) => date >= DateDraws.BurnIn && !double.IsNaN(changes[date - DateDraws.BurnIn, j])
                ? changes[date - DateDraws.BurnIn, j]
                : dates.Sign(date + 1 == DateDraws.BurnIn + x.Rows ? 0 : date + 1) * known[dates.EarlyRow(date, known.Rows), j];
            var drivers = WithLag(Build(DateDraws.BurnIn + x.Rows, x.Columns, Change));
            return (x, process.Draw(dates, drivers).RowRange(DateDraws.BurnIn, x.Rows));
        };
    }

    /// <summary>The real regressors, and the real errors of any unit that has all of this one's periods, with a random sign.</summary>
    public static DrawUnit Collage(Matrix x, IReadOnlyList<Matrix> donors) => (_, choice) =>
    {
        var (donor, side) = Math.DivRem((int)(choice * 2 * donors.Count), 2);
        return (x, (side == 0 ? 1 : -1) * donors[donor]);
    };

    private static Matrix Changes(Matrix levels) => Build(levels.Rows, levels.Columns, (t, j) => t == 0 ? double.NaN : levels[t, j] - levels[t - 1, j]);

    private static Matrix WithLag(Matrix series) => Join(series, Build(series.Rows, series.Columns, (t, j) => series[Math.Max(t - 1, 0), j]));

    private static Matrix AboutMeans(Matrix series)
    {
        double[] means = [.. Enumerable.Range(0, series.Columns).Select(j => MeanOfPresent(series.Span(j)))];
        return Build(series.Rows, series.Columns, (t, j) => series[t, j] - means[j]);
    }

    private static Matrix Sums(Matrix changes)
    {
        var sums = changes.Copy();
        for (var t = 1; t < sums.Rows; t++)
            sums.RowRange(t, 1).Add(1, sums.RowRange(t - 1, 1));
        return sums;
    }

    /// <summary>Levels that have the real regressors' drift, and start where those do.</summary>
    private static Matrix Integrate(Matrix changes, Matrix real)
    {
        var first = Coverage.RunsOf(real)[0].Start;
        var sums = Sums(changes);
        var realChanges = Changes(real);
        double[] drifts = [.. Enumerable.Range(0, real.Columns).Select(j => MeanOfPresent(realChanges.Span(j)))];
        return Build(real.Rows, real.Columns, (t, j) => real[first, j] + (drifts[j] * (t - first)) + sums[t, j] - sums[first, j]);
    }
}
