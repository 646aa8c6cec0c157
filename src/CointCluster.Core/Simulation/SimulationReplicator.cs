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
    private readonly Labels _labels;
    private readonly ISampleSource _source;
    private readonly EstimatorStages[] _stages;
    private readonly ILagSelector[] _selectors;
    private readonly UnitMatrix? _known;
    private readonly OneDrawTrial _oneDraw;
    private Scratch _transformed, _periodMeans;

    public SimulationReplicator(Experiment experiment)
    {
        var estimators = Array.ConvertAll(experiment.Estimators, estimator => estimator.Method.Estimator());
        _experiment = experiment;
        _labels = experiment.Design.CreateLabels();
        _source = experiment.Design.CreateSource(experiment.Shape.Periods, experiment.Options.Seed);
        _stages = Array.ConvertAll(estimators, estimator => new EstimatorStages(estimator, Dense.Serial, _labels));
        _selectors = Array.ConvertAll(estimators, estimator => estimator.CreateLagSelector(Dense.Serial));
        _known = experiment.Estimators.Any(estimator => estimator.Variant.KnownOmega) ? VarDesign.KnownOmega(experiment.Design) : null;
        _oneDraw = new OneDrawTrial(experiment, _labels);
    }

    public int Width => _experiment.Width;

    public void Run(int replication, Span<double> row)
    {
        var sample = _source.Draw(replication);
        if (_experiment.Shape.UsedUp != UsedUp.Nothing)
        {
            sample = new PanelSample(_experiment.Shape, _transformed.CopyOf(sample.Values));
            PanelTransforms.Repeat(sample, ref _periodMeans);
        }

        (LagSearch? Search, double[][] Scores) searched = (null, []);
        FitInput prepared = default;
        LongRunSettings forDraws = default;
        for (var a = 0; a < _stages.Length; a++)
        {
            var estimator = _experiment.Estimators[a];
            if (estimator.Planner.Search is { } search && search != searched.Search)
                searched = (search, _selectors[a].ScoreEach(search, sample));
            var plan = estimator.Planner.Search is null ? estimator.Planner.Shortest : estimator.Planner.Choose(searched.Scores);
            if (a == 0 || !plan.HasFirstStepOf(prepared.Plan))
            {
                prepared = _stages[a].Prepare(sample, plan, plan.LongRun);
                forDraws = _stages[a].ForDraws;
            }

            var fit = _stages[a].Fit;
            var input = prepared with { Plan = plan, Omega = (estimator.Variant.KnownOmega ? _known : null) ?? prepared.Omega };
            fit.Estimate(input);

            var drawnSlopes = estimator.Method.IsPooled() ? null : _source.Slopes;
            var truth = drawnSlopes ?? estimator.Truth;
            for (var slope = 0; slope < estimator.Slopes; slope++)
                row[estimator.Offset + slope] = fit.Slopes[slope] - truth[slope];

            var tested = _experiment.Options.Null is null ? truth : estimator.Tested;
            var cells = row[estimator.FirstStatistic..];
            if (estimator.Draws > 1)
            {
                var lagRule = DrawPlanner.Rule(_experiment.Options, estimator.Planner, plan);
                var fitted = new FittedSample(_labels, plan with { LongRun = forDraws }, lagRule, input, fit, Dense.Serial);
                FullDrawSample.Of(_experiment, fitted, estimator.Draws, tested, replication).Verdicts(estimator.FullDrawTests).CopyTo(cells);
            }
            else
            {
                _oneDraw.Run(a, input, forDraws, fit, tested, replication, cells);
            }
        }
    }
}
