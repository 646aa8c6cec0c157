using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Estimators that start from each unit's autoregressive distributed lag, in error-correction form.</summary>
/// <remarks>
/// <code>
///     dy(t) = phi [y(t-1) - x(t)'theta] + lags 1 to p - 1 of dy + lags 0 to q - 1 of dx + deterministic terms + e(t)
/// </code>
/// </remarks>
internal abstract class ArdlFamily : Estimator
{
    public override SampleNeeds Sample { get; } = new() { Gaps = true };

    public override LagChoice Lags => LagChoice.Together;

    public override ErrorCovariance Covariance => ErrorCovariance.OwnVariances;

    /// <summary>The regressors may be integrated or stationary.</summary>
    public override void Check(IAssumptions assumptions)
    {
    }

    /// <summary>The lags of the differences that <c>--ardl</c> fixes: one fewer than the highest order.</summary>
    public override int? GivenLags(ModelOptions options) => options.Ardl?.Max() - 1;

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        var orders = options.Ardl is { } given ? ArdlOrders.Given(given, labels.Regressors) : ArdlOrders.Alike(draft.Longest.Lags + 1, draft.Shape.Regressors);
        return draft with { Controls = ControlSet.Own, Ardl = orders };
    }

    public override long WidestRegression(Plan plan) =>
        plan.Spec.DeterministicTerms + plan.Spec.MeanColumns(plan.Spec.Longest) + Orders(plan.Spec).Columns() - 1L;

    public override ILagSelector CreateLagSelector(Dense dense) => new ArdlRegression(dense);

    public override IUnitFirstStep CreateFirstStep(Dense dense) => new ArdlRegression(dense);

    public override SlopeFit CreateUnitFit(Dense dense, Labels labels) => new MeanGroupFit(dense, labels);

    public static ArdlOrders Orders(Specification spec) => spec.Ardl ?? throw new InvalidOperationException("The spec has no orders.");
}
