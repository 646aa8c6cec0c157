namespace CointCluster.Core.Inference;

/// <summary>One small VAR without intercept, its order chosen by BIC and its roots kept within a cap.</summary>
/// <param name="restoreLeverage">Whether each residual stands for its own date.</param>
internal sealed class SieveVar(Dense dense, SieveRules rules, bool restoreLeverage = false)
{
    public const int LongestOrder = 3;

    private const double MostLeverage = 0.9;

    private readonly SpectralRadius _radius = new();
    private Scratch _columns, _gram, _squares, _root, _coefficients, _ownLags;

    public int Order { get; private set; }

    /// <summary>One row for each equation; lag 1's matrix comes first.</summary>
    public Matrix Coefficients { get; private set; }

    /// <summary>The least-squares residuals, not yet centred.</summary>
    public Matrix Innovations { get; private set; }

    /// <summary>The longest order that leaves half of the rows as degrees of freedom, and at least 1.</summary>
    public static int Affordable(int rows, int variables) => Math.Clamp((rows - 2) / ((2 * variables) + 1), 1, LongestOrder);

    /// <param name="series">The variables, as columns, with a row for each period.</param>
    /// <param name="periods">Those to be explained, which have all lags.</param>
    /// <param name="equations">The variables to be explained. The others' lags enter as given.</param>
    /// <param name="bias">If the last variable is a residual: by how much least squares understates its root.</param>
    public void Fit(in Matrix series, RowSet periods, int longest, ReadOnlySpan<int> equations, RootBias bias = default)
    {
        int v = series.Columns, count = equations.Length, rows = periods.Count, lagged = v * longest;
        var columns = _columns.Shape(rows, lagged + count);
        for (var column = 0; column < lagged; column++)
            periods.Gather(series.Span(column % v), -1 - (column / v), columns.Span(column));
        for (var e = 0; e < count; e++)
            periods.Gather(series.Span(equations[e]), 0, columns.Span(lagged + e));

        var root = _gram.Shape(columns.Columns, columns.Columns);
        dense.LowerGram(root, columns);
        var squares = _squares.CopyOf(root.Block(lagged, lagged, count, count));
        dense.Factor(root);
        var best = double.PositiveInfinity;
        var least = rules.LeastOrder;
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
        if (restoreLeverage)
            RestoreLeverage(columns.ColumnRange(0, used), root.Block(0, 0, used, used));
        if (bias != default)
            RestorePersistence(v, rows, bias);
        Stabilize(v, equations);
    }

    private void RestorePersistence(int variables, int rows, RootBias bias)
    {
        var equation = Coefficients.Rows - 1;
        double root = 0;
        for (var lag = 1; lag <= Order; lag++)
            root += Coefficients[equation, (lag * variables) - 1];
        Coefficients[equation, variables - 1] += (bias.Constant + (bias.PerRoot * root)) / rows;
    }

    /// <summary>Least squares fits the most volatile dates best, so their residuals understate them. Each becomes its leave-one-out error, as in HC3.</summary>
    private void RestoreLeverage(in Matrix lags, in Matrix root)
    {
        dense.DivideByTranspose(lags, root);
        for (var t = 0; t < lags.Rows; t++)
        {
            double leverage = 0;
            for (var j = 0; j < lags.Columns; j++)
                leverage += lags[t, j] * lags[t, j];
            for (var e = 0; e < Innovations.Columns; e++)
                Innovations[t, e] /= 1 - Math.Min(leverage, MostLeverage);
        }
    }

    /// <summary>Caps the roots of the explained variables' own VAR. The other variables' lags stay as they are.</summary>
    private void Stabilize(int variables, ReadOnlySpan<int> equations)
    {
        var count = equations.Length;
        var own = _ownLags.Shape(count, count * Order);
        for (var column = 0; column < own.Columns; column++)
            Coefficients.Column((column / count * variables) + equations[column % count]).CopyTo(own.Column(column));
        _radius.Cap(own, rules.RootCap);
        for (var column = 0; column < own.Columns; column++)
            own.Column(column).CopyTo(Coefficients.Column((column / count * variables) + equations[column % count]));
    }
}
