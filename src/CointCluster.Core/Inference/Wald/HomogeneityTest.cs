using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>The Wald test that all units have the same slopes.</summary>
/// <param name="Statistic">Its value.</param>
/// <param name="Df">The chi-square's.</param>
/// <param name="Draws">Null without draws.</param>
/// <param name="Index">Its place in those.</param>
internal sealed record HomogeneityTest(double Statistic, int Df, BootstrapTally? Draws, int Index)
{
    public double? BootstrapPValue => Draws?.PValue(Index);

    public double PValue => Tails.ChiSquare(Statistic, Df);

    /// <summary>With draws whose world is fitted at the pooled slopes, so that the null holds in it.</summary>
    /// <param name="sample">The fitted sample.</param>
    /// <param name="unitFit">Its slopes for each unit.</param>
    /// <param name="resampler">Null for no draws.</param>
    public static HomogeneityTest Run(FittedSample sample, SlopeFit unitFit, Resampler? resampler)
    {
        var wald = new WaldTests(sample.Dense);
        wald.Compute(unitFit, [0]);
        var pooled = wald.Mean.Span(0).ToArray();
        var draws = resampler?.Run(new HomogeneityJob(sample.Labels, sample.Plan, sample.LagRule, pooled, resampler.Settings), [wald.Homogeneity]);
        return new HomogeneityTest(wald.Homogeneity, unitFit.Slopes.Rows - unitFit.K, draws, 0);
    }
}

internal sealed record HomogeneityJob(Labels Labels, Plan Plan, EstimationOptions? LagRule, double[] PooledSlopes, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, new PanelSample(Plan.Spec.Shape, panel));

    private sealed class Replicator : IReplicator
    {
        private readonly HomogeneityJob _job;
        private readonly SlopeWorld _world;
        private readonly DrawPlanner _planner;
        private readonly WaldTests _wald = new(Dense.Serial);

        public Replicator(HomogeneityJob job, PanelSample sample)
        {
            _job = job;
            _world = new SlopeWorld(job.Plan, job.Labels, job.Draws, SieveRules.Pooled(job.Plan.Spec), unitFit: true).Fit(sample, job.PooledSlopes);
            _planner = new DrawPlanner(job.Plan, job.LagRule, job.Labels);
        }

        public int Width => 1;

        public void Run(int replication, Span<double> row)
        {
            var draw = _world.Draw(replication);
            _world.Estimate(draw, _planner.For(draw), _job.Plan.LongRun);
            _wald.Compute(_world.Refit, [0]);
            row[0] = _wald.Homogeneity;
        }
    }
}
