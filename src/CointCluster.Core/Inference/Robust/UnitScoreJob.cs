using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Draws of every unit's robust statistic at its true slopes, in the world of the unrestricted fit.</summary>
internal sealed record UnitScoreJob(Labels Labels, ErrorCorrectionPlan Model, bool Gls, double[] Slopes, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, new PanelSample(Model.Plan.Spec.Shape, panel));

    private sealed class Replicator : IReplicator
    {
        private readonly UnitScoreJob _job;
        private readonly Sieve _sieve;
        private readonly ErrorCorrectionStep _step;

        public Replicator(UnitScoreJob job, PanelSample sample)
        {
            _job = job;
            _sieve = new Sieve(Dense.Serial, job.Model.Plan.Spec, job.Draws, SieveRules.Unbiased(job.Model.Plan.Spec));
            _sieve.Fit(sample, job.Slopes);
            _step = new ErrorCorrectionStep(Dense.Serial, job.Labels);
        }

        public int Width => _job.Slopes.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _sieve.Draw(_job.Draws.Stream(replication));
            var fit = _step.Solve(_step.Prepare(draw, _job.Model), _job.Gls);
            for (var slope = 0; slope < Width; slope++)
                row[slope] = SlopeRatio.Of(fit, slope).Statistic(0);
        }
    }
}
