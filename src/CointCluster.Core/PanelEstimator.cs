using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core;

/// <summary>Estimates cointegrating regressions in this process.</summary>
public static class PanelEstimator
{
    /// <summary>Estimates the panel's model, by default with DSUR and a bootstrap.</summary>
    /// <exception cref="InvalidInputException">The data cannot carry the model, or the options conflict.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static EstimationResult Estimate(
        this Panel panel,
        EstimationOptions? options = null,
        IProgress<ReplicationProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new EstimationOptions();
        var estimation = new Estimation(panel, options);
        var units = new LocalUnitWork(panel, Dense.On(options.Threads));
        return estimation.Run(units, new RunContext(new LocalWorkforce(), progress, cancellation));
    }
}
