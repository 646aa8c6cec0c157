namespace CointCluster.Core.Estimators;

/// <summary>The mean group estimator (Pesaran and Smith): least squares for each unit, and the mean of their long-run slopes.</summary>
internal class MeanGroup : ArdlFamily
{
    public override bool HasGroupMean => true;

    public override bool MeasuresMeanBySpread => true;

    public override SlopeFit CreateFit(Dense dense, Labels labels) => CreateUnitFit(dense, labels);
}

/// <summary>CS-ARDL (Chudik and Pesaran): the same, given the current and lagged means over units of y and x.</summary>
internal sealed class CsArdl : MeanGroup
{
    public override bool RemovesDependence => true;

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        var meanLags = options.MeanLags ?? MeanControls.UsualLags(draft.Shape);
        return base.Specify(draft, method, options, labels).With(new MeanControls(meanLags, meanLags));
    }
}

/// <summary>Each unit keeps the slopes of its <see cref="ArdlRegression"/>.</summary>
internal sealed class MeanGroupFit(Dense dense, Labels labels) : DolsFit(dense, labels)
{
    public override Dynamics DescribeDynamics(FitInput input, Labels names)
    {
        var equation = new ShortRunEquation(input.Plan.Spec, names);
        return Dynamics.Of([.. ArdlUnit.All(input).Select(unit => equation.Fit(unit, levels: Algebra.Join(unit.X, unit.LaggedY)))]);
    }
}
