using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Every unit's robust statistic at slopes of zero, which are the true ones in a draw.</summary>
internal sealed record UnitScores(Labels Labels, ErrorCorrectionPlan Model, Method Method) : Statistic
{
    public override int Width => Model.Plan.Spec.Shape.Slopes;

    public override MeasureSample Create()
    {
        var step = new ErrorCorrectionStep(Dense.Serial, Labels);
        var fit = Method.Estimator().CreateFit(Dense.Serial, Labels);
        return (sample, values) =>
        {
            fit.Estimate(step.Prepare(sample, Model));
            for (var slope = 0; slope < values.Length; slope++)
                values[slope] = SlopeRatio.Of(fit, slope).Statistic(0);
        };
    }
}

/// <summary>Every regressor's absolute <see cref="PooledScore"/> at slopes of zero, which are the true ones in a draw.</summary>
internal sealed record PooledScores(Labels Labels, ErrorCorrectionPlan Model, Method Method) : Statistic
{
    public override int Width => Model.Plan.Spec.Shape.Regressors;

    public override MeasureSample Create()
    {
        var step = new ErrorCorrectionStep(Dense.Serial, Labels);
        var score = new PooledScore(Dense.Serial, Labels, Method.Estimator());
        var trueSlopes = new double[Width];
        return (sample, values) =>
        {
            var fit = score.Fit(step.Prepare(sample, Model), trueSlopes);
            for (var j = 0; j < values.Length; j++)
                values[j] = Math.Abs(fit.TRatio(j));
        };
    }
}
