namespace CointCluster.Core.LongRun;

/// <summary>An unrestricted long-run covariance of units with different periods, which is positive definite however little they overlap.</summary>
/// <remarks>
/// From the longest unit to the shortest, each one's innovations are regressed, on its own rows, on what is new in those before it. That builds
/// the covariance's Cholesky factor row by row. Where the spans are nested, it gives the correlations of Anderson's maximum likelihood estimator.
/// Otherwise a ridge grows with the share of the rows that a regressor lacks, so that a few common periods imply little correlation.
/// </remarks>
internal sealed class SequentialCovariance(Dense dense, Labels labels)
{
    private readonly FullUnitMatrix _omega = new(dense);
    private readonly RowSet _rows = new();
    private Scratch _newsStore, _overlapStore, _factorStore, _given, _own, _residuals, _root, _coefficients, _covariance;

    public FullUnitMatrix Estimate(UnbalancedInnovations innovations)
    {
        var values = innovations.Values;
        var units = values.Columns;
        var byValues = ColumnOrder.Of(unit => values.Column(unit));
        int[] order = [.. Enumerable.Range(0, units).OrderByDescending(unit => innovations.Counts[unit]).ThenBy(unit => unit, byValues)];
        Matrix news = _newsStore.Shape(values.Rows, units), overlaps = _overlapStore.Shape(units, units), factor = _factorStore.Zeros(units, units);
        dense.Gram(overlaps, innovations.Present);
        for (var place = 0; place < units; place++)
        {
            var unit = order[place];
            _rows.Select(innovations.Present.Span(unit), before: 0);
            var given = _rows.Of(news.ColumnRange(0, place), 0, ref _given);
            var residuals = _residuals.CopyOf(_rows.Of(values.Column(unit), 0, ref _own));
            if (place > 0)
            {
                Matrix root = _root.Shape(place, place), coefficients = _coefficients.Shape(place, 1);
                dense.LowerGram(root, given);
                for (var j = 0; j < place; j++)
                    root[j, j] += units * (1 - (overlaps[unit, order[j]] / _rows.Count));
                dense.Factor(root);
                dense.Cross(coefficients, given, residuals);
                Cholesky.Solve(root, coefficients);
                dense.AddProduct(residuals, given, coefficients, -1);
                coefficients.TransposeTo(factor.Block(unit, 0, 1, place));
            }

            var variance = dense.Dot(residuals, residuals) / _rows.Count;
            if (!(variance > Cholesky.RankTolerance))
                throw FullUnitMatrix.Singular(labels, unit);
            factor[unit, place] = Math.Sqrt(variance);
            foreach (ref var residual in residuals.Span(0))
                residual /= factor[unit, place];
            _rows.Scatter(residuals, news.Column(place));
        }

        return WithOwnVariances(factor, innovations.Scales);
    }

    private FullUnitMatrix WithOwnVariances(in Matrix factor, in Matrix scales)
    {
        var units = factor.Rows;
        var covariance = _covariance.Zeros(units, units);
        dense.AddLowerOuter(covariance, factor, 1);
        var omega = _omega.Reset(units);
        for (var j = 0; j < units; j++)
        {
            for (var i = j; i < units; i++)
                omega[i, j] = omega[j, i] = scales[i] * scales[j] * covariance[i, j] / Math.Sqrt(covariance[i, i] * covariance[j, j]);
        }

        return _omega;
    }
}
