using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>Phillips' Gaussian ML for a triangular system with white errors: y(t) on x(t-1) and dx(t), his (7).</summary>
/// <remarks>x(t) spans the same with dx(t), and gives the constant of the relation itself.</remarks>
internal class TriangularSystem : UnitRegression
{
    private const int MostSteps = 1_000;

    public override SampleNeeds Sample { get; } = new() { SeveralResponses = true };

    public override string? Caveat =>
        "The triangular ML assumes errors with no serial correlation. If they have any, use `--method spectral` or `johansen`.";

    protected override long Columns(Specification spec) => spec.DeterministicTerms + (2L * spec.Shape.Regressors) + spec.SlopesPerUnit;

    public override UnitFit Fit(UnitData data) => new(Join(data.Deterministic(), data.Control(0)), data.X(), data.Y());

    public sealed override PanelDetails Describe(Panel panel, Plan plan, EstimationOptions options, Restriction[] restrictions) =>
        PanelDetails.Of(panel, plan, options, restrictions, (data, own) => own.Length == 0 ? null : Restrict(data, own));

    /// <summary>Under vec B = J alpha, the ML estimate is GLS iterated on the errors' covariance.</summary>
    protected virtual UnitDetails Restrict(UnitData data, Restriction[] restrictions)
    {
        var fit = Fit(data);
        double free = fit.Variance.LogDeterminant(), last = double.PositiveInfinity;
        for (var step = 0; step < MostSteps; step++)
        {
            fit.Variance = fit.ResidualsAt(fit.Restrict(restrictions).Slopes).Moments();
            var now = fit.Variance.LogDeterminant();
            if (now >= last)
                break;
            last = now;
        }

        return new UnitDetails
        {
            Restricted = fit.Restrict(restrictions),
            Test = (EstimateTest.LikelihoodRatio, Math.Max(data.Rows * (last - free), 0), restrictions.Length),
        };
    }
}
