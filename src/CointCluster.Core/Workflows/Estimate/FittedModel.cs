using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Workflows;

/// <summary>What the stages of an estimate gave. Its result and its warnings are both derived from this.</summary>
/// <param name="Relation">The slopes, deterministic terms, dynamics and error covariance.</param>
internal sealed record FittedModel(
    FirstSteps FirstSteps, FitInput Input, LongRunChoices LongRun, FittedRelation Relation, SlopeInference Inference, PanelDetails Details)
{
    public Plan Plan => Input.Plan;
}
