using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>An alarm is raised when the own statistic, or the shared one times its weight, exceeds the threshold.</summary>
internal readonly record struct AlarmRule(double Threshold, double SharedWeight)
{
    /// <summary>The weight gives both statistics the same chance of a false alarm, and the threshold gives them that chance together.</summary>
    /// <param name="draws">A column for each draw of a <see cref="ThresholdJob"/>.</param>
    /// <param name="falseAlarms">The chance.</param>
    public static AlarmRule Of(Matrix draws, double falseAlarms)
    {
        static double Critical(IEnumerable<double> largest, double size) => new DrawnNull([.. largest], rightTail: true).Critical(size);
        var rows = draws.ToRows();
        var shared = Critical(rows[1], falseAlarms / 2);
        var weight = shared == 0 ? 0 : Critical(rows[0], falseAlarms / 2) / shared;
        return new AlarmRule(Critical(rows[0].Zip(rows[1], (own, common) => Math.Max(own, weight * common)), falseAlarms), weight);
    }
}

/// <summary>Draws of a calibration and a whole horizon without a break. A row is the largest of each of the <see cref="MonitorStatistics"/>.</summary>
/// <remarks>Its panel is the calibration's part of <see cref="OneStepModel.ErrorsOf"/>.</remarks>
internal sealed record ThresholdJob(PanelShape Shape, OneStepModel Model, int Horizon, long Seed) : ReplicationJob
{
    public override bool NeedsPanel => true;

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this, panel);

    private sealed class Replicator(ThresholdJob job, Matrix panel) : IReplicator
    {
        private readonly StableWorld _world = new(new PanelSample(job.Shape, panel), job.Model, job.Horizon);
        private readonly MonitorStatistics _statistics = new(job.Model, job.Shape.Periods, job.Horizon);

        public int Width => 2;

        public void Run(int replication, Span<double> row)
        {
            _statistics.Measure(_world.Draw(new RandomStream(job.Seed, replication, StreamPurpose.Bootstrap)));
            row[0] = Enumerable.Range(0, job.Horizon).Max(_statistics.Own);
            row[1] = Enumerable.Range(0, job.Horizon).Max(_statistics.Shared);
        }
    }
}
