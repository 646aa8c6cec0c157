using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>The stages before the solve, on one reusable workspace: what a replication runs on each new sample.</summary>
internal sealed class Refit(Dense dense, Labels labels)
{
    private readonly PanelFirstStep _firstStep = new(dense, labels);
    private readonly CovarianceStep _covariance = new(dense, labels);

    /// <summary>The long-run settings for bootstrapping the last sample.</summary>
    public LongRunSettings ForDraws => _covariance.LongRun.ForDraws;

    /// <summary>The result is valid until the next call.</summary>
    public FitInput Prepare(PanelSample sample, Plan plan, LongRunSettings longRun) => _covariance.Run(sample, plan, _firstStep.Run(sample, plan), longRun);
}
