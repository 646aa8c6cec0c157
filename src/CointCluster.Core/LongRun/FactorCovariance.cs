namespace CointCluster.Core.LongRun;

/// <summary>The long-run covariance for many units: principal components of the autoregressions' innovations, plus a diagonal.</summary>
internal sealed class FactorCovariance(Dense dense)
{
    public const int MostAutomaticFactors = 8;

    /// <summary>The least share of a unit's innovation variance that counts as its own, which bounds its GLS weight.</summary>
    private const double LeastOwnShare = 0.05;

    private readonly LowRankUnitMatrix _omega = new(dense, sign: 1);
    private readonly SymmetricEigen _eigen = new(dense);
    private Scratch _innovations, _filter, _scales, _gram, _column;
    private ObservedFactors? _observed;

    /// <summary>The products of the columns, or of the rows if those are fewer.</summary>
    public static Matrix SmallerGram(Dense kernels, in Matrix series, ref Scratch store)
    {
        var size = Math.Min(series.Rows, series.Columns);
        var gram = store.Zeros(size, size);
        if (series.Columns > series.Rows)
            kernels.AddLowerOuter(gram, series, 1);
        else
            kernels.LowerGram(gram, series);
        gram.Mirror();
        return gram;
    }

    public static int CountAbove(SymmetricEigen eigen, int size, double edge)
    {
        var count = 0;
        while (count < Math.Min(size, MostAutomaticFactors) && eigen[count] > edge)
            count++;
        return count;
    }

    public LowRankUnitMatrix Estimate(in Matrix errors, UnitAutoregressions autoregressions, int? factors)
    {
        int units = errors.Columns, rows = errors.Rows - autoregressions.Longest;
        Matrix innovations = _innovations.Shape(rows, units), scales = _scales.Shape(units, 1);
        for (var i = 0; i < units; i++)
            scales[i] = Standardize(innovations.Column(i), errors.Windows(i, rows), autoregressions.Filter(i, ref _filter)) * autoregressions.Gain(i);

        var wide = units > rows;
        var count = factors == 0 ? 0 : Decompose(innovations, factors);
        _omega.Reset(units, count);
        var loadings = _omega.Loadings;
        if (count > 0 && wide)
            dense.Cross(loadings, innovations, _eigen.Leading(count));
        else if (count > 0)
            _eigen.Leading(count).CopyTo(loadings);

        for (var i = 0; i < units; i++)
        {
            double common = 0;
            for (var f = 0; f < count; f++)
            {
                var loading = wide ? loadings[i, f] : loadings[i, f] * Math.Sqrt(Math.Max(_eigen[f], 0));
                common += loading * loading;
                loadings[i, f] = loading * scales[i];
            }

            _omega.Diagonal[i] = Math.Max(1 - common, LeastOwnShare) * scales[i] * scales[i];
        }

        return _omega;
    }

    /// <summary>The same where the units have different periods. A unit keeps the variance of its own rows.</summary>
    public LowRankUnitMatrix Estimate(UnbalancedInnovations innovations, int? factors)
    {
        _observed ??= new ObservedFactors(dense);
        _observed.Fit(innovations.Values, innovations.Present, innovations.Counts, factors);
        var loadings = _observed.Loadings;
        _omega.Reset(loadings.Rows, loadings.Columns);
        for (var i = 0; i < loadings.Rows; i++)
        {
            // The residuals' variance divides by their degrees of freedom, or short units would get the largest weights by chance.
            var ownShare = Math.Clamp(_observed.Squares[i] / Math.Max(innovations.Counts[i] - loadings.Columns, 1), LeastOwnShare, 1);
            double squares = 0;
            for (var f = 0; f < loadings.Columns; f++)
                squares += loadings[i, f] * loadings[i, f];
            var scale = innovations.Scales[i];
            var stretch = squares > 0 ? scale * Math.Sqrt((1 - ownShare) / squares) : 0;
            for (var f = 0; f < loadings.Columns; f++)
                _omega.Loadings[i, f] = stretch * loadings[i, f];
            _omega.Diagonal[i] = ownShare * scale * scale;
        }

        return _omega;
    }

    /// <summary>Writes one unit's innovations at unit length. Returns their root mean square.</summary>
    private double Standardize(in Matrix target, in Matrix windows, in Matrix filter)
    {
        var raw = _column.Shape(target.Rows, 1);
        dense.Multiply(raw, windows.ColumnRange(windows.Columns - filter.Rows, filter.Rows), filter);

        var length = Math.Sqrt(dense.Dot(raw, raw));
        filter[0] = length > 0 ? 1 / length : 0;
        dense.Multiply(target, raw, filter.RowRange(0, 1));
        return length / Math.Sqrt(target.Rows);
    }

    /// <summary>Returns the count asked for, or of values that pure noise would not reach.</summary>
    private int Decompose(in Matrix innovations, int? factors)
    {
        var gram = SmallerGram(dense, innovations, ref _gram);
        _eigen.Decompose(gram);
        var edge = 1 + Math.Sqrt((double)innovations.Columns / innovations.Rows);
        return factors ?? CountAbove(_eigen, gram.Rows, edge * edge);
    }
}
