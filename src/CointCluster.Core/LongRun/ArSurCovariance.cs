namespace CointCluster.Core.LongRun;

/// <summary>The long-run covariance of Mark, Ogaki and Sul: the units' autoregressions, fitted jointly by iterated SUR.</summary>
/// <remarks>
/// Iterated SUR descends the log determinant of the innovations' moments, slowly near the end. Once that
/// function is convex around the iterate, Newton steps reach the same fixed point in a few iterations.
/// Everything works on one matrix of moments, so an iteration costs nothing in the number of periods.
/// </remarks>
internal sealed class ArSurCovariance(Dense dense, Labels labels)
{
    private const double Tolerance = 1e-10;

    /// <summary>The Newton step that ends the iteration. The method squares its error, so the next step would be within the tolerance.</summary>
    private const double NewtonTolerance = 2e-6;

    private const int MostIterations = 10_000;

    /// <summary>The largest step that Newton's method is trusted with. The method is tried after a SUR step of up to thrice that.</summary>
    private const double NewtonRange = 0.1;

    private readonly FullUnitMatrix _omega = new(dense);
    private Scratch _columns, _momentStore, _phiStore, _crossStore, _squareStore, _rootStore, _weight, _scoreStore, _filterStore, _hessian, _step;
    private Matrix _moments, _phi, _cross, _squares, _root, _scores, _filters;
    private int[] _owner = [], _orders = [];

    public FullUnitMatrix Estimate(in Matrix errors, UnitAutoregressions autoregressions)
    {
        var rows = Prepare(errors, autoregressions);
        Iterate();

        var units = errors.Columns;
        var gains = _step.Shape(units, 1);
        for (int i = 0, first = 0; i < units; first += _orders[i++])
        {
            _phi.Span(0).Slice(first, _orders[i]).CopyTo(autoregressions.Coefficients(i));
            gains[i] = autoregressions.Gain(i);
        }

        var omega = _omega.Reset(units);
        for (var j = 0; j < units; j++)
        {
            for (var i = j; i < units; i++)
                omega[i, j] = omega[j, i] = gains[i] * gains[j] * _squares[i, j] / rows;
        }

        return _omega;
    }

    private static double Largest(in Matrix step)
    {
        double largest = 0;
        foreach (var change in step.Span(0))
            largest = Math.Max(largest, Math.Abs(change));
        return largest;
    }

    /// <summary>Forms the moments of all lags and then all errors, and starts from least squares. Returns the rows used.</summary>
    private int Prepare(in Matrix errors, UnitAutoregressions autoregressions)
    {
        _orders = autoregressions.Orders;
        int units = errors.Columns, lags = 0, longest = 0;
        foreach (var order in _orders)
            (lags, longest) = (lags + order, Math.Max(longest, order));
        var rows = errors.Rows - longest;
        const string Remedy = "Use `--lrv factor`, or a lower `--ar-order`.";
        Limits.Check(lags, Limits.SystemOrder, "jointly fitted AR coefficients", Remedy);
        Limits.Check((long)lags * rows, Limits.Cells, "cells of lagged errors", Remedy);

        if (_owner.Length < lags)
            _owner = new int[Math.Max(lags, Math.Min(units * autoregressions.Longest, Limits.SystemOrder))];
        var columns = _columns.Shape(rows, lags + units);
        for (int i = 0, column = 0; i < units; i++)
        {
            var series = errors.Span(i);
            series[longest..].CopyTo(columns.Span(lags + i));
            for (var lag = 1; lag <= _orders[i]; lag++, column++)
            {
                series.Slice(longest - lag, rows).CopyTo(columns.Span(column));
                _owner[column] = i;
            }
        }

        _moments = _momentStore.Shape(lags + units, lags + units);
        dense.Gram(_moments, columns);
        _phi = _phiStore.Shape(lags, 1);
        for (int i = 0, first = 0; i < units; first += _orders[i++])
        {
            var root = _hessian.CopyOf(_moments.Block(first, first, _orders[i], _orders[i]));
            var phi = _phi.RowRange(first, _orders[i]);
            _moments.Block(first, lags + i, _orders[i], 1).CopyTo(phi);
            dense.Factor(root);
            Cholesky.Solve(root, phi);
        }

        _cross = _crossStore.Shape(lags + units, units);
        _squares = _squareStore.Shape(units, units);
        _root = _rootStore.Shape(units, units);
        _scores = _scoreStore.Shape(lags, units);
        _filters = _filterStore.Zeros(units, lags);
        return rows;
    }

