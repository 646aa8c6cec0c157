using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>A null for one regressor's pooled slope, and each unit's slopes in its world.</summary>
internal sealed record PooledNull(int Regressor, double[] Slopes);

/// <summary>Draws of the absolute pooled score, for each of several nulls in a world that is fitted to y - x b at that null.</summary>
/// <remarks>Residuals at estimated slopes look less persistent than the errors are. Those at the null do not, and may have a unit root.</remarks>
internal sealed record PooledScoreJob(Labels Labels, ErrorCorrectionPlan Model, Method Method, PooledNull[] Nulls, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, new PanelSample(Model.Plan.Spec.Shape, panel));

    private sealed class Replicator : IReplicator
    {
        private readonly PooledScoreJob _job;
        private readonly Sieve[] _worlds;
        private readonly ErrorCorrectionStep _step;
        private readonly PooledScore _score;
        private readonly double[] _trueSlopes;

        public Replicator(PooledScoreJob job, PanelSample sample)
        {
            _job = job;
            _worlds = Array.ConvertAll(job.Nulls, hypothesis =>
            {
                var world = new Sieve(Dense.Serial, job.Model.Plan.Spec, job.Draws, SieveRules.AtNull);
                world.Fit(sample, hypothesis.Slopes);
                return world;
            });
            _step = new ErrorCorrectionStep(Dense.Serial, job.Labels);
            _score = new PooledScore(Dense.Serial, job.Labels, job.Method.Estimator());
            _trueSlopes = new double[sample.Shape.Regressors];
        }

        public int Width => _worlds.Length;

        public void Run(int replication, Span<double> row)
        {
            for (var i = 0; i < _worlds.Length; i++)
            {
                var draw = _worlds[i].Draw(_job.Draws.Stream(replication));
                row[i] = Math.Abs(_score.Statistic(_step.Prepare(draw, _job.Model), _trueSlopes, _job.Nulls[i].Regressor));
            }
        }
    }
}
