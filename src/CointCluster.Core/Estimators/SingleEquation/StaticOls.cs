namespace CointCluster.Core.Estimators;

/// <summary>Least squares in levels. It is consistent, but its tests hold only if the regressors are strictly exogenous.</summary>
internal sealed class StaticOls : UnitRegression
{
    public override string Caveat =>
        "OLS is biased, and its asymptotic tests are invalid, unless the regressors are strictly exogenous. `--method dols` and `fmols` correct for that.";

    public override ErrorCovariance Covariance => ErrorCovariance.Joint;

    /// <summary>No period is lost to a difference.</summary>
    protected override Specification Complete(Specification spec, Labels labels) => spec with { Presample = -1 };

    protected override long Columns(Specification spec) => spec.DeterministicTerms + spec.Shape.Regressors;

    public override UnitFit Fit(UnitData data) => data.Static;
}
