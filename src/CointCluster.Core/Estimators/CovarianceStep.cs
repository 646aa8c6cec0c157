using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>The stage between the first step and the solve: the errors' long-run covariance across units.</summary>
internal sealed class CovarianceStep(Dense dense, Labels labels)
{
    private readonly LowRankUnitMatrix _independent = new(dense, sign: 1);

    public LongRunEstimator LongRun { get; } = new(dense, labels);

    /// <summary>The result is valid until the next call.</summary>
    public FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings)
    {
        var regression = plan.Spec.UnitRegression;
        if (regression is SurCorrection system)
            return system.Correct(sample, plan, labels);
        if (!plan.Spec.NeedsLongRun)
        {
            _independent.Reset(purged.Units, factors: 0);
            purged.Variances.RowRange(0, 1).TransposeTo(_independent.Diagonal);
            return new FitInput(sample, plan, purged, _independent);
        }

        // A regression that measures its own long-run variance takes only the correlations from here.
        var omega = LongRun.Estimate(purged.Errors, settings);
        if (regression is { HasVariance: true })
            omega.SetDiagonal(purged.Variances.RowRange(0, 1));
        return new FitInput(sample, plan, purged, omega);
    }
}