    private void Iterate()
    {
        var step = _step.Shape(_phi.Rows, 1);
        var objective = Evaluate();
        var last = double.PositiveInfinity;
        for (int iteration = 0, waitUntil = 0; _phi.Rows > 0 && _root.Rows > 1; iteration++)
        {
            if (double.IsNaN(objective))
                break;
            if (iteration == MostIterations)
            {
                throw new InvalidInputException(
                    $"Iterated SUR of the errors' autoregressions did not settle in {MostIterations:N0} steps: the sample is too " +
                    "short for this many units. Use `--lrv factor`, or `--ar-order 1`.");
            }

            var weight = _weight.Shape(_root.Rows, _root.Rows);
            dense.Invert(weight, _root);
            dense.Multiply(_scores, _cross.RowRange(0, _phi.Rows), weight);
            var tried = last <= 3 * NewtonRange && iteration >= waitUntil;
            var newton = tried && Direction(step, weight, newton: true) && Largest(step) <= NewtonRange;
            if (!newton)
                Direction(step, weight, newton: false);
            if (tried && !newton)
                waitUntil = iteration + 2;

            last = Largest(step);
            _phi.Add(1, step);
            var next = Evaluate();
            if (newton && !(next <= objective + 1e-9))
            {
                _phi.Add(-1, step);
                next = Evaluate();
                last = NewtonRange;
                waitUntil = iteration + 8;
            }

            objective = next;
            if (last < (newton ? NewtonTolerance : Tolerance))
                break;
        }

        if (double.IsNaN(objective))
            throw FullUnitMatrix.Singular(labels, Cholesky.FirstDropped(_root));
    }

    /// <summary>Forms the innovations' moments at the current coefficients. Returns their log determinant, or NaN if singular.</summary>
    private double Evaluate()
    {
        int lags = _phi.Rows, units = _squares.Rows;
        for (var a = 0; a < lags; a++)
            _filters[_owner[a], a] = _phi[a];
        _moments.ColumnRange(lags, units).CopyTo(_cross);
        dense.AddOuter(_cross, _moments.ColumnRange(0, lags), _filters, -1);
        _cross.RowRange(lags, units).CopyTo(_squares);
        dense.AddProduct(_squares, _filters, _cross.RowRange(0, lags), -1);
        _squares.CopyTo(_root);
        return dense.Factor(_root) == units ? Cholesky.LogDeterminant(_root) : double.NaN;
    }

    /// <summary>The change that one GLS fit makes, or Newton's. Returns whether the curvature was positive.</summary>
    private bool Direction(in Matrix step, in Matrix weight, bool newton)
    {
        var lags = _phi.Rows;
        var hessian = _hessian.CopyOf(_moments.Block(0, 0, lags, lags));
        if (newton)
            dense.AddOuter(hessian, _scores, _cross.RowRange(0, lags), -1);

        var owner = _owner.AsSpan(0, lags);
        for (var b = 0; b < lags; b++)
        {
            Span<double> column = hessian.Span(b), weights = weight.Span(owner[b]), scores = _scores.Span(owner[b]);
            step[b] = scores[b];
            for (var a = b; a < owner.Length; a++)
                column[a] = (column[a] * weights[owner[a]]) - (newton ? scores[a] * _scores[b, owner[a]] : 0);
        }

        var positive = dense.Factor(hessian) == lags;
        if (positive || !newton)
            Cholesky.Solve(hessian, step);
        return positive;
    }
}
