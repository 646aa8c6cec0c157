using CointCluster.Core.Inference;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>Draws of a battery under its null.</summary>
/// <param name="Spec">The battery.</param>
/// <param name="Units">With one, a draw is that unit's figures. With more, it is the last panel test; in a bootstrap, all of them.</param>
/// <param name="Periods">The length of a draw.</param>
/// <param name="Seed">The key.</param>
/// <param name="Shared">For a bootstrap: which series some other unit has too. Null for independent random walks.</param>
internal sealed record BatteryJob(BatterySpec Spec, int Units, int Periods, long Seed, bool[]? Shared = null) : ReplicationJob
{
    public override bool NeedsPanel => Shared is not null;

    /// <summary>To the sieve, every variable is an integrated regressor, so no draw is stationary or cointegrated.</summary>
    public PanelShape Shape => new(Units, Periods, Spec.Variables, 0, true, Responses: 0);

    public override IReplicator CreateReplicator(Matrix panel) => Shared is null ? new Independent(this) : new Bootstrap(this, Shared, panel);

    private sealed class Independent(BatteryJob job) : IReplicator
    {
        /// <summary>In standard deviations a period: enough for the trend to dominate, as it does in the limit.</summary>
        private const double Drift = 30;

        private readonly Battery _battery = job.Spec.Create();
        private readonly RandomWalks _walks = new(job.Periods, job.Units * job.Spec.Variables);

        public int Width => job.Units == 1 ? _battery.Width : 1;

        public void Run(int replication, Span<double> row)
        {
            var walks = _walks.Draw(new RandomStream(job.Seed, replication, StreamPurpose.NullDistribution));
            for (var j = 1; j < walks.Columns && job.Spec.Drift; j += job.Spec.Variables)
            {
                for (var t = 0; t < walks.Rows; t++)
                    walks[t, j] += Drift * t;
            }

            if (job.Units == 1)
                _battery.Measure(walks, row, forPanel: true);
            else
                row[0] = _battery.Whole(_battery.PanelTests.Length - 1, walks, default);
        }
    }

    private sealed class Bootstrap : IReplicator
    {
        private readonly Battery _battery;
        private readonly Sieve _sieve;
        private readonly long _seed;

        public Bootstrap(BatteryJob job, bool[] shared, Matrix panel)
        {
            (_battery, _seed) = (job.Spec.Create(), job.Seed);
            _sieve = new Sieve(Dense.Serial, new Specification(job.Shape, job.Spec.Trend, ControlSet.Own, false, default), shared);
            _sieve.Fit(new PanelSample(job.Shape, panel), []);
        }

        public int Width => _battery.PanelTests.Length;

        public void Run(int replication, Span<double> row)
        {
            var draw = _sieve.Draw(new RandomStream(_seed, replication, StreamPurpose.Bootstrap)).Values;
            _battery.PanelStatistics(draw, _battery.MeasureAll(draw, _ => "a draw", forPanel: true), row);
        }
    }
}
