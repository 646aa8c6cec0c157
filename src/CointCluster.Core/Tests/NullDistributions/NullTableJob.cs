using CointCluster.Core.Replication;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Tests;

/// <summary>Draws independent Gaussian random walks, and computes the tabulated statistics with no lags.</summary>
internal sealed record NullTableJob(NullCase[] Cases, int Rows, long Seed) : ReplicationJob
{
    /// <summary>Each case's draws at one length. Every length has a seed of its own.</summary>
    public static Dictionary<NullCase, double[]> Simulate(NullCase[] cases, int rows, int draws, int? threads, RunContext context)
    {
        var all = DrawList.Run(new NullTableJob(cases, rows, NullTable.Seed + rows), draws, threads, context);
        return cases.Index().ToDictionary(test => test.Item, test => all.RowRange(test.Index, 1).T.Span(0).ToArray());
    }

    public override IReplicator CreateReplicator(Matrix panel) => new Replicator(this);

    private sealed class Replicator(NullTableJob job) : IReplicator
    {
        private readonly RandomWalks _walks = new(job.Rows + 1, job.Cases.Max(test => test.Series));
        private readonly SeriesTests _series = new();
        private readonly SymmetricEigen _eigen = new(Dense.Serial);
        private readonly (NullCase Test, int Cell)[][] _groups =
            [.. job.Cases.Select((test, cell) => (Test: test, Cell: cell))
                .GroupBy(entry => (entry.Test.IsRank, entry.Test.Trend, entry.Test.Drift))
                .Select(group => group.ToArray())];

        public int Width => job.Cases.Length;

        public void Run(int replication, Span<double> row)
        {
            var walks = _walks.Draw(new RandomStream(job.Seed, replication, StreamPurpose.NullDistribution));
            foreach (var group in _groups)
            {
                var needed = walks.ColumnRange(0, group.Max(entry => entry.Test.Series));
                if (group[0].Test.IsRank)
                    Rank(group, needed, row);
                else
                    Residual(group, needed, row);
            }
        }

        /// <summary>One basis serves every number of series, since each set of regressors holds the one before.</summary>
        private void Residual((NullCase Test, int Cell)[] group, Matrix walks, Span<double> row)
        {
            var trend = group[0].Test.Trend;
            var y = walks.Column(0);
            var basis = new LeastSquares(Join(TrendColumns(walks.Rows, trend.Terms()), walks.ColumnRange(1, walks.Columns - 1))).Basis;
            var shares = basis.Cross(y);
            (int Series, DickeyFuller Fit) last = default;
            foreach (var (test, cell) in group)
            {
                var columns = trend.Terms() + test.Series - 1;
                if (test.Series != last.Series)
                {
                    last = (test.Series, test.Series == 1
                        ? _series.Adf(y, trend, 0)
                        : _series.Adf(y - (basis.ColumnRange(0, columns) * shares.RowRange(0, columns)), Trend.None, 0));
                }

                row[cell] = test.Statistic switch
                {
                    Tabulated.Tau => last.Fit.T,
                    Tabulated.Rho => job.Rows * last.Fit.Slope,
                    Tabulated.F => last.Fit.F,
                    _ => _series.Kpss(_walks.Steps.Block(1, 0, job.Rows, 1), trend, 0),
                };
            }
        }

        private void Rank((NullCase Test, int Cell)[] group, Matrix walks, Span<double> row)
        {
            var first = group[0].Test;
            var n = job.Rows;
            var terms = TrendColumns(n, first.Trend.Terms());
            var restricted = first.Trend is Trend.RestrictedConstant or Trend.RestrictedTrend ? 1 : 0;
            var levels = Join(terms, walks.RowRange(0, n));

            // A drifting series is in the limit a trend.
            if (first.Drift)
                TrendColumns(n, 2).Column(1).CopyTo(levels.Column(terms.Columns));
            var free = terms.Columns - restricted;
            var cosines = new LeastSquares(levels).Basis.ColumnRange(free, walks.Columns + restricted)
                .Cross(new LeastSquares(Join(terms.ColumnRange(0, free), _walks.Steps.Block(1, 0, n, walks.Columns))).Basis.ColumnRange(free, walks.Columns));
            var decomposed = 0;
            foreach (var (test, cell) in group)
            {
                if (test.Series != decomposed && cosines.Block(0, 0, test.Series + restricted, decomposed = test.Series) is var block)
                    _eigen.Decompose(block.Cross(block));
                row[cell] = 0;
                for (var rank = 0; rank < (test.Statistic == Tabulated.Trace ? test.Series : 1); rank++)
                    row[cell] -= n * Math.Log(1 - _eigen[rank]);
            }
        }
    }
}
