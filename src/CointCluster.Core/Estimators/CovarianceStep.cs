using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>The stage between the first step and the solve: the long-run covariance of the units' errors.</summary>
internal class CovarianceStep(Dense dense, Labels labels)
{
    public LongRunEstimator LongRun { get; } = new(dense, labels);

    /// <summary>The result is valid until the next call.</summary>
    public virtual FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings) =>
        new(sample, plan, purged, LongRun.Estimate(purged.Errors, settings, purged.Present));
}
