using System.Globalization;
using CointCluster.Core.Estimators;
using CointCluster.Core.Simulation;
using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Simulation;

/// <summary>The table in docs/simulations.md, which COINTCLUSTER_WORLD_SAMPLES=1000 prints in full.</summary>
[Trait("Speed", "Slow")]
public class MethodWorldTests(ITestOutputHelper output)
{
    private static readonly int Samples = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_WORLD_SAMPLES") ?? "120", CultureInfo.InvariantCulture);

    private static readonly bool InFull = Samples >= 1_000;

    /// <summary>A short run may miss a bound by two and a half standard errors.</summary>
    private static readonly double Slack = InFull ? 0 : 2.5 * Math.Sqrt(0.05 * 0.95 / Samples);

    private static readonly Method[] Methods =
    [
        Method.Dsur, Method.RestrictedDsur, Method.Dols, Method.PanelDols, Method.FmOls, Method.PanelFmOls,
        .. Enum.GetValues<Method>().Where(method => method >= Method.PooledMeanGroup),
    ];

    public static TheoryData<string> Worlds => InFull ? [.. FactorWorlds.Names] : ["plain"];

    [Theory]
    [MemberData(nameof(Worlds))]
    public void Restricted_Dsur_is_the_most_precise_in_the_plain_world(string world)
    {
        var samples = InFull ? Samples : Samples / 3;
        var cells = Methods.ToDictionary(method => method.Name(), method => Measure(world, method, commonTrends: false, samples));
        cells["dsur --common-trends"] = Measure(world, Method.Dsur, commonTrends: true, samples);
        output.WriteLine($"{world}: {string.Join(", ", cells.Select(cell => $"{cell.Key} {1000 * cell.Value.RootMse:F0} ({100 * cell.Value.Size:F0})"))}");
        if (world == "plain")
            Assert.Equal("rdsur", cells.MinBy(cell => cell.Value.RootMse).Key);
    }

    [Fact]
    public void The_means_over_units_take_a_global_trend_out()
    {
        var dsur = Measure("global-trend", Method.Dsur, commonTrends: false, Samples);
        var withMeans = Measure("global-trend", Method.Dsur, commonTrends: true, Samples);
        var cce = Measure("global-trend", Method.CceMeanGroup, commonTrends: false, Samples);
        output.WriteLine($"dsur {dsur}, with common trends {withMeans}, ccemg {cce}");
        Assert.InRange(withMeans.Size, 0, 0.09 + Slack);
        Assert.InRange(cce.Size, 0, 0.09 + Slack);
        Assert.InRange(withMeans.RootMse / dsur.RootMse, 0, 0.65 + (2 * Slack));
    }

    [Fact]
    public void Johansens_bootstrap_keeps_its_size()
    {
        var options = new SimulationOptions { Periods = 60, Replications = Samples, Estimators = ["johansen"], BootstrapSize = true };
        var test = SimulationDesign.FactorPanel(4, "plain", 1).Simulate(options).Tests.Single(test => test.Name == "t");
        output.WriteLine($"{100 * test.BootstrapSize?.Value:F1}% against {100 * test.Size.Value:F1}% asymptotically");
        Assert.InRange(test.BootstrapSize!.Value.Value, 0.03 - Slack, 0.08 + Slack);
    }

    /// <summary>Of the pooled slope or the mean of the units', under the test that an estimate would lead with.</summary>
    private static (double RootMse, double Size) Measure(string world, Method method, bool commonTrends, int samples)
    {
        var (units, periods) = FactorWorlds.Named(world).UsualSize();
        var robust = method.IsPooled() && method.Estimator() is DolsFamily;
        var result = SimulationDesign.FactorPanel(units, world, 1).Simulate(new SimulationOptions
        {
            Periods = periods,
            Replications = samples,
            Estimators = [method.Name()],
            CommonTrends = commonTrends,
            Inference = robust ? InferenceMethod.Robust : InferenceMethod.Wald,
            Bootstrap = 39,
        });

        // Where nothing reverts, the pooled mean group's likelihood may have no maximum.
        Assert.InRange(result.Failed, 0, world == "spurious" ? Samples / 100 : 0);
        var error = result.Estimates.Single(estimate => estimate.Term is "beta" or "mean");
        var test = result.Tests.Single(test => test.Name == (robust ? "robust-t" : method.IsPooled() ? "t" : "mean-t"));
        return (Math.Sqrt(error.Mse.Value), test.BootstrapSize!.Value.Value);
    }
}
