using CointCluster.Data;

namespace CointCluster.Cluster.Tests;

public class ClusterTests
{
    private static readonly Panel Parity = PanelFile.Read(Repository.Parity, "ls ~ ld");

    private static readonly SimulationDesign Design = SimulationDesign.MarkOgakiSul(3);
    private static readonly EstimationOptions Seeded = new() { Seed = 5 };
    private static readonly EstimationOptions Lasting = new() { Bootstrap = 10_000 };

    private static readonly SimulationOptions Simulation =
        new() { Periods = 50, Replications = 21_000, Estimators = ["dols", "dsur"], BootstrapSize = true, Seed = 5 };

    private static readonly Lazy<string> SeededByCore = new(() => Cluster.Json(Parity.Estimate(Seeded)));
    private static readonly Lazy<string> LastingByCore = new(() => Cluster.Json(Parity.Estimate(Lasting)));
    private static readonly Lazy<string> SimulationByCore = new(() => Cluster.Json(Design.Simulate(Simulation)));

    [Fact]
    public async Task Unit_grains_run_on_both_of_two_silos_and_give_the_result_of_Core_alone()
    {
        await using var cluster = await Cluster.Start(2);
        EstimationOptions[] models =
        [
            new() { Bootstrap = 99, Restrict = "AUS.ld = 1" },
            new() { Method = Method.RestrictedDsur, OneStep = true, Trend = Trend.Linear, Bootstrap = 19 },
            new() { Method = Method.SystemDols, Leads = 1, Lags = 1, Controls = ControlSet.All, LongRun = LongRunMethod.Factor, Bootstrap = 19 },
            new() { Method = Method.Dols, Trend = Trend.None, Kernel = Kernel.Parzen, Bootstrap = 19 },
            new() { Method = Method.Ccr, Prewhiten = 1, Drift = true, Bootstrap = 19 },
            new() { Method = Method.Johansen, Trend = Trend.RestrictedTrend, Restrict = "AUS.ld = 1", Bootstrap = 19 },
            new() { Method = Method.PooledMeanGroup, Ardl = [2, 1], Bootstrap = 19 },
            new() { Method = Method.CsArdl, Bootstrap = 39 },
            new() { CommonTrends = true, Bootstrap = 19 },
            new() { Method = Method.Hierarchical, Sweeps = 300, CommonTrends = true, Restrict = "AUS.ld = ld", Bootstrap = 19 },
            new() { Seasonal = true, TimeEffects = true, Residuals = true, Bootstrap = 19 },
        ];
        foreach (var options in models)
            Assert.Equal(Cluster.Json(Parity.Estimate(options)), Cluster.Json(await cluster.Client.EstimateAsync(Parity, options)));

        Assert.Equal(17 * models.Length, cluster.Spans("unit first step").Count);
        Assert.Equal(2, cluster.SilosOf("unit first step").Count);

        var twin = SimulationDesign.Like(Parity, Twin.Echo);
        var few = new SimulationOptions { Periods = Parity.Periods.Count, Replications = 4, Estimators = ["hierarchical", "mg"], Sweeps = 100 };
        Assert.Equal(Cluster.Json(twin.Simulate(few)), Cluster.Json(await cluster.Client.SimulateAsync(twin, few)));
        await cluster.UntilNoGrainIsLeft();
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public async Task Tests_on_two_silos_give_the_result_of_Core_alone()
    {
        await using var cluster = await Cluster.Start(2);
        var panel = PanelFile.Read(Repository.Parity, "ls ~ ld", new DataOptions { Units = ["AUS", "CAN", "GBR", "JAP"], From = "1990" });
        foreach (var kind in Enum.GetValues<TestKind>())
        {
            var options = new TestOptions(kind) { Seasonal = true, TimeEffects = true, Bootstrap = 99 };
            Assert.Equal(Cluster.Json(panel.Test(options)), Cluster.Json(await cluster.Client.TestAsync(panel, options)));
        }

        Assert.Equal(2, cluster.SilosOf("chunk").Count);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [Trait("Speed", "Slow")]
    public async Task One_seed_gives_the_same_bytes_on_any_number_of_silos_and_threads(short silos, int threads)
    {
        await using var cluster = await Cluster.Start(silos);
        Assert.Equal(SeededByCore.Value, Cluster.Json(await cluster.Client.EstimateAsync(Parity, Seeded with { Threads = threads })));
        Assert.Equal(SimulationByCore.Value, Cluster.Json(await cluster.Client.SimulateAsync(Design, Simulation with { Threads = threads })));
        Assert.Equal(silos, cluster.SilosOf("chunk").Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Speed", "Slow")]
    public async Task Killing_a_silo_mid_run_changes_no_byte(bool killCoordinator)
    {
        await using var cluster = await Cluster.Start(3);
        var run = cluster.Client.EstimateAsync(Parity, Lasting with { Threads = 1 });
        await Cluster.Until(() => Task.FromResult(cluster.SilosOf("chunk").Count == 3 && cluster.Spans("chunk").Count > 9));
        var coordinator = Assert.Single(cluster.SilosOf("estimate"));
        Assert.False(run.IsCompleted);
        await cluster.Kill(silo => silo == coordinator == killCoordinator);

        var result = await run.WaitAsync(TimeSpan.FromMinutes(3));
        Assert.Equal(LastingByCore.Value, Cluster.Json(result));
        Assert.Equal(killCoordinator, cluster.Spans("estimate").Count > 1);
    }

    [Fact]
    public async Task Cancelling_stops_the_workers_and_frees_the_grains()
    {
        await using var cluster = await Cluster.Start(2);
        using var cancellation = new CancellationTokenSource();
        var progress = new Progress<ReplicationProgress>(report =>
        {
            if (report is { Done: > 0, Total: 100_000_000 })
                cancellation.Cancel();
        });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => cluster.Client.EstimateAsync(Parity, new EstimationOptions { Bootstrap = 100_000_000 }, progress, cancellation.Token));
        await cluster.UntilNoGrainIsLeft();
        await Cluster.Until(() => Task.FromResult(cluster.Spans("chunk").Concat(cluster.Spans("estimate")).All(span => span.IsStopped)));
    }

    [Fact]
    public async Task A_refusal_in_a_unit_grain_reaches_the_client_whole()
    {
        await using var cluster = await Cluster.Start(2);
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(
            () => cluster.Client.EstimateAsync(PanelFile.Read(Repository.Parity, "ls ~ ld + I(2 * ld)")));
        Expect.Parts(refusal.Message, "'I(2 * ld)'", "17 units (AUS, AUT");
        await cluster.UntilNoGrainIsLeft();
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public async Task Series_longer_than_one_message_and_results_longer_than_one_page_arrive_whole()
    {
        await using var cluster = await Cluster.Start(2);
        var options = new EstimationOptions { Leads = 1, Lags = 0, ArOrder = 1, Bootstrap = 2, Threads = 1, Trend = Trend.Linear };

        // The checks and the robust tests send nothing that the Wald tests do not, and are slow on so long a series.
        var waldAlone = options with { Checks = false, Inference = InferenceMethod.Wald };
        (Panel, EstimationOptions)[] runs =
            [(SimulationDesign.FactorPanel(2).Generate(600_000), waldAlone), (SimulationDesign.FactorPanel(10_050).Generate(20), options)];
        foreach (var (panel, chosen) in runs)
            Assert.Equal(Cluster.Json(panel.Estimate(chosen)), Cluster.Json(await cluster.Client.EstimateAsync(panel, chosen)));
        await cluster.UntilNoGrainIsLeft();
    }
}
