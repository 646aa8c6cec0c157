using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>A bootstrap's draws, summed up.</summary>
internal sealed record BootstrapRun(BootstrapTally Tally, Failures Failures);

/// <summary>What the stages of an estimate gave. Its result and its warnings are both derived from this.</summary>
/// <param name="FirstSteps">As the units gave them.</param>
/// <param name="Input">What the solve worked from.</param>
/// <param name="LongRun">The choices behind its covariance.</param>
/// <param name="Statistics">Coefficients and tests.</param>
/// <param name="Bootstrap">Null without draws.</param>
/// <param name="Details">What the estimator adds for each unit.</param>
/// <param name="Check">Null if cointegration was not to be checked.</param>
internal sealed record FittedModel(
    FirstSteps FirstSteps,
    FitInput Input,
    LongRunChoices LongRun,
    FitStatistics Statistics,
    BootstrapRun? Bootstrap,
    PanelDetails Details,
    ResidualCheck? Check)
{
    public Plan Plan => Input.Plan;
}
