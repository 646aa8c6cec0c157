using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Where an estimator takes the long-run covariance of the units' errors from.</summary>
/// <param name="CreateStep">Creates the stage between the first step and the solve.</param>
/// <param name="SettingsIn">The settings of <c>--lrv</c> that a plan's estimate uses; null if that option has no part in it.</param>
internal sealed record ErrorCovariance(Func<Dense, Labels, CovarianceStep> CreateStep, Func<Plan, LongRunSettings?> SettingsIn)
{
    /// <summary>Variances and correlations alike come from the first steps' errors.</summary>
    public static readonly ErrorCovariance Joint = new((dense, labels) => new CovarianceStep(dense, labels), plan => plan.LongRun);

    /// <summary>Each unit's regression measures its own long-run variance, and only the correlations come from the errors.</summary>
    public static readonly ErrorCovariance OwnVariances = new(
        (dense, labels) => new OwnVarianceStep(dense, labels), plan => HasCorrelations(plan.Spec.Shape) ? plan.LongRun : null);

    /// <summary>The stages' slopes are least squares and their standard errors are never read, so the units count as independent and alike.</summary>
    public static readonly ErrorCovariance Unused = new((dense, labels) => new IdentityStep(dense, labels), _ => null);

    /// <summary>Correlations are estimated between units of one equation each.</summary>
    private static bool HasCorrelations(PanelShape shape) => shape is { Units: > 1, Responses: 1 };

    private sealed class IdentityStep(Dense dense, Labels labels) : CovarianceStep(dense, labels)
    {
        private readonly LowRankUnitMatrix _identity = new(dense, sign: 1);

        public override FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings)
        {
            _identity.Reset(purged.Units, factors: 0);
            _identity.Diagonal.Span(0).Fill(1);
            return new FitInput(sample, plan, purged, _identity);
        }
    }

    private sealed class OwnVarianceStep(Dense dense, Labels labels) : CovarianceStep(dense, labels)
    {
        private readonly LowRankUnitMatrix _independent = new(dense, sign: 1);

        public override FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings)
        {
            var variances = purged.Variances.RowRange(0, 1);
            if (HasCorrelations(sample.Shape))
            {
                var input = base.Run(sample, plan, purged, settings);
                input.Omega.SetDiagonal(variances);
                return input;
            }

            _independent.Reset(purged.Units, factors: 0);
            variances.TransposeTo(_independent.Diagonal);
            return new FitInput(sample, plan, purged, _independent);
        }
    }
}

/// <summary>The stage between the first step and the solve: the long-run covariance of the units' errors.</summary>
internal class CovarianceStep(Dense dense, Labels labels)
{
    public LongRunEstimator LongRun { get; } = new(dense, labels);

    /// <summary>Estimates the covariance. The result is valid until the next call.</summary>
    public virtual FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings) =>
        new(sample, plan, purged, LongRun.Estimate(purged.Errors, settings, purged.Present));
}
