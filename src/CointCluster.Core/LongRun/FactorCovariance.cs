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

    public LowRankUnitMatrix Estimate(in Matrix errors, UnitAutoregressions autoregressions, int? factors)
    {
        int units = errors.Columns, rows = errors.Rows - autoregressions.Longest;
        Matrix innovations = _innovations.Shape(rows, units), scales = _scales.Shape(units, 1);
        for (var i = 0; i < units; i++)
            scales[i] = Standardize(innovations.Column(i), errors.Windows(i, rows), autoregressions.Coefficients(i)) * autoregressions.Gain(i);

        var wide = units > rows;
        var count = factors == 0 ? 0 : Decompose(innovations, wide, factors);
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

    /// <summary>Writes one unit's innovations at unit length. Returns their root mean square.</summary>
    private double Standardize(in Matrix target, in Matrix windows, ReadOnlySpan<double> coefficients)
    {
        var order = coefficients.Length;
        Matrix filter = _filter.Shape(order + 1, 1), raw = _column.Shape(target.Rows, 1);
        filter[order] = 1;
        for (var lag = 1; lag <= order; lag++)
            filter[order - lag] = -coefficients[lag - 1];
        dense.Multiply(raw, windows.ColumnRange(windows.Columns - 1 - order, order + 1), filter);

        var length = Math.Sqrt(dense.Dot(raw, raw));
        filter[0] = length > 0 ? 1 / length : 0;
        dense.Multiply(target, raw, filter.RowRange(0, 1));
        return length / Math.Sqrt(target.Rows);
    }

    /// <summary>Decomposes the smaller Gram matrix. Returns the count asked for, or of values that pure noise would not reach.</summary>
    private int Decompose(in Matrix innovations, bool wide, int? factors)
    {
        var size = Math.Min(innovations.Rows, innovations.Columns);
        var gram = _gram.Zeros(size, size);
        if (wide)
            dense.AddLowerOuter(gram, innovations, 1);
        else
            dense.LowerGram(gram, innovations);
        gram.Mirror();
        _eigen.Decompose(gram);

        var edge = 1 + Math.Sqrt((double)innovations.Columns / innovations.Rows);
        var count = 0;
        while (count < Math.Min(size, MostAutomaticFactors) && _eigen[count] > edge * edge)
            count++;
        return factors ?? count;
    }
}
