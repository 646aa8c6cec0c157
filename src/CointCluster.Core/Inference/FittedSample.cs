using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>A sample with its estimate: all that inference starts from.</summary>
/// <param name="Plan">The plan under which draws are estimated again.</param>
/// <param name="LagRule">As for a <see cref="DrawPlanner"/>.</param>
internal sealed record FittedSample(Labels Labels, Plan Plan, EstimationOptions? LagRule, FitInput Input, SlopeFit Fit, Dense Dense)
{
    public PanelSample Data => Input.Sample;

    public PanelShape Shape => Input.Sample.Shape;

    public Estimator Estimator => Plan.Method.Estimator();

    public double[] Slopes => Fit.Slopes.Span(0).ToArray();
}
