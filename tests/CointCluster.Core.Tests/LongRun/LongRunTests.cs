using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests.Estimators;
using CointCluster.Data;
using CsCheck;
using static CointCluster.Core.Tests.Matrices;

namespace CointCluster.Core.Tests.LongRun;

public class LongRunTests
{
    /// <summary>From kernHAC and bwAndrews of R's sandwich 3.0-2, on the standardized residuals of y ~ x in panel3.csv.</summary>
    [Theory]
    [InlineData(Kernel.Bartlett, 0, 2.54297252989928, 0.941028382910555, 6.3185726763483)]
    [InlineData(Kernel.Bartlett, 2, 5.18325831308248, 2.23527202642286, 6.3185726763483)]
    [InlineData(Kernel.Parzen, 0, 2.16362243340758, 0.813576516317855, 12.6212743508814)]
    [InlineData(Kernel.QuadraticSpectral, 0, 3.03137292875426, 1.18214855775828, 6.2698530169461)]
    [InlineData(Kernel.QuadraticSpectral, 2, 5.39813479914093, 2.32113690056015, 6.2698530169461)]
    [InlineData(Kernel.TukeyHanning, 0, 2.60097384841537, 0.990839810987845, 8.28108111201217)]
    public void Kernels_and_prewhitening_match_R_sandwich(Kernel kernel, int prewhiten, double first, double across, double bandwidth)
    {
        var panel = PanelFile.Read(Repository.Panel3, "y ~ x");
        var errors = Peer.Build.DenseOfColumnVectors(panel.Units.Select(unit => Textbook.Residuals(
            Peer.Build.DenseOfColumnArrays([.. Enumerable.Repeat(1.0, 60)], panel.Series(unit, "x")),
            Peer.Build.DenseOfColumnArrays(panel.Series(unit, "y"))).Column(0).Normalize(2) * Math.Sqrt(60)));
        var omega = Estimate(errors, new LongRunSettings(LongRunMethod.Kernel, null, null, kernel, 4.5, prewhiten));
        Expect.Near(first, omega[0, 0], 1e-11);
        Expect.Near(across, omega[2, 1], 1e-11);

        // R's plug-in fits an intercept, and ours does not.
        Expect.Near(bandwidth, kernel.PlugInBandwidth(Dense.Serial, errors.Ours()), 2e-3);
    }

    [Fact]
    public void Long_series_are_smoothed_by_Fourier_transform_to_the_same_sum()
    {
        const int Rows = 2_500;
        var u = Random(Rows, 2, 1);
        var expected = u.TransposeThisAndMultiply(Peer.Build.Dense(Rows, Rows, (s, t) => Kernel.QuadraticSpectral.Weight(Math.Abs(s - t) / 40.0)) * u) / Rows;
        Same(expected, Estimate(u, new LongRunSettings(LongRunMethod.Kernel, null, null, Kernel.QuadraticSpectral, 40, 0)), 1e-11);
    }

    [Fact]
    public void A_first_order_filter_has_its_singular_values_capped()
    {
        var shocks = Random(400, 3, 2);
        var u = (Peer.Build.Dense(400, 400, (t, s) => s <= t ? Math.Pow(0.995, t - s) : 0) * shocks.SubMatrix(0, 400, 0, 2))
            .Append(shocks.SubMatrix(0, 400, 2, 1)).NormalizeColumns(2) * 20;
        Peer past = u.SubMatrix(0, 399, 0, 3), now = u.SubMatrix(1, 399, 0, 3);
        var svd = past.QR().Solve(now).Transpose().Svd();
        Assert.InRange(svd.S[1], 0.96, 2);
        var phi = svd.U * svd.W.Map(value => Math.Min(value, 0.95)) * svd.VT;
        Peer e = now - (past * phi.Transpose()), gain = (Peer.Build.DenseIdentity(3) - phi).Inverse();
        Same(
            gain * e.TransposeThisAndMultiply(e) * gain.Transpose() / 400,
            Estimate(u, new LongRunSettings(LongRunMethod.Kernel, null, null, Kernel.Bartlett, 1, 1)),
            1e-10);
    }

