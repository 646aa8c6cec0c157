using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>Draws of the <see cref="SupWald"/> statistics without a break. Its panel is from <see cref="OneStepModel.ErrorsOf"/>.</summary>
internal sealed record SupWaldJob(PanelShape Shape, OneStepModel Model, long Seed) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, panel);

    private sealed class Replicator(SupWaldJob job, Matrix panel) : IReplicator
    {
        private readonly StableWorld _world = new(new PanelSample(job.Shape, panel), job.Model, horizon: 0);
        private readonly SupWald _test = new(job.Model);

        public int Width => SupWald.Names.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _world.Draw(new RandomStream(job.Seed, replication, StreamPurpose.Bootstrap));
            foreach (var (i, found) in _test.Measure(draw).Index())
                row[i] = found.Statistic;
        }
    }
}
