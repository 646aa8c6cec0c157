using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>Draws of a family's panel tests under their null, which keep the data's dependence across units.</summary>
/// <param name="Spec">The tests.</param>
/// <param name="Shape">The panel's. To the sieve every variable is an integrated regressor, so no draw is stationary or cointegrated.</param>
/// <param name="Draws">How to draw.</param>
internal sealed record PanelTestBootstrapJob(TestFamilySpec Spec, PanelShape Shape, DrawSettings Draws) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, panel);

    private sealed class Replicator : IReplicator
    {
        private readonly TestFamily _family;
        private readonly Sieve _sieve;
        private readonly DrawSettings _draws;

        public Replicator(PanelTestBootstrapJob job, Matrix panel)
        {
            _family = job.Spec.Create();
            _draws = job.Draws;
            _sieve = new Sieve(Dense.Serial, new Specification(job.Shape, job.Spec.Trend, ControlSet.Own, false, default), job.Draws, SieveRules.Differences);
            _sieve.Fit(new PanelSample(job.Shape, panel), []);
        }

        public int Width => _family.PanelTests.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _sieve.Draw(_draws.Stream(replication)).Values;
            var figures = _family.MeasureAll(draw, _ => "a draw", forPanel: true);
            _family.PanelStatistics(draw, figures, row);
        }
    }
}
