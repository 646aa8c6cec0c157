using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>The Wald test that all units have the same slopes.</summary>
internal sealed record HomogeneityTest(double Statistic, int Df, BootstrapTally? Draws, int Index)
{
    public double? BootstrapPValue => Draws?.PValue(Index);

    public double PValue => Tails.ChiSquare(Statistic, Df);

    /// <summary>Runs the test, with a generator that is fitted at the pooled slopes, so that the null holds in its draws.</summary>
    public static HomogeneityTest Run(FittedSample sample, SlopeFit unitFit, Bootstrap? bootstrap)
    {
        var wald = new WaldTests(sample.Dense);
        wald.Compute(unitFit, [0]);
        var pooled = new KnownSlopes(sample.Plan.Spec, wald.Mean.Span(0).ToArray(), SieveRules.Pooled(sample.Plan.Spec));
        var draws = bootstrap?.Run(pooled, new HomogeneityStatistic(sample.Labels, sample.Plan, sample.LagRule), [wald.Homogeneity]);
        return new HomogeneityTest(wald.Homogeneity, unitFit.Slopes.Rows - unitFit.K, draws, 0);
    }
}

/// <summary>The Wald statistic of equal slopes, from a fit with slopes for each unit even if the estimator pools them.</summary>
internal sealed record HomogeneityStatistic(Labels Labels, Plan Plan, EstimationOptions? LagRule) : Statistic
{
    public override int Width => 1;

    public override MeasureSample Create()
    {
        var estimator = Plan.Method.Estimator();
        var planner = new DrawPlanner(Plan, LagRule, Labels);
        var stages = new EstimatorStages(estimator, Dense.Serial, Labels) { Fit = estimator.CreateUnitFit(Dense.Serial, Labels) };
        var wald = new WaldTests(Dense.Serial);
        return (sample, values) =>
        {
            stages.Estimate(sample, planner.For(sample), Plan.LongRun);
            wald.Compute(stages.Fit, [0]);
            values[0] = wald.Homogeneity;
        };
    }
}
