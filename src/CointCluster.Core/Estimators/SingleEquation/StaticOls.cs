namespace CointCluster.Core.Estimators;

/// <summary>Least squares in levels. It is consistent, but its tests hold only if the regressors are strictly exogenous.</summary>
internal sealed class StaticOls : UnitRegression
{
    public override bool HasVariance => false;

    /// <summary>No period is lost to a difference.</summary>
    public override Specification Complete(Specification spec, Labels labels) => spec with { Presample = -1 };

    public override long Columns(Specification spec) => spec.DeterministicTerms + spec.Shape.Regressors;

    public override UnitFit Fit(UnitData data) => data.Static;
}
