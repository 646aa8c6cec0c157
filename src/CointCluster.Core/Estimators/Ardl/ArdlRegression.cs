using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>The first step of the <see cref="ArdlFamily"/>: least squares of the change in y on the short-run terms, x(t) and y(t-1).</summary>
/// <remarks>
/// With coefficients beta and phi on those levels, the long-run slopes are -beta / phi. By the delta method their error is that of a
/// regression of -e / phi on x, cleared of the short-run terms and the equilibrium error. That is the form in which later stages get them.
/// </remarks>
internal sealed class ArdlRegression(Dense dense) : IUnitFirstStep, ILagSelector
{
    private readonly ControlledDesign _controlled = new(dense);
    private readonly Differences _differences = new(dense);
    private (ArdlOrders? Orders, LagTerm[] Terms) _shortRun = (null, []);
    private Scratch _root, _coefficients, _error, _coordinates, _shares, _x, _errors;

    private DesignMatrix Design => _controlled.Design;

    public UnitFault? Run(Specification spec, Shifts shifts, in Matrix series, ReadOnlySpan<double> drift, in Matrix sharedBasis, FirstSteps output, int unit)
    {
        var k = spec.Shape.Regressors;
        var orders = ArdlFamily.Orders(spec);
        var width = orders.Columns();
        _controlled.Start(spec, shifts, spec.OwnDummies + width, sharedBasis, unit);
        if (spec.OwnDummies > 0)
            Design.AddDummies(spec, series);
        AddShortRun(spec, orders, shifts, series, unit);
        AddLevels(series, k);
        Design.AddDifference(_differences, k, 0);

        var columns = _controlled.Clear(width);
        var data = columns.RowRange(0, Design.Rows.Count);
        var root = RootOf(data);
        var dropped = Cholesky.FirstDropped(root.Block(width - k - 2, width - k - 2, k + 1, k + 1));
        if (dropped >= 0)
        {
            return dropped < k
                ? new UnitFault(dropped, null)
                : new UnitFault(-1, "the response is constant, or follows from the regressors with no error. Check that the model is not an identity");
        }

        var compressed = ArdlUnit.Of(spec, shifts, output, unit);
        Compress(root, columns, compressed.Columns);
        for (var term = 0; term < spec.DeterministicTerms; term++)
            output.InverseMoments[term, unit] = _controlled.InverseMoment(term);
        dense.DivideByTranspose(data, root);
        return WriteLongRun(compressed, basis: data.ColumnRange(compressed.ShortRunTerms, k + 2), output, unit);
    }

    /// <summary>The criterion of ARDL(p, p, ..., p) for each p, on the rows that the highest leaves.</summary>
    /// <remarks>The penalty is the search's own, which the <see cref="LagRules"/> replace by that of the whole regression.</remarks>
    public double[] Score(LagSearch search, in Matrix series, int unit)
    {
        var spec = search.Spec;
        var k = spec.Shape.Regressors;
        var longest = search.LongestOf(unit);
        var orders = ArdlOrders.Alike(longest.Lags + 1, k);
        _controlled.Start(spec, longest, spec.DeterministicTerms + orders.Columns(), new Matrix(0, 0), unit);
        Design.AddTrend(spec);
        Design.AddDummies(spec, series);
        AddLevels(series, k);
        AddShortRun(spec, orders, longest, series, unit);
        Design.AddDifference(_differences, k, 0);

        // With the differences lag by lag, one factorization gives the residual sum of squares of every order.
        var rows = Design.Rows.Count;
        var root = RootOf(_controlled.Clear(orders.ShortRunTerms() + 1).RowRange(0, rows));
        var last = root.Rows - 1;
        var squares = (root[last, last] * root[last, last]) + Design.Floors[^1] + double.Epsilon;
        var scores = new double[spec.Longest.Lags + 1];
        Array.Fill(scores, double.PositiveInfinity);
        for (int lags = longest.Lags, column = last; lags >= 0; lags--)
        {
            for (; column > k + (lags * (k + 1)); column--)
                squares += root[last, column - 1] * root[last, column - 1];
            scores[lags] = (rows * Math.Log(squares)) + (search.Parameters(new Shifts(0, lags)) * Math.Log(rows));
        }

        return scores;
    }

