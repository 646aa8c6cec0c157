using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>A sample's Wald statistics, and if asked for those of one bootstrap draw: the warp-speed method. </summary>
internal sealed class OneDrawTrial(Experiment experiment, Labels labels)
{
    private readonly WaldTests _wald = new(Dense.Serial);
    private readonly DrawSettings _draws = new(experiment.Options.Seed, experiment.Options.Resample);

    private readonly double[] _underNull = new double[experiment.Design.Slopes.Length];
    private readonly Sieve?[] _fitted = new Sieve?[experiment.Estimators.Length], _pooled = new Sieve?[experiment.Estimators.Length];
    private readonly EstimatorStages?[] _stages = new EstimatorStages?[experiment.Estimators.Length];

    public void Run(int index, in FitInput input, LongRunSettings forDraws, SlopeFit fit, double[] tested, int replication, Span<double> row)
    {
        var estimator = experiment.Estimators[index];
        WriteStatistics(estimator, fit, tested, row);
        if (estimator.Draws == 0)
            return;

        // The slopes nearest the estimates that differ between units as the tested ones do.
        for (var slope = 0; slope < estimator.Slopes; slope++)
            _underNull[slope] = tested[slope % tested.Length] + _wald.Mean[slope % fit.K];

        var drawn = row[estimator.Statistics..];
        var fitted = _fitted[index] ??= new Sieve(Dense.Serial, input.Plan.Spec, _draws, SieveRules.Fitted);
        fitted.Fit(input.Sample, fit.Slopes.Span(0));
        WriteStatistics(estimator, Redraw(index, fitted, input.Plan, forDraws, replication), [0], drawn);
        if (_draws.Resample == Resampling.Wild && fit.Groups > 1)
        {
            var pooled = _pooled[index] ??= new Sieve(Dense.Serial, input.Plan.Spec, _draws, SieveRules.Pooled(input.Plan.Spec));
            pooled.Fit(input.Sample, _underNull);
            _wald.Compute(Redraw(index, pooled, input.Plan, forDraws, replication), [0]);
            drawn[estimator.Slopes] = _wald.Homogeneity;
        }
    }

    private SlopeFit Redraw(int index, Sieve sieve, Plan plan, LongRunSettings forDraws, int replication)
    {
        var draw = sieve.Draw(_draws.Stream(replication));
        var lagRule = DrawPlanner.Rule(experiment.Options, experiment.Estimators[index].Planner, plan);
        var stages = _stages[index] ??= new EstimatorStages(plan.Method.Estimator(), Dense.Serial, labels);
        stages.Estimate(draw, lagRule is null ? plan : new DrawPlanner(plan, lagRule, labels).For(draw), forDraws);
        return stages.Fit;
    }

    private void WriteStatistics(SimulatedEstimator estimator, SlopeFit fit, ReadOnlySpan<double> centre, Span<double> target)
    {
        for (var slope = 0; slope < estimator.Slopes; slope++)
            target[slope] = Math.Abs(fit.Slopes[slope] - centre[slope % centre.Length]) / fit.StdError(slope);
        _wald.Compute(fit, centre);
        for (var i = 0; i < estimator.Tests.Length; i++)
        {
            var test = estimator.Tests[i];
            target[estimator.Slopes + i] = test.Restrictions is { } restrictions ? _wald.Restriction(fit, restrictions, fromZero: false)
                : test.Kind == EstimateTest.Joint ? _wald.Joint
                : _wald.Homogeneity;
        }
    }
}
