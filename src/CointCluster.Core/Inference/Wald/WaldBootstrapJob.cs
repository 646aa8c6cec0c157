using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>Draws samples from the world of the fitted model, and estimates each as the original was estimated.</summary>
/// <remarks>A row holds the <see cref="FitStatistics"/>, and then any moments of the <see cref="MeanSlopes"/>.</remarks>
internal sealed record WaldBootstrapJob(
    Labels Labels, Plan Plan, EstimationOptions? LagRule, double[] Slopes, Restriction[] Restrictions, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, new PanelSample(Plan.Spec.Shape, panel));

    private sealed class Replicator : IReplicator
    {
        private readonly WaldBootstrapJob _job;
        private readonly SlopeWorld _world;
        private readonly DrawPlanner _planner;
        private readonly FitStatistics _statistics;
        private readonly MeanSlopes _means;

        public Replicator(WaldBootstrapJob job, PanelSample sample)
        {
            _job = job;
            _world = new SlopeWorld(job.Plan, job.Labels, job.Draws, SieveRules.Fitted).Fit(sample, job.Slopes);
            _planner = new DrawPlanner(job.Plan, job.LagRule, job.Labels);
            _statistics = new FitStatistics(Dense.Serial, job.Plan, job.Restrictions);
            _means = new MeanSlopes(job.Plan);
        }

        public int Width => _statistics.Statistics.Length + _means.Moments.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _world.Draw(replication);
            var input = _world.Estimate(draw, _planner.For(draw), _job.Plan.LongRun);
            _statistics.Collect(input, _world.Refit, hypothesis: null);
            _means.Collect(_world.Refit);
            _statistics.Statistics.CopyTo(row);
            _means.Moments.CopyTo(row[_statistics.Statistics.Length..]);
        }
    }
}