    private static void Compress(in Matrix root, in Matrix columns, in Matrix target)
    {
        var width = root.Rows;
        var terms = target.Rows - width;
        for (var j = 0; j < width; j++)
        {
            for (var i = 0; i < width; i++)
                target[i, j] = i <= j ? root[j, i] : 0;
        }

        columns.RowRange(columns.Rows - terms, terms).CopyTo(target.RowRange(width, terms));
    }

    /// <summary>A unit that is too short for the others' order has zeros in place of the lags that it lacks.</summary>
    private void AddShortRun(Specification spec, ArdlOrders orders, Shifts shifts, in Matrix series, int unit)
    {
        _differences.Reset(spec, spec.Shape.Regressors + 1);
        for (var j = 0; j <= spec.Shape.Regressors; j++)
            _differences.Set(j, series.Column(j), 0, spec.Shape.Coverage?.Runs[unit]);

        if (orders != _shortRun.Orders)
            _shortRun = (orders, orders.ShortRun());
        foreach (var (variable, lag) in _shortRun.Terms)
        {
            if (lag <= shifts.Lags)
                Design.AddDifference(_differences, variable, lag);
            else
                Design.AddZeros();
        }
    }

    private void AddLevels(in Matrix series, int k)
    {
        Design.AddSeries(series.ColumnRange(0, k));
        Design.AddLagged(series.Column(k), 1);
    }

    /// <summary>The Cholesky factor of the moments of the design's last columns.</summary>
    private Matrix RootOf(in Matrix columns)
    {
        var root = _root.Shape(columns.Columns, columns.Columns);
        dense.LowerGram(root, columns);
        dense.Factor(root, Design.Floors[^columns.Columns..]);
        return root;
    }

    /// <param name="basis">The orthonormal series of which its <see cref="ArdlUnit.Levels"/> are combinations. The last is that of the errors.</param>
    private UnitFault? WriteLongRun(in ArdlUnit compressed, in Matrix basis, FirstSteps output, int unit)
    {
        var k = compressed.K;
        var levels = compressed.Levels;
        var coefficients = _coefficients.CopyOf(levels.Block(0, k + 1, k + 1, 1));
        var root = _root.Shape(k + 1, k + 1);
        levels.Block(0, 0, k + 1, k + 1).TransposeTo(root);
        Cholesky.SolveUpper(root, coefficients.Span(0));
        var phi = coefficients[k];
        if (phi == 0)
            return new UnitFault(-1, "the response does not adjust to its level, so it has no long-run slope. Use `--method dols`");
        var slopes = output.UnitSlopes.Column(unit);
        for (var j = 0; j < k; j++)
            slopes[j] = -coefficients[j] / phi;

        var error = _error.CopyOf(levels.Column(k));
        var cleared = _coordinates.CopyOf(levels.ColumnRange(0, k));
        var shares = _shares.Shape(1, k);
        dense.AddProduct(error, cleared, slopes, -1);
        dense.Cross(shares, error, cleared);
        dense.AddProduct(cleared, error, shares, -1 / dense.Dot(error, error));
        cleared.Cross(cleared).Root().CopyTo(output.Root(unit));

        var scale = -levels[k + 1, k + 1] / phi;
        Matrix x = _x.Shape(basis.Rows, k), errors = _errors.CopyOf(basis.Column(k + 1));
        dense.Multiply(x, basis, cleared);
        foreach (ref var value in errors.Span(0))
            value *= scale;
        output.SetSeries(unit, Design.Rows, x, errors);
        output.Variances[0, unit] = scale * scale / compressed.Freedom(k + 1);

        // The deterministic terms are those of the change in y, and are reported with the short run.
        output.Choices[unit] = new UnitChoices(0, 0, ReportedTerms: (0, 0));
        output.Terms.Column(unit).Clear();
        output.TermsOfX.ColumnRange(unit * k, k).Clear();
        return null;
    }
}
