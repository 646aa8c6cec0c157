using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

internal sealed record SimulationDraws(DesignSpec Design, SimulationOptions Options) : ReplicationJob
{
    public override IReplicator CreateReplicator(Matrix panel) => new SimulationReplicator(new Experiment(Design, Options));
}

/// <summary>Draws one sample of a design and runs each estimator on it. Estimators with the same plan share their first stages.</summary>
internal sealed class SimulationReplicator : IReplicator
{
    private readonly Experiment _experiment;
    private readonly ISampleSource _source;
    private readonly EstimatorStages[] _stages, _drawStages;
    private readonly ILagSelector[] _selectors;
    private readonly WaldTests _wald = new(Dense.Serial);
    private readonly UnitMatrix? _known;
    private Sieve? _sieve;

    public SimulationReplicator(Experiment experiment)
    {
        var labels = experiment.Design.CreateLabels();
        _experiment = experiment;
        _source = experiment.Design.CreateSource(experiment.Shape.Periods, experiment.Options.Seed);
        var estimators = Array.ConvertAll(experiment.Estimators, estimator => estimator.Method.Estimator());
        _stages = Array.ConvertAll(estimators, estimator => new EstimatorStages(estimator, Dense.Serial, labels));
        _drawStages = Array.ConvertAll(estimators, estimator => new EstimatorStages(estimator, Dense.Serial, labels));
        _selectors = Array.ConvertAll(estimators, estimator => estimator.CreateLagSelector(Dense.Serial));
        _known = experiment.Estimators.Any(estimator => estimator.Variant.KnownOmega) ? VarDesign.KnownOmega(experiment.Design) : null;
    }

    public int Width => _experiment.Width;

    public void Run(int replication, Span<double> row)
    {
        var sample = _source.Draw(replication);
        (LagSearch? Search, double[][] Scores) searched = (null, []);
        FitInput prepared = default;
        var preparer = 0;
        for (var a = 0; a < _stages.Length; a++)
        {
            var estimator = _experiment.Estimators[a];
            var fit = _stages[a].Fit;
            if (estimator.Planner.Search is { } search && search != searched.Search)
                searched = (search, _selectors[a].ScoreEach(search, sample));
            var plan = estimator.Planner.Search is null ? estimator.Planner.Shortest : estimator.Planner.Choose(searched.Scores);
            if (a == 0 || !plan.HasFirstStepOf(prepared.Plan))
            {
                prepared = _stages[a].Prepare(sample, plan, plan.LongRun);
                preparer = a;
            }

            fit.Estimate(prepared with { Plan = plan, Omega = (estimator.Variant.KnownOmega ? _known : null) ?? prepared.Omega });
            var drawn = estimator.Method.IsPooled() ? null : _source.Slopes;
            var truth = drawn ?? estimator.Truth;
            var tested = _experiment.Options.Null is null ? truth : estimator.Tested;
            for (var slope = 0; slope < estimator.Slopes; slope++)
                row[estimator.Offset + slope] = fit.Slopes[slope] - truth[slope];
            WriteStatistics(estimator, fit, tested, row[estimator.FirstStatistic..]);
            if (!estimator.Bootstrapped)
                continue;

            _sieve ??= new Sieve(Dense.Serial, plan.Spec, new DrawSettings(_experiment.Options.Resample, new bool[sample.Shape.Slopes], 0));
            _sieve.Fit(sample, fit.Slopes.Span(0));
            var draw = _sieve.Draw(new RandomStream(_experiment.Options.Seed, replication, StreamPurpose.Bootstrap));
            fit.Estimate(_drawStages[preparer].Prepare(draw, plan, _stages[preparer].ForDraws));
            WriteStatistics(estimator, fit, [0], row[(estimator.FirstStatistic + estimator.Statistics)..]);
        }
    }

    private void WriteStatistics(SimulatedEstimator estimator, SlopeFit fit, ReadOnlySpan<double> centre, Span<double> target)
    {
        for (var slope = 0; slope < estimator.Slopes; slope++)
            target[slope] = Math.Abs(fit.Slopes[slope] - centre[slope % centre.Length]) / fit.StdError(slope);
        _wald.Compute(fit, centre);
        for (var i = 0; i < estimator.Tests.Length; i++)
        {
            target[estimator.Slopes + i] = estimator.Tests[i].Restrictions is { } restrictions ? _wald.Restriction(fit, restrictions, fromZero: false)
                : estimator.Tests[i].Name == "joint" ? _wald.Joint
                : _wald.Homogeneity;
        }
    }
}
