using System.Diagnostics;
using System.Net;
using CointCluster.Storage;
using Xunit.Abstractions;

namespace CointCluster.Server.Tests;

/// <summary>One silo under a steady stream, short of memory or of disk, or stopped again and again.</summary>
public class EnduranceTests(ITestOutputHelper output)
{
    private const string Model = "/v1/panels/p/models/m";

    private static readonly string Panel3 = File.ReadAllText(Repository.Panel3);

    [Fact]
    public async Task Bootstraps_keep_ending_under_a_steady_stream_and_only_they_reach_the_gauge()
    {
        await using var server = new Topology();
        await server.Start(1);
        var api = server.Nodes[0].Api;
        await api.Append("p", Panel3);
        await api.Track("p", "m", """{"model": "y ~ x", "bootstrap": 499, "keep": 5}""");

        var (clock, least, minutes) = (Stopwatch.StartNew(), Programs.Setting("STREAM_SECONDS", 0), 0);
        SortedSet<double> inferred = [];
        using var tick = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        for (var i = 0; (inferred.Count < 3 || clock.Elapsed.TotalSeconds < least) && await tick.WaitForNextTickAsync(); i++)
        {
            Assert.True(clock.Elapsed.TotalSeconds < least + 120, "No bootstraps end.");
            await api.Append("p", $"unit,t,y\nA,{1 + (i % 60)},{i % 11}");
            var latest = await api.Get(Model);
            if ((double?)latest["inference_version"] < (double?)latest["data_version"])
                inferred.Add(latest.Number("inference_version"));
            if (clock.Elapsed.Minutes == minutes)
                continue;
            var memory = await api.Metric("dotnet_process_memory_working_set_bytes");
            output.WriteLine($"Minute {++minutes}: {i} appends, {inferred.Count} bootstraps, a working set of {memory / 1e6:F0} MB");
        }

        var trailing = await api.Get($"{Model}/inference");
        var gauges = (await api.Send("GET", "/metrics")).Text;
        var rows = (await api.Send("GET", $"/v1/panels/p/observations?version={trailing["data_version"]}")).Text;
        var direct = (await Tool.Run("estimate - --model y~x --bootstrap 499 --format json", rows)).Json;
        Assert.Equal(("ready", direct["tests"]?.ToJsonString()), (trailing.Text("status"), trailing["tests"]?.ToJsonString()));
        var gauge = Assert.Single(gauges.Split('\n'), line => line.StartsWith("cointcluster_model_homogeneity", StringComparison.Ordinal));
        Assert.Contains("kind=\"bootstrap\"", gauge);

        var settled = await api.Settled("p", "m");
        Assert.Equal(settled.Number("panel_version"), settled.Number("inference_version"));
        await api.Await($"{Model}/history", history => history.Rows("results").Count() == 5);
    }

    [Fact]
    public async Task Ten_models_take_turns_in_a_small_heap()
    {
        var (units, draws, mebibytes) = Programs.Setting("LONG", 0) == 1 ? (2_000, 19, 640) : (200, 2, 192);
        await using var server = new Topology();
        await server.Start(1, ("DOTNET_GCHeapHardLimit", $"{mebibytes << 20:x}"));
        var api = server.Nodes[0].Api;
        await api.Append("p", "unit,time,y,x\n1,1,0,0");
        for (var seed = 1; seed <= 10; seed++)
        {
            await api.Track("p", $"m{seed}", $$"""{"model": "y ~ x", "leads": 1, "lags": 1, "bootstrap": {{draws}}, "seed": {{seed}}}""");
            await api.Settled("p", $"m{seed}");
        }

        // Each has failed once, on one row, and all now start together.
        await api.Append("p", (await Tool.Run($"generate factor-panel --units {units} --periods 240")).Output);

        await Programs.Until(
            async () =>
            {
                await Task.Delay(500);
                Assert.True(await api.Metric("cointcluster_failures_total") == 10, server.Nodes[0].Process.Log);
                return await api.Metric("cointcluster_model_inference_version") == 20;
            },
            "all ten were complete",
            seconds: 3_000);
    }

    [NeedsFact(Programs.Root)]
    public async Task A_full_disk_shows_in_readiness_and_costs_no_second_estimate()
    {
        await using var disk = await SmallDisk.Mount(mebibytes: 20);
        using var node = new Node(["--data", disk.PathOf("data")]);
        await node.Start();
        var api = node.Api;
        await api.Append("p", Panel3);
        await api.Track("p", "m", """{"model": "y ~ x", "bootstrap": 1999}""");
        await api.Await(Model, model => model.Text("status") == "bootstrapping");

        disk.Fill();
        await Programs.Until(() => Task.FromResult(node.Process.Log.Split("waits for the database").Length > 3), "the result was refused three times");
        (await api.Send("GET", "/readyz")).IsProblem(503, "refuses writes");
        disk.Free();
        Assert.Equal("ready", (await api.Settled("p", "m")).Text("status"));
        Assert.Equal(2, await api.Metric("cointcluster_job_duration_seconds_count"));
    }

    [Fact]
    public async Task A_model_whose_silos_keep_stopping_keeps_its_point_estimate_and_waits_to_be_tracked_again()
    {
        const string Endless = """{"model": "y ~ x", "bootstrap": 100000000}""";
        using var folder = new TempFolder();
        using var node = new Node(["--data", folder.PathOf("")]);
        await node.Start();
        await node.Api.Append("p", Panel3);
        await node.Api.Track("p", "m", Endless);
        await node.Api.Await(Model, model => model.Text("status") == "bootstrapping");
        node.Process.Kill();
        await using (var database = new SqliteDatabase(folder.PathOf("")))
            Assert.True(await database.Execute("UPDATE models SET starts = 10 WHERE starts = 1"));

        await node.Start();
        var barred = await node.Api.Settled("p", "m");
        Expect.Parts(barred.Text("error") ?? "", "stopped 10 times", "track it again");
        Assert.Equal(3, barred.Rows("coefficients").Count());
        Assert.Equal(HttpStatusCode.NotFound, (await node.Api.Send("GET", $"{Model}/inference")).Status);
        await node.Api.Track("p", "m", Endless);
        await node.Api.Await(Model, model => model.Text("status") == "bootstrapping");
    }
}
