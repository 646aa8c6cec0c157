using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Hierarchy;

/// <summary>One unit's series on the standard scale, and the constants of its priors.</summary>
/// <param name="Series">Its variables, with NaN where it has none.</param>
/// <param name="Rows">The periods that have all their lags. The relation ties the gap of the period before the first to the constant.</param>
/// <param name="Means">Each column's mean over those rows.</param>
/// <param name="Deviations">Each column's standard deviation over them, or zero if it is constant.</param>
/// <param name="Start">Least squares: the coefficients of the controls, of any constant and of the regressors.</param>
/// <param name="GapVariance">The variance of the residuals of that fit.</param>
/// <param name="ToGiven">This matrix times the relation's coefficients, and a last 1, gives them in the units of the data.</param>
internal sealed record StandardUnit(Matrix Series, RowSet Rows, double[] Means, double[] Deviations, Matrix Start, double GapVariance, Matrix ToGiven)
{
    /// <param name="given">The unit's variables in the units of the data.</param>
    public static StandardUnit Of(Matrix given, Stretch[] runs, StandardScale scale, ModelColumns columns, bool hasConstant)
    {
        var k = columns.Regressors;
        var present = new RowSet().Select(runs);
        var rows = new RowSet().Select(runs, columns.Presample);

        // A constant absorbs the variables' means, and samplers mix faster without them.
        var centres = Build(1, given.Columns, (_, variable) => hasConstant ? MeanOfPresent(present.Of(given).Span(variable)) : 0);
        var centred = Build(given.Rows, given.Columns, (t, variable) => given[t, variable] - centres[0, variable]);
        double[] sizes = [.. Enumerable.Range(k + 1, columns.Controls).Select(control => Size(centred.Column(control), rows))];
        var series = Join(scale.Apply(centred), Build(given.Rows, sizes.Length, (t, control) => centred[t, k + 1 + control] / sizes[control]));

        var levels = present.Of(series);
        var fit = new LeastSquares(Join(levels.ColumnRange(k + 1, sizes.Length), TrendColumns(levels.Rows, hasConstant ? 1 : 0), levels.ColumnRange(0, k)));
        var gapVariance = fit.Residuals(levels.Column(k)).Squares / levels.Rows;

        var cells = columns.Of(series, rows);
        double[] means = [.. Enumerable.Range(0, cells.Columns).Select(column => MeanOfPresent(cells.Span(column)))];
        double[] deviations = [.. Enumerable.Range(0, cells.Columns).Select(column => Deviation(cells.Column(column)))];
        return new(series, rows, means, deviations, fit.Coefficients(levels.Column(k)), gapVariance, Restoring(scale, centres, sizes, hasConstant));
    }

    private static double Deviation(Matrix column)
    {
        var squares = column.Centred().Squares;
        return LeastSquares.IsNoise(squares, column, 0) ? 0 : Math.Sqrt(squares / column.Rows);
    }

    /// <summary>A control's size is that of its changes, or 1 if it has none.</summary>
    private static double Size(Matrix control, RowSet rows) =>
        (rows.Of(control) - rows.Of(control, -1)).Squares is > 0 and var squares ? Math.Sqrt(squares / rows.Count) : 1;

    private static Matrix Restoring(StandardScale scale, Matrix centres, double[] sizes, bool hasConstant)
    {
        var k = scale.Regressors.Rows;
        var firstSlope = sizes.Length + (hasConstant ? 1 : 0);
        var map = new Matrix(firstSlope + k, firstSlope + k + 1);
        foreach (var (control, size) in sizes.Index())
            map[control, control] = scale.Response / size;
        scale.ToGivenSlopes.CopyTo(map.Block(firstSlope, firstSlope, k, k));
        if (!hasConstant)
            return map;

        // The constant makes the relation pass through the means that were taken out.
        var constant = sizes.Length;
        var others = Join(centres.ColumnRange(k + 1, sizes.Length), new Matrix(1, 1), centres.ColumnRange(0, k));
        (-1 * (others * map)).CopyTo(map.RowRange(constant, 1));
        map[constant, constant] = scale.Response;
        map[constant, map.Columns - 1] = centres[0, k];
        return map;
    }
}
