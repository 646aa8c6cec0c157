namespace CointCluster.Core.FirstStep;

/// <summary>The first step of the DOLS family: clear y and x of the controls, then regress one on the other.</summary>
internal sealed class LeadLagRegression(Dense dense) : IUnitFirstStep
{
    private readonly DesignMatrix _design = new(dense);
    private readonly Differences _differences = new(dense);
    private readonly Projection _projection = new(dense);
    private Scratch _moments;

    public long Columns(Specification spec, Shifts shifts) => spec.OwnColumns(shifts);

    public UnitFault? Run(
        Specification spec, Shifts shifts, in Matrix series, ReadOnlySpan<double> drift, in Matrix sharedBasis, FirstSteps output, int unit)
    {
        var k = spec.Shape.Regressors;
        Start(spec, shifts, spec.OwnColumns(shifts) + k + 1, sharedBasis, unit);
        _design.AddOwnControls(spec, _differences, series, drift, shifts);
        _design.AddSeries(series.ColumnRange(0, k + 1));
        return Regress(spec, sharedBasis, output, unit);
    }

    /// <summary>The same with y(t-1) as the last regressor, and with lagged differences of y among the controls.</summary>
    /// <remarks>Each lag of y carries that period's dummies, so their lags are controls too.</remarks>
    public UnitFault? RunWithLaggedResponse(
        Specification spec, Shifts shifts, int responseLags, in Matrix series, in Matrix sharedBasis, FirstSteps output, int unit)
    {
        var k = spec.Shape.Regressors;
        var y = series.Column(k);
        var controls = spec.OwnColumns(shifts) + responseLags + (spec.Shape.Dummies * (responseLags + 1));
        Start(spec, shifts, controls + k + 2, sharedBasis, unit);
        _design.AddOwnControls(spec, _differences, series, [], shifts);
        if (responseLags > 0)
        {
            _differences.Set(0, y, 0, spec.Shape.Coverage?.Runs[unit]);
            _design.AddLags(_differences, responseLags);
        }

        for (var dummy = k + 1; dummy < series.Columns; dummy++)
        {
            for (var lag = 1; lag <= responseLags + 1; lag++)
                _design.AddLagged(series.Column(dummy), lag);
        }

        _design.AddSeries(series.ColumnRange(0, k));
        _design.AddLagged(y, 1);
        _design.AddSeries(y);
        return Regress(spec, sharedBasis, output, unit);
    }

    /// <summary>On a part of its rows the shared basis is not orthonormal, so in an unbalanced panel it joins the unit's own controls.</summary>
    private void Start(Specification spec, Shifts shifts, int columns, in Matrix sharedBasis, int unit)
    {
        var joined = sharedBasis.ColumnRange(0, spec.Shape.Coverage is null ? 0 : sharedBasis.Columns);
        _design.Start(spec, joined.Columns + columns, unit, shifts);
        _design.AddBasis(joined, spec.Before(shifts));
    }

    /// <summary>The design holds the unit's own controls, then its regressors, then its response.</summary>
    private UnitFault? Regress(Specification spec, in Matrix basis, FirstSteps output, int unit)
    {
        var n = _design.Rows.Count;
        var k = output.K;
        var controls = _design.Columns.Columns - k - 1;
        var sharedBasis = basis.ColumnRange(0, spec.Shape.Coverage is null ? basis.Columns : 0);
        Matrix own = _design.Columns.ColumnRange(0, controls), xy = _design.Columns.ColumnRange(controls, k + 1);
        _projection.Remove(sharedBasis, _design.Columns, n);
        if (controls > 0)
        {
            _projection.Orthonormalize(own, n, _design.Floors);
            _projection.Remove(own, xy, n);
        }

        Matrix x = xy.ColumnRange(0, k), y = xy.Column(k);
        var moments = _moments.Shape(k, k + 1);
        Matrix root = moments.ColumnRange(0, k), slopes = moments.Column(k);
        dense.Cross(moments, x.RowRange(0, n), xy.RowRange(0, n));
        if (dense.Factor(root, _design.Floors[controls..]) < k)
            return new UnitFault(Cholesky.FirstDropped(root), null);
        Cholesky.Solve(root, slopes);
        dense.AddProduct(y, x, slopes, -1);

        var errors = y.RowRange(0, n);
        if (dense.Dot(errors, errors) <= NoiseInErrors(controls, slopes))
            errors.Clear();

        output.SetSeries(unit, _design.Rows, x.RowRange(0, n), errors);
        slopes.CopyTo(output.UnitSlopes.Column(unit));
        var storedRoot = output.Root(unit);
        for (var j = 0; j < k; j++)
        {
            for (var i = 0; i < k; i++)
                storedRoot[i, j] = i < j ? 0 : root[i, j];
        }

        // Below the data, each column holds minus its deterministic coefficients.
        for (var term = 0; term < spec.DeterministicTerms; term++)
        {
            output.Terms[term, unit] = -y[n + term];
            output.InverseMoments[term, unit] = RowSquares(sharedBasis, n + term) + RowSquares(own, n + term);
            for (var j = 0; j < k; j++)
                output.TermsOfX[term, (unit * k) + j] = -x[n + term, j];
        }

        return null;
    }

    private static double RowSquares(in Matrix matrix, int row)
    {
        double sum = 0;
        for (var j = 0; j < matrix.Columns; j++)
            sum += matrix[row, j] * matrix[row, j];
        return sum;
    }

    private double NoiseInErrors(int firstRegressor, in Matrix slopes)
    {
        var response = _design.Scale(firstRegressor + slopes.Rows);
        var noise = (LeastSquares.ExactFitShare * response.Squares) + response.Noise;
        for (var j = 0; j < slopes.Rows; j++)
            noise += slopes[j] * slopes[j] * _design.Scale(firstRegressor + j).Noise;
        return noise;
    }
}
