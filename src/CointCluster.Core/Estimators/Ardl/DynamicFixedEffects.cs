namespace CointCluster.Core.Estimators;

/// <summary>Dynamic fixed effects: one error-correction equation for all units, which differ only in their deterministic terms.</summary>
internal sealed class DynamicFixedEffects : ArdlFamily
{
    public override LagChoice Lags => LagChoice.Equal;

    public override PooledSlopes Summary { get; } = new(byUnit: Method.MeanGroup);

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        Summary.RefuseFewClusters(draft.Shape, method);
        return base.Specify(draft, method, options, labels);
    }

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new DynamicFixedEffectsFit(dense);
}

/// <summary>Pooled least squares, with a covariance that is clustered by unit, and the delta method for the slopes -beta / phi.</summary>
internal sealed class DynamicFixedEffectsFit(Dense dense) : PooledFit(dense)
{
    private Matrix _coefficients, _covariance;

    public override void Estimate(in FitInput input)
    {
        var units = ArdlUnit.All(input);
        var width = units[0].Width;
        var moments = Array.ConvertAll(units, unit => unit.Columns.RowRange(0, width).Cross(unit.Columns.RowRange(0, width)).RowRange(0, width - 1));
        var pooled = moments.Aggregate((sum, own) => sum + own);
        var inverse = pooled.ColumnRange(0, width - 1).Inverse();
        _coefficients = inverse * pooled.Column(width - 1);

        var scores = Algebra.Join(Array.ConvertAll(moments, own => own.Column(width - 1) - (own.ColumnRange(0, width - 1) * _coefficients)));
        var influences = inverse * scores;
        var ofUnits = units.Length / (units.Length - 1.0);
        var ofRows = (units.Sum(unit => (double)unit.Rows) - 1) / (units.Sum(unit => (double)unit.RowsLeft()) - (width - 1));
        _covariance = ofUnits * ofRows * (influences * influences.T);

        Reset(1, input.Purged.K);
        var first = width - K - 2;
        var phi = _coefficients[first + K];
        var slopes = _coefficients.RowRange(first, K) / -phi;
        var gradient = Algebra.Join(Algebra.Identity(K), slopes) / -phi;
        slopes.CopyTo(Slopes);
        (gradient * _covariance.Block(first, first, K + 1, K + 1) * gradient.T).CopyTo(Blocks);
    }

    public override Dynamics DescribeDynamics(FitInput input, Labels names)
    {
        var equation = new ShortRunEquation(input.Plan.Spec, names);
        var effects =
            from unit in ArdlUnit.All(input)
            from term in equation.Deterministic(unit, unit.Change - (unit.Columns.ColumnRange(0, unit.Width - 1) * _coefficients), _ => 0)
            group term by term.Term;
        return new Dynamics([], equation.Name(_coefficients, _covariance, effects.Select(ShortRunFit.Mean)));
    }
}
