using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>An estimator's stages on one reusable workspace: what a replication runs on each new sample.</summary>
internal sealed class EstimatorStages(Estimator estimator, Dense dense, Labels labels)
{
    private readonly PanelFirstStep _firstStep = new(estimator.CreateFirstStep(dense), dense, labels);
    private readonly CovarianceStep _covariance = estimator.CreateCovarianceStep(dense, labels);

    public SlopeFit Fit { get; } = estimator.CreateFit(dense, labels);

    /// <summary>The long-run settings for bootstrapping the last sample.</summary>
    public LongRunSettings ForDraws => _covariance.LongRun.ForDraws;

    /// <summary>The stages before the solve. The result is valid until the next call.</summary>
    public FitInput Prepare(PanelSample sample, Plan plan, LongRunSettings longRun) => _covariance.Run(sample, plan, _firstStep.Run(sample, plan), longRun);

    /// <summary>All stages. The slopes are then in <see cref="Fit"/>.</summary>
    public FitInput Estimate(PanelSample sample, Plan plan, LongRunSettings longRun)
    {
        var input = Prepare(sample, plan, longRun);
        Fit.Estimate(input);
        return input;
    }
}
