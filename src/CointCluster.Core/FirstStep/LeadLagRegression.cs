namespace CointCluster.Core.FirstStep;

/// <summary>The first step of the DOLS family: clear y and x of the controls, then regress one on the other.</summary>
internal sealed class LeadLagRegression(Dense dense) : IUnitFirstStep
{
    private readonly ControlledDesign _controlled = new(dense);
    private readonly Differences _differences = new(dense);
    private Scratch _moments;

    private DesignMatrix Design => _controlled.Design;

    public UnitFault? Run(
        Specification spec, Shifts shifts, in Matrix series, ReadOnlySpan<double> drift, in Matrix sharedBasis, FirstSteps output, int unit)
    {
        var k = spec.Shape.Regressors;
        _controlled.Start(spec, shifts, spec.OwnColumns(shifts) + k + 1, sharedBasis, unit);
        Design.AddOwnControls(spec, _differences, series, drift, shifts);
        Design.AddSeries(series.ColumnRange(0, k + 1));
        return Regress(spec, output, unit);
    }

    /// <summary>Runs a first step with y(t-1) as the last regressor, and with lagged differences of y among the controls.</summary>
    /// <remarks>Each lag of y carries that period's dummies, so their lags are controls too.</remarks>
    public UnitFault? RunWithLaggedResponse(
        Specification spec, Shifts shifts, int responseLags, in Matrix series, in Matrix sharedBasis, FirstSteps output, int unit)
    {
        var k = spec.Shape.Regressors;
        var y = series.Column(k);
        var controls = spec.OwnColumns(shifts) + responseLags + (spec.Shape.Dummies * (responseLags + 1));
        _controlled.Start(spec, shifts, controls + k + 2, sharedBasis, unit);
        Design.AddOwnControls(spec, _differences, series, [], shifts);
        if (responseLags > 0)
        {
            _differences.Set(0, y, 0, spec.Shape.Coverage?.Runs[unit]);
            Design.AddLags(_differences, responseLags);
        }

        for (var dummy = k + 1; dummy < series.Columns; dummy++)
        {
            for (var lag = 1; lag <= responseLags + 1; lag++)
                Design.AddLagged(series.Column(dummy), lag);
        }

        Design.AddSeries(series.ColumnRange(0, k));
        Design.AddLagged(y, 1);
        Design.AddSeries(y);
        return Regress(spec, output, unit);
    }

    /// <summary>Fits a design that holds the unit's own controls, then its regressors, then its response.</summary>
    private UnitFault? Regress(Specification spec, FirstSteps output, int unit)
    {
        var n = Design.Rows.Count;
        var k = output.K;
        var controls = Design.Columns.Columns - k - 1;
        var xy = _controlled.Clear(k + 1);

        Matrix x = xy.ColumnRange(0, k), y = xy.Column(k);
        var moments = _moments.Shape(k, k + 1);
        Matrix root = moments.ColumnRange(0, k), slopes = moments.Column(k);
        dense.Cross(moments, x.RowRange(0, n), xy.RowRange(0, n));
        if (dense.Factor(root, Design.Floors[controls..]) < k)
            return new UnitFault(Cholesky.FirstDropped(root), null);
        Cholesky.Solve(root, slopes);
        dense.AddProduct(y, x, slopes, -1);

        var errors = y.RowRange(0, n);
        if (dense.Dot(errors, errors) <= NoiseInErrors(controls, slopes))
            errors.Clear();

        output.SetSeries(unit, Design.Rows, x.RowRange(0, n), errors);
        slopes.CopyTo(output.UnitSlopes.Column(unit));
        var storedRoot = output.Root(unit);
        for (var j = 0; j < k; j++)
        {
            for (var i = 0; i < k; i++)
                storedRoot[i, j] = i < j ? 0 : root[i, j];
        }

        // Beside the means over units, a constant and a trend are no longer those of the relation.
        output.Choices[unit] = new UnitChoices(0, 0, spec.Means is null ? null : (spec.TrendTerms, spec.Shape.Dummies));
        for (var term = 0; term < spec.DeterministicTerms; term++)
        {
            output.Terms[term, unit] = -y[n + term];
            output.InverseMoments[term, unit] = _controlled.InverseMoment(term);
            for (var j = 0; j < k; j++)
                output.TermsOfX[term, (unit * k) + j] = -x[n + term, j];
        }

        return null;
    }

    private double NoiseInErrors(int firstRegressor, in Matrix slopes)
    {
        var response = Design.Scale(firstRegressor + slopes.Rows);
        var noise = (LeastSquares.ExactFitShare * response.Squares) + response.Noise;
        for (var j = 0; j < slopes.Rows; j++)
            noise += slopes[j] * slopes[j] * Design.Scale(firstRegressor + j).Noise;
        return noise;
    }
}
