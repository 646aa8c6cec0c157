using CointCluster.Core.Estimators;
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
        private readonly Sieve _sieve;
        private readonly DrawPlanner _planner;
        private readonly EstimatorStages _stages;
        private readonly FitStatistics _statistics;
        private readonly MeanSlopes _means;

        public Replicator(WaldBootstrapJob job, PanelSample sample)
        {
            var dense = Dense.Serial;
            _job = job;
            _sieve = new Sieve(dense, job.Plan.Spec, job.Draws, SieveRules.Fitted);
            _sieve.Fit(sample, job.Slopes);
            _planner = new DrawPlanner(job.Plan, job.LagRule, job.Labels);
            _stages = new EstimatorStages(job.Plan.Method.Estimator(), dense, job.Labels);
            _statistics = new FitStatistics(dense, job.Plan, job.Restrictions);
            _means = new MeanSlopes(job.Plan);
        }

        public int Width => _statistics.Statistics.Length + _means.Moments.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _sieve.Draw(_job.Draws.Stream(replication));
            var input = _stages.Estimate(draw, _planner.For(draw), _job.Plan.LongRun);
            _statistics.Collect(input, _stages.Fit, hypothesis: null);
            _means.Collect(_stages.Fit);
            _statistics.Statistics.CopyTo(row);
            _means.Moments.CopyTo(row[_statistics.Statistics.Length..]);
        }
    }
}
