using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>Draws of a family's panel tests under their null, which keep the data's dependence across units.</summary>
/// <param name="Spec">The family.</param>
/// <param name="Tests">Those of its panel tests that are wanted, by their places.</param>
/// <param name="Draws">How to draw.</param>
internal sealed record PanelTestBootstrapJob(TestFamilySpec Spec, int[] Tests, DrawSettings Draws) : ReplicationJob
{
    /// <summary>Whether to give that dependence up, for the p-values that assume independent units.</summary>
    public bool Independent { get; init; }

    public override bool NeedsPanel => true;

    /// <summary>For each column of a panel, whether another has the same differences up to scale.</summary>
    public static bool[] SharedSeries(Matrix panel, int variables) => Sieve.SharedRegressors(AsIntegrated(panel, variables).OriginalRegressors());

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, panel);

    private static PanelSample AsIntegrated(Matrix panel, int variables) =>
        new(new PanelShape(panel.Columns / variables, panel.Rows, variables, 0, true, Responses: 0), panel);

    private sealed class Replicator : IReplicator
    {
        private readonly PanelTestBootstrapJob _job;
        private readonly TestFamily _family;
        private readonly Func<RandomStream, Matrix> _draw;

        public Replicator(PanelTestBootstrapJob job, Matrix panel)
        {
            _job = job;
            _family = job.Spec.Create();
            var asFirstReleased = job is { Draws.Resample: Resampling.Dates, Spec: { Kind: FamilyKind.UnitRoot or FamilyKind.Cointegration, Patterns: null } };
            _draw = asFirstReleased ? OwnVars(panel) : CalibratedVars(panel);
        }

        public int Width => _job.Tests.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _family.Prepare(_draw(_job.Draws.Stream(replication)));
            var statistics = _family.PanelStatistics(_job.Tests, draw, _family.MeasureAll(draw, forPanel: true));
            for (var i = 0; i < row.Length; i++)
                row[i] = statistics[i].Value;
        }

        private Func<RandomStream, Matrix> CalibratedVars(Matrix panel)
        {
            var model = _family.ModelOf(panel);
            var settings = _job.Draws with { SharedRegressors = SharedSeries(model.Series, _job.Spec.Variables) };
            var world = new NullWorld(_family, model, _job.Independent, settings);
            WorldCalibration.Run(world, _job.Draws.Seed);
            return world.Draw;
        }

        /// <summary>To the sieve every variable is an integrated regressor, so no draw is stationary or cointegrated.</summary>
        private Func<RandomStream, Matrix> OwnVars(Matrix panel)
        {
            var sample = AsIntegrated(panel, _job.Spec.Variables);
            var spec = new Specification(sample.Shape, _job.Spec.Trend, ControlSet.Own, false, default);
            var sieve = new Sieve(Dense.Serial, spec, _job.Draws, SieveRules.Differences);
            sieve.Fit(sample, []);
            return stream => sieve.Draw(stream).Values;
        }
    }
}