    [Fact]
    public void Newton_steps_end_where_plain_iterated_SUR_ends()
    {
        // Bootstrap draws of 17 persistent, highly correlated errors are the hard case.
        var panel = PanelFile.Read(Repository.Parity, "ls ~ ld");
        var plan = new Planner(panel.Sample.Shape, panel.Labels, new EstimationOptions { Leads = 1, Lags = 1 }, Method.Dsur, () => []).Shortest;
        var sieve = new Sieve(Dense.Serial, plan.Spec, new DrawSettings(1, Resampling.Dates), SieveRules.Fitted);
        sieve.Fit(panel.Sample, [1]);
        Gen.Int[0, 1_000_000].ForAll(40, draw =>
        {
            var firstStep = new PanelFirstStep(new LeadLagRegression(Dense.Serial), Dense.Serial, panel.Labels);
            var errors = firstStep.Run(sieve.Draw(new RandomStream(1, draw, StreamPurpose.Bootstrap)), plan).Errors.ToPeer();
            Same(IteratedSur(errors), Estimate(errors, plan.LongRun), 1e-7);
        });
    }

    private static Peer Estimate(Peer errors, LongRunSettings settings) =>
        new LongRunEstimator(Dense.Serial, new Labels(new string[errors.ColumnCount], ["y"], ["x"], []))
            .Estimate(errors.Ours(), settings)
            .ToPeer(errors.ColumnCount);

    private static int Order(Peer u, int unit)
    {
        var longest = (int)Math.Cbrt(u.RowCount);
        var now = u.SubMatrix(longest, u.RowCount - longest, unit, 1);
        return Enumerable.Range(1, longest).LastOrDefault(order =>
        {
            var z = Peer.Build.Dense(now.RowCount, order, (t, lag) => u[longest + t - lag - 1, unit]);
            var variance = Math.Pow(Textbook.Residuals(z, now).FrobeniusNorm(), 2) / (now.RowCount - order);
            return Math.Abs(z.QR().Solve(now)[order - 1, 0]) >= 1.96 * Math.Sqrt(variance * z.TransposeThisAndMultiply(z).Inverse()[order - 1, order - 1]);
        });
    }

    private static Peer IteratedSur(Peer u)
    {
        var lags = (from unit in Enumerable.Range(0, u.ColumnCount) from lag in Enumerable.Range(1, Order(u, unit)) select (Unit: unit, Lag: lag)).ToList();
        var longest = lags.Max(l => l.Lag);
        var now = u.SubMatrix(longest, u.RowCount - longest, 0, u.ColumnCount);
        var z = Peer.Build.Dense(now.RowCount, lags.Count, (t, a) => u[longest + t - lags[a].Lag, lags[a].Unit]);
        var owner = Peer.Build.Dense(lags.Count, u.ColumnCount, (a, i) => lags[a].Unit == i ? 1 : 0);
        Peer zz = z.TransposeThisAndMultiply(z), zy = z.TransposeThisAndMultiply(now), w = Peer.Build.DenseIdentity(u.ColumnCount), phi = owner * 9;
        for (var change = 1.0; change > 1e-12;)
        {
            var weight = owner * w.Inverse();
            var solved = (weight * owner.Transpose()).PointwiseMultiply(zz).Solve(weight.PointwiseMultiply(zy).RowSums());
            var next = Peer.Build.DiagonalOfDiagonalVector(solved) * owner;
            (change, phi) = ((next - phi).Enumerate().Max(Math.Abs), next);
            w = (now - (z * phi)).TransposeThisAndMultiply(now - (z * phi)) / now.RowCount;
        }

        var gain = Peer.Build.DiagonalOfDiagonalVector(phi.ColumnSums().Map(sum => 1 / (1 - Math.Min(sum, 0.97))));
        return gain * w * gain;
    }
}
