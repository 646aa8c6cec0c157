namespace CointCluster.Core.Inference;

/// <summary>One small VAR without intercept, its order chosen by BIC and its roots kept within a cap.</summary>
/// <param name="dense">The kernels.</param>
/// <param name="mayBeWhite">Whether BIC may choose no lag at all.
/// A needless one biases draws towards stationarity, and makes tests of a unit root reject too seldom.</param>
/// <param name="rootCap">The largest root that it may have.</param>
internal sealed class SieveVar(Dense dense, bool mayBeWhite = false, double rootCap = SieveVar.StationaryRoot)
{
    public const int LongestOrder = 3;

    public const double StationaryRoot = 0.99;

    private readonly SpectralRadius _radius = new();
    private Scratch _columns, _gram, _squares, _root, _coefficients, _companion;

    public int Order { get; private set; }

    /// <summary>One row for each equation; lag 1's matrix comes first.</summary>
    public Matrix Coefficients { get; private set; }

    /// <summary>The least-squares residuals, not yet centred.</summary>
    public Matrix Innovations { get; private set; }

    /// <summary>The longest order that leaves half of the rows as degrees of freedom, and at least 1.</summary>
    public static int Affordable(int rows, int variables) => Math.Clamp((rows - 2) / ((2 * variables) + 1), 1, LongestOrder);

    /// <param name="series">The variables, as columns.</param>
    /// <param name="longest">The longest order tried; all orders use the rows after that many.</param>
    /// <param name="equations">The variables to be explained. The others' lags enter as given.</param>
    public void Fit(in Matrix series, int longest, ReadOnlySpan<int> equations)
    {
        int v = series.Columns, count = equations.Length, rows = series.Rows - longest, lagged = v * longest;
        var columns = _columns.Shape(rows, lagged + count);
        for (var lag = 1; lag <= longest; lag++)
            series.RowRange(longest - lag, rows).CopyTo(columns.ColumnRange((lag - 1) * v, v));
        for (var e = 0; e < count; e++)
            series.Block(longest, equations[e], rows, 1).CopyTo(columns.Column(lagged + e));

        var root = _gram.Shape(columns.Columns, columns.Columns);
        dense.LowerGram(root, columns);
        var squares = _squares.CopyOf(root.Block(lagged, lagged, count, count));
        dense.Factor(root);
        var best = double.PositiveInfinity;
        var least = mayBeWhite ? 0 : 1;
        for (var order = least; order <= longest; order++)
        {
            if (order > 0)
                dense.AddLowerOuter(squares, root.Block(lagged, (order - 1) * v, count, v), -1);
            var residual = _root.CopyOf(squares);
            dense.Factor(residual);
            var bic = Cholesky.LogDeterminant(residual) + (order * v * count * Math.Log(rows) / rows);
            if (order == least || bic < best)
                (best, Order) = (bic, order);
        }

        var used = Order * v;
        Coefficients = _coefficients.CopyOf(root.Block(lagged, 0, count, used));
        Innovations = columns.ColumnRange(lagged, count);
        if (Order == 0)
            return;
        dense.Divide(Coefficients, root.Block(0, 0, used, used));
        dense.AddOuter(Innovations, columns.ColumnRange(0, used), Coefficients, -1);
        Stabilize(v, equations);
    }

    /// <summary>Multiplying lag j's matrix by c^j multiplies every root by c.</summary>
    private void Stabilize(int variables, ReadOnlySpan<int> equations)
    {
        var count = equations.Length;
        var companion = _companion.Zeros(count * Order, count * Order);
        for (var column = 0; column < companion.Columns; column++)
        {
            Coefficients.Column((column / count * variables) + equations[column % count]).CopyTo(companion.Block(0, column, count, 1));
            if (column + count < companion.Rows)
                companion[column + count, column] = 1;
        }

        double shrink = rootCap / _radius.AtLeast(rootCap, companion), factor = 1;
        for (var lag = 0; lag < Order && shrink < 1; lag++)
        {
            factor *= shrink;
            foreach (var variable in equations)
            {
                foreach (ref var coefficient in Coefficients.Span((lag * variables) + variable))
                    coefficient *= factor;
            }
        }
    }
}
