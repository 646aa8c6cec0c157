using CointCluster.Core.LongRun;
using CointCluster.Core.Numerics;
using static CointCluster.Core.Tests.Matrices;

namespace CointCluster.Core.Tests.LongRun;

public class UnbalancedCovarianceTests
{
    private static readonly LongRunSettings White = default(LongRunSettings) with { Method = LongRunMethod.ArSur, ArOrder = 0 };

    [Fact]
    public void With_nested_spans_the_correlation_is_that_of_Andersons_estimator()
    {
        var errors = Random(60, 2, 1) * Peer.Build.DenseOfArray(new[,] { { 1, 0.8 }, { 0, 0.6 } });
        var omega = Estimate(errors, (t, unit) => unit == 0 || t >= 25, White);

        Peer first = errors.SubMatrix(25, 35, 0, 1), second = errors.SubMatrix(25, 35, 1, 1);
        var slope = first.Solve(second)[0, 0];
        var explained = slope * slope * errors.Column(0).PointwisePower(2).Average();
        var left = (second - (slope * first)).Column(0).PointwisePower(2).Average();
        Expect.Near(Math.Sqrt(explained / (explained + left)), omega[0, 1] / Math.Sqrt(omega[0, 0] * omega[1, 1]), 1e-12);
        Expect.Near(second.Column(0).PointwisePower(2).Average(), omega[1, 1], 1e-12);
    }

    [Theory]
    [InlineData(LongRunMethod.Factor, false)]
    [InlineData(LongRunMethod.Factor, true)]
    [InlineData(LongRunMethod.ArSur, false)]
    public void Missing_cells_do_not_shrink_the_correlations(LongRunMethod method, bool holes)
    {
        var loadings = Random(30, 2, 2) + 0.7;
        var errors = (Random(1_500, 2, 3) * loadings.Transpose()) + Random(1_500, 30, 4);
        var chance = Random(1_500, 30, 5);
        var omega = Estimate(errors, (t, unit) => holes ? chance[t, unit] > -0.5 : t >= 375 * (unit % 3), White with { Method = method });
        Same((loadings * loadings.Transpose()) + Peer.Build.DenseIdentity(30), omega.ToPeer(30), 0.09);
        if (omega is LowRankUnitMatrix factored)
            Assert.Equal(2, factored.Loadings.Columns);
    }

    [Fact]
    public void No_lag_reaches_across_a_gap()
    {
        var errors = Random(40, 1, 6);
        var omega = Estimate(errors, (t, _) => t != 15, White with { ArOrder = 1 });

        int[] rows = [.. Enumerable.Range(1, 39).Except([15, 16])];
        var root = rows.Sum(t => errors[t, 0] * errors[t - 1, 0]) / rows.Sum(t => Math.Pow(errors[t - 1, 0], 2));
        Expect.Near(rows.Average(t => Math.Pow(errors[t, 0] - (root * errors[t - 1, 0]), 2)) / Math.Pow(1 - root, 2), omega[0, 0], 1e-12);
    }

    private static UnitMatrix Estimate(Peer errors, Func<int, int, bool> has, LongRunSettings settings)
    {
        var present = Peer.Build.Dense(errors.RowCount, errors.ColumnCount, (t, unit) => has(t, unit) ? 1 : 0);
        var labels = new Labels([.. Enumerable.Range(0, errors.ColumnCount).Select(unit => $"{unit}")], ["y"], ["x"], []);
        return new LongRunEstimator(Dense.Serial, labels).Estimate(errors.PointwiseMultiply(present).Ours(), settings, present.Ours());
    }
}
