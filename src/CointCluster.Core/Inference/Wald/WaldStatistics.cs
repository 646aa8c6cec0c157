using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>The <see cref="FitStatistics"/> of a draw that is estimated as the sample was, and then any moments of its <see cref="MeanSlopes"/>.</summary>
internal sealed record WaldStatistics(Labels Labels, Plan Plan, EstimationOptions? LagRule, Restriction[] Restrictions) : Statistic
{
    public override int Width => new FitStatistics(Dense.Serial, Plan, Restrictions).Statistics.Length + CreateMeans().Moments.Length;

    public override MeasureSample Create()
    {
        var planner = new DrawPlanner(Plan, LagRule, Labels);
        var stages = new EstimatorStages(Plan.Method.Estimator(), Dense.Serial, Labels);
        var statistics = new FitStatistics(Dense.Serial, Plan, Restrictions);
        var means = CreateMeans();
        return (sample, values) =>
        {
            var input = stages.Estimate(sample, planner.For(sample), Plan.LongRun);
            statistics.Collect(input, stages.Fit, hypothesis: null);
            means.Collect(stages.Fit);
            statistics.Statistics.CopyTo(values);
            means.Moments.CopyTo(values[statistics.Statistics.Length..]);
        };
    }

    private MeanSlopes CreateMeans() => Plan.Method.Estimator().Summary.CreateMeans(Plan.Spec);
}
