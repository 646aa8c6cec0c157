using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>Draws of a family of tests on independent random walks.</summary>
/// <param name="Spec">The family.</param>
/// <param name="Units">With one, a draw is that unit's figures. With more, it is the last panel test.</param>
/// <param name="Periods">The length of a draw.</param>
/// <param name="Seed">The key.</param>
internal sealed record IndependentNullJob(TestFamilySpec Spec, int Units, int Periods, long Seed) : ReplicationJob
{
    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this);

    private sealed class Replicator(IndependentNullJob job) : IReplicator
    {
        /// <summary>In standard deviations a period: enough for the trend to dominate, as it does in the limit.</summary>
        private const double Drift = 30;

        private readonly TestFamily _family = job.Spec.Create();
        private readonly RandomWalks _walks = new(job.Periods, job.Units * job.Spec.Variables);

        public int Width => job.Units == 1 ? _family.Width : 1;

        public void Run(int replication, Span<double> row)
        {
            var walks = _walks.Draw(new RandomStream(job.Seed, replication, StreamPurpose.NullDistribution));
            for (var j = 1; j < walks.Columns && job.Spec.Drift; j += job.Spec.Variables)
            {
                for (var t = 0; t < walks.Rows; t++)
                    walks[t, j] += Drift * t;
            }

            if (job.Units == 1)
                _family.Measure(walks, row, forPanel: true);
            else
                row[0] = _family.Whole(_family.PanelTests.Length - 1, walks, default);
        }
    }
}
