using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>Draws of the <see cref="SupWald"/> statistics in a stable relation, and then of the <see cref="CommonTrendTest"/>.</summary>
/// <remarks>Its panel is from <see cref="OneStepModel.ErrorsOf"/>.</remarks>
internal sealed record StabilityJob(PanelShape Shape, OneStepModel Model, long Seed) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, panel);

    private sealed class Replicator(StabilityJob job, Matrix panel) : IReplicator
    {
        private readonly StableWorld _world = new(new PanelSample(job.Shape, panel), job.Model, horizon: 0);
        private readonly SupWald _test = new(job.Model);
        private readonly CommonTrendTest _trend = new(job.Model);

        public int Width => SupWald.Names.Length + 1;

        public void Run(int replication, Span<double> row)
        {
            var draw = _world.Draw(new RandomStream(job.Seed, replication, StreamPurpose.Bootstrap));
            foreach (var (i, found) in _test.Measure(draw).Index())
                row[i] = found.Statistic;
            row[^1] = _trend.Measure(draw).Statistic;
        }
    }
}
