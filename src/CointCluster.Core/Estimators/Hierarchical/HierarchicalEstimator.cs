using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>The hierarchical error-correction model. Its stages are each unit's least squares, which vet the data for the sampler.</summary>
internal sealed class HierarchicalEstimator : Estimator
{
    /// <summary>With fewer units there is no population to learn from.</summary>
    private const int FewestUnits = 3;

    public override SampleNeeds Sample { get; } = new() { Gaps = true, SpareRowsAmongOthers = 6 };

    public override LagChoice Lags { get; } = new SystemLags();

    public override ErrorCovariance Covariance => ErrorCovariance.Unused;

    public override UnitSummary Summary { get; } = new GroupMean();

    public override T Conclude<T>(Func<T> fromStages, Func<T> bySampling) => bySampling();

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        ModelOptions.Require(
            draft.Shape.Units >= FewestUnits,
            $"`--method {method.Name()}` lets at least {FewestUnits} units learn from each other, and the data hold {draft.Shape.Units}. " +
            "Use more units, or `--method mg`.");
        return draft with { Controls = ControlSet.Own };
    }

    public override long WidestRegression(Plan plan) =>
        plan.Spec.DeterministicTerms + plan.Spec.MeanColumns(plan.Spec.Longest) + (plan.Spec.Shape.Regressors * (2L + plan.Spec.Longest.Lags));

    public override ILagSelector CreateLagSelector(Dense dense) => new SystemLags();

    public override IUnitFirstStep CreateFirstStep(Dense dense) => new LeadLagRegression(dense);

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new DolsFit(dense, labels);
}
