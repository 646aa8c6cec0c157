using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

internal sealed record SimulationDraws(DesignSpec Design, SimulationOptions Options) : ReplicationJob
{
    public override IReplicator CreateReplicator(Matrix panel) => new SimulationReplicator(new Experiment(new SimulationJob(Design, Options)));
}

/// <summary>Draws one sample of a design and runs each estimator on it. Estimators with the same plan share their first stages.</summary>
internal sealed class SimulationReplicator : IReplicator
{
    private readonly Experiment _experiment;
    private readonly ISampleSource _source;
    private readonly SlopeFit[] _fits;
    private readonly Refit _refit, _refitDraw;
    private readonly LagSelector _selector = new(Dense.Serial);
    private readonly WaldTests _wald = new(Dense.Serial);
    private readonly UnitMatrix? _known;
    private Sieve? _sieve;

    public SimulationReplicator(Experiment experiment)
    {
        var labels = experiment.Design.CreateLabels();
        _experiment = experiment;
        _source = experiment.Design.CreateSource(experiment.Shape.Periods, experiment.Options.Seed);
        _fits = Array.ConvertAll(experiment.Estimators, estimator => SlopeFit.For(estimator.Method, Dense.Serial, labels));
        (_refit, _refitDraw) = (new Refit(Dense.Serial, labels), new Refit(Dense.Serial, labels));
        _known = experiment.Estimators.Any(estimator => estimator.Variant.KnownOmega) ? VarDesign.KnownOmega(experiment.Design) : null;
    }

    public int Width => _experiment.Width;

    public void Run(int replication, Span<double> row)
    {
        var sample = _source.Draw(replication);
        (LagSearch? Search, Shifts[][] Choices) searched = (null, []);
        FitInput prepared = default;
        for (var a = 0; a < _fits.Length; a++)
        {
            var (estimator, fit) = (_experiment.Estimators[a], _fits[a]);
            if (estimator.Planner.Search is { } search && search != searched.Search)
                searched = (search, _selector.Choose(search, sample));
            var plan = estimator.Planner.Search is null ? estimator.Planner.Shortest : estimator.Planner.Choose(searched.Choices, out _);
            if (a == 0 || !plan.HasFirstStepOf(prepared.Plan))
                prepared = _refit.Prepare(sample, plan, plan.LongRun);

            fit.Estimate(prepared with { Plan = plan, Omega = (estimator.Variant.KnownOmega ? _known : null) ?? prepared.Omega });
            for (var slope = 0; slope < estimator.Slopes; slope++)
                row[estimator.Offset + slope] = fit.Slopes[slope] - estimator.Truth[slope];
            WriteStatistics(estimator, fit, estimator.Tested, row[estimator.FirstStatistic..]);
            if (!estimator.Bootstrapped)
                continue;

            _sieve ??= new Sieve(Dense.Serial, plan.Spec, new bool[sample.Shape.Slopes]);
            _sieve.Fit(sample, fit.Slopes.Span(0));
            var draw = _sieve.Draw(new RandomStream(_experiment.Options.Seed, replication, StreamPurpose.Bootstrap));
            fit.Estimate(_refitDraw.Prepare(draw, plan, _refit.ForDraws));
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
