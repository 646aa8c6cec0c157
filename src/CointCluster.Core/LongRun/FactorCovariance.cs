namespace CointCluster.Core.LongRun;

/// <summary>The long-run covariance for many units: principal components of the autoregressions' innovations, plus a diagonal.</summary>
internal sealed class FactorCovariance(Dense dense)
{
    public const int MostAutomaticFactors = 8;

    /// <summary>The least share of a unit's innovation variance that counts as its own, which bounds its GLS weight.</summary>
    private const double LeastOwnShare = 0.05;

    private readonly LowRankUnitMatrix _omega = new(dense, sign: 1);
    private readonly SymmetricEigen _eigen = new(dense);
    private readonly UnitInnovations _innovations = new(dense);
    private Scratch _gram;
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
        var innovations = _innovations.Load(errors, autoregressions).Values;
        var units = innovations.Columns;
        var count = factors == 0 ? 0 : Decompose(SmallerGram(dense, innovations, ref _gram), units, innovations.Rows, factors);
        _omega.Reset(units, count);
        var loadings = _omega.Loadings;
        if (count > 0 && units > innovations.Rows)
        {
            dense.Cross(loadings, innovations, _eigen.Leading(count));
        }
        else if (count > 0)
        {
            var vectors = _eigen.Leading(count);
            for (var f = 0; f < count; f++)
            {
                for (var i = 0; i < units; i++)
                    loadings[i, f] = vectors[i, f] * Math.Sqrt(Math.Max(_eigen[f], 0));
            }
        }

        return Rescale(_innovations.Scales);
    }

    /// <summary>Estimates the covariance for more units than rows, whose innovations are elsewhere.</summary>
    /// <param name="gram">The products of the innovations' rows.</param>
    /// <param name="factors">Null to choose.</param>
    /// <param name="project">Gives the products of some series with the innovations, as a column for each unit.</param>
    public LowRankUnitMatrix Estimate(in Matrix gram, in Matrix scales, int? factors, Func<Matrix, Matrix> project)
    {
        var count = factors == 0 ? 0 : Decompose(gram, scales.Rows, gram.Rows, factors);
        _omega.Reset(scales.Rows, count);
        if (count > 0)
            project(_eigen.Leading(count)).TransposeTo(_omega.Loadings);
        return Rescale(scales);
    }

    /// <summary>Estimates the covariance where the units have different periods. A unit keeps the variance of its own rows.</summary>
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

    /// <summary>Takes the loadings of innovations of length 1 to each unit's scale, and gives the diagonal what they leave.</summary>
    private LowRankUnitMatrix Rescale(in Matrix scales)
    {
        var loadings = _omega.Loadings;
        for (var i = 0; i < loadings.Rows; i++)
        {
            double common = 0;
            for (var f = 0; f < loadings.Columns; f++)
            {
                common += loadings[i, f] * loadings[i, f];
                loadings[i, f] *= scales[i];
            }

            _omega.Diagonal[i] = Math.Max(1 - common, LeastOwnShare) * scales[i] * scales[i];
        }

        return _omega;
    }

    /// <summary>Finds the principal components. Returns the count asked for, or that of eigenvalues above what pure noise would give.</summary>
    private int Decompose(in Matrix gram, int units, int rows, int? factors)
    {
        _eigen.Decompose(gram);
        var edge = 1 + Math.Sqrt((double)units / rows);
        return factors ?? CountAbove(_eigen, gram.Rows, edge * edge);
    }
}
