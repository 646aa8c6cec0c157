namespace CointCluster.Core.FirstStep;

/// <summary>The controls that units have in common, built and factorized once for all of them.</summary>
internal sealed class SharedControls(Dense dense)
{
    /// <summary>The share of the regressors' squares up to which their mean is rounding, where they cancel as under time effects.</summary>
    private const double CancelledShare = 1e-14;

    private readonly DesignMatrix _design = new(dense);
    private readonly Projection _projection = new(dense);
    private Scratch _mean, _weights, _gram, _levelStore;

    /// <summary>The means over units of the regressors and the response, if the plan has them as controls.</summary>
    private Matrix _levels;

    /// <summary>Every distinct regressor's differences, their means over units, or none, as the plan says.</summary>
    public Differences Series { get; } = new(dense);

    /// <summary>Zeroes a mean over units that is only the rounding of one unit's regressor.</summary>
    public static void ClearIfCancelled(in Matrix mean, in Matrix regressor)
    {
        if (mean.Squares <= CancelledShare * regressor.Squares)
            mean.Clear();
    }

    public void Load(PanelSample sample, Plan plan)
    {
        var shape = sample.Shape;
        _levels = plan.Spec.Means is { } means ? PeriodMeans.OfLevels(sample, means, ref _levelStore) : default;
        Series.Reset(plan.Spec, plan.SharedSeries);
        for (var j = 0; j < plan.SharedSeries; j++)
        {
            if (plan.Spec.Controls == ControlSet.All)
            {
                Series.Set(j, sample.Regressor(plan.DistinctRegressors[j]), sample.Drift[plan.DistinctRegressors[j]]);
                continue;
            }

            double drift = 0;
            for (var slope = j; slope < shape.Slopes && shape.Coverage is null; slope += shape.Regressors)
                drift += sample.Drift[slope];
            Series.Set(j, Mean(sample, j), drift / shape.Units);
        }
    }

    /// <summary>Loads the shared controls from each regressor's <see cref="Mean"/> in an observed sample, then any means of the levels.</summary>
    public void Load(Specification spec, in Matrix means)
    {
        var differenced = means.Columns - (spec.Means is null ? 0 : spec.Shape.Regressors + 1);
        _levels = means.ColumnRange(differenced, means.Columns - differenced);
        Series.Reset(spec, differenced);
        for (var j = 0; j < differenced; j++)
            Series.Set(j, means.Column(j), 0);
    }

    /// <summary>A regressor's mean over units, valid until the next call.</summary>
    public Matrix Mean(PanelSample sample, int regressor)
    {
        var shape = sample.Shape;
        if (shape.Coverage is not null)
            return ChainedMean(sample, regressor);
        Matrix mean = _mean.Shape(shape.Periods, 1), weights = _weights.Shape(shape.Units, 1);
        weights.Span(0).Fill(1.0 / shape.Units);
        dense.Multiply(mean, sample.Values.EveryNthColumn(regressor, shape.Width), weights);
        ClearIfCancelled(mean, sample.Regressor(regressor));
        return mean;
    }

    /// <summary>An orthonormal basis of the loaded controls at the given leads and lags, valid until the next call.</summary>
    /// <remarks>For an unbalanced panel it has the rows of a unit that lacks no period.</remarks>
    public Matrix Basis(PanelSample sample, Specification system, Shifts shifts)
    {
        if (!system.HasSharedControls)
            return new Matrix(system.Rows, 0);

        var spec = system.Shape.Coverage is null ? system : system.Balanced(system.Shape.Periods, shifts);
        var fixedTerms = spec.DeterministicTerms - spec.OwnDummies + spec.MeanColumns(shifts);
        var shifted = Series.Values.Columns * spec.ShiftCount(shifts);
        _design.Start(spec, fixedTerms + shifted);
        _design.AddTrend(spec);
        if (spec.Shape.DummiesShared)
            _design.AddDummies(spec, sample.Unit(0));
        _design.AddMeans(spec, _levels, shifts);
        _design.AddShifts(spec, Series, shifts);

        var data = _design.Columns.RowRange(0, spec.Rows);
        var gram = _gram.Shape(data.Columns, data.Columns);
        dense.Cross(gram.ColumnRange(0, fixedTerms), data, data.ColumnRange(0, fixedTerms));
        ShiftedMoments.LowerGram(
            dense, gram.Block(fixedTerms, fixedTerms, shifted, shifted), data.ColumnRange(fixedTerms, shifted), Series.Values.Columns);
        _projection.Orthonormalize(_design.Columns, spec.Rows, _design.Floors, gram);
        return _design.Columns;
    }

    /// <summary>A series whose differences are the means over the units that have one, net of their known drifts.</summary>
    private Matrix ChainedMean(PanelSample sample, int regressor)
    {
        var shape = sample.Shape;
        Matrix mean = _mean.Shape(shape.Periods, 1), drifts = _weights.Shape(shape.Units, 1);
        for (var unit = 0; unit < shape.Units; unit++)
            drifts[unit] = sample.Drift[(unit * shape.Regressors) + regressor];
        PeriodMeans.Chain(sample.Values.EveryNthColumn(regressor, shape.Width), mean, drifts.Span(0));
        return mean;
    }
}
