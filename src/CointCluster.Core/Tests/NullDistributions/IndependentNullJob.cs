using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>Draws of a family of tests on independent Gaussian series.</summary>
internal sealed record IndependentNullJob(TestFamilySpec Spec, int Periods) : ReplicationJob
{
    /// <summary>Whether a unit's figures go on to those that only panel tests use.</summary>
    public bool ForPanel { get; init; }

    /// <summary>The units in a draw. One gives that unit's figures, and more give the statistic of <see cref="WholeTest"/>.</summary>
    public int Units { get; init; } = 1;

    public int WholeTest { get; init; }

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this);

    private sealed class Replicator(IndependentNullJob job) : IReplicator
    {
        /// <summary>The drift in standard deviations a period: enough for the trend to dominate, as it does in the limit.</summary>
        private const double Drift = 30;

        private readonly TestFamily _family = job.Spec.Create();
        private readonly RandomWalks _walks = new(job.Periods, job.Units * job.Spec.Variables);
        private Scratch _series;

        public int Width => job.Units == 1 ? _family.Width : 1;

        public void Run(int replication, Span<double> row)
        {
            var series = Draw(replication);
            if (job.Units == 1)
                _family.Measure(RunOf(replication, 0).Of(_family.Prepare(series, firstUnit: replication)), replication, row, job.ForPanel);
            else
                row[0] = ((WholePanelTest)_family.PanelTests[job.WholeTest]).Of(_family.Prepare(series)).Value;
        }

        private Stretch RunOf(int replication, int unit) => job.Spec.RunOf(job.Units == 1 ? replication : unit, job.Periods);

        private Matrix Draw(int replication)
        {
            var m = job.Spec.Variables;
            var series = _series.CopyOf(_walks.Draw(new RandomStream(NullTable.Seed, replication, StreamPurpose.NullDistribution)));
            for (var j = 0; j < _family.StationaryUnderNull; j++)
                _walks.Steps.EveryNthColumn(j, m).CopyTo(series.EveryNthColumn(j, m));

            // The first regressor drifts; for a rank, that is one of the common trends.
            var drifting = Math.Max(1, _family.StationaryUnderNull);
            for (var j = drifting; j < series.Columns && job.Spec.Drift; j += m)
            {
                for (var t = 0; t < series.Rows; t++)
                    series[t, j] += Drift * t;
            }

            // A unit that enters late takes the first periods of its draw, so that it too starts from zero.
            for (var j = 0; j < series.Columns && job.Spec.IsUnbalanced; j++)
            {
                var run = RunOf(replication, j / m);
                series.Block(0, j, run.Length, 1).CopyTo(run.Of(series.Column(j)));
                Coverage.FillGaps(series.Column(j), [run], double.NaN);
            }

            return series;
        }
    }
}
