using System.Text.Json.Nodes;
using CointCluster.Storage;

namespace CointCluster.Server.Tests;

/// <summary>Unit grains keep their series and first steps between versions, and get them back from storage.</summary>
public class HoldingTests
{
    private const string FirstSteps = "cointcluster_first_steps_total", ArrowBytes = "cointcluster_arrow_bytes_total";
    private const string Quick = "--leads 0 --lags 0 --bootstrap 0 --format csv";

    [Fact]
    public async Task Only_what_a_batch_changes_is_estimated_again()
    {
        await using var server = new Topology();
        await server.Start(1);
        var api = server.Nodes[0].Api;

        // One grain for each unit; blocks whose first steps are gathered; blocks that are summed.
        foreach (var (units, periods) in new[] { (8, 150), (90, 40), (1_300, 30) })
        {
            var panel = $"p{units}";
            await api.Append(panel, await Generate(units, periods));
            await api.Track(panel, "m", """{"model": "y ~ x", "bootstrap": 19}""");
            async Task<(double FirstSteps, JsonNode Model)> After(string rows)
            {
                await api.Settled(panel, "m");
                var before = await api.Metric(FirstSteps);
                await api.Append(panel, rows);
                var model = await api.Settled(panel, "m");
                return (await api.Metric(FirstSteps) - before, model);
            }

            var revised = await After("unit,time,y\n3,12,0.5");
            var estimates = await api.Metric("cointcluster_job_duration_seconds_count");
            var unused = await After("unit,time,other\n3,12,0.5");
            var early = await After($"unit,time,y,x\n3,{periods + 1},0.5,0.5");
            Assert.Equal((1, 0), (revised.FirstSteps, unused.FirstSteps));
            Assert.Equal(3, unused.Model.Number("data_version"));
            Assert.True(JsonNode.DeepEquals(revised.Model["coefficients"], unused.Model["coefficients"]));

            // The first early release cuts the sample with `to`, for an estimate and its bootstrap. The second changes only who is awaited.
            estimates += 2;
            var next = await After($"unit,time,y,x\n4,{periods + 1},0.5,0.5");
            Assert.Equal((units - 1, units - 2), (early.Model.Rows("awaiting").Count(), next.Model.Rows("awaiting").Count()));
            Assert.Equal((0, 0, estimates), (early.FirstSteps, next.FirstSteps, await api.Metric("cointcluster_job_duration_seconds_count")));

            Assert.Equal(units, (await After("unit,time,x\n3,12,0.5")).FirstSteps);
            await AssertEqualsEstimate(api, panel, $"--bootstrap 19 --from 1 --to {periods}");
        }

        Assert.Equal(8 + 90 + 1_300, (await api.Get("/v1/cluster")).Rows("silos").Single().Number("units"));
    }

    [Fact]
    public async Task Every_version_is_read_alike_from_snapshots_and_from_the_log()
    {
        using var folder = new TempFolder();
        var data = $"--data \"{folder.PathOf("data")}\"";
        List<string> releases = [];
        foreach (var seed in Enumerable.Range(1, 5))
        {
            releases.Add((await Tool.Run($"generate factor-panel --units {40 + (5 * seed)} --periods 800 --seed {seed}")).Output);
            Assert.Equal(0, (await Tool.Run($"append p - {data}", releases[^1])).Code);
        }

        await using var database = new SqliteDatabase(folder.PathOf("data"));
        Assert.Equal([2L, 4, 5], await database.Query<long>("SELECT version FROM snapshots ORDER BY version"));
        await Tool.Run($"append p - {data}", "unit,time,y\n1,1,7");
        async Task<string> Version(int version) => (await Tool.Run($"estimate --panel p --as-of {version} --model y~x {Quick} {data}")).Output;
        var sixth = await Version(6);
        foreach (var (i, release) in releases.Index())
            Assert.Equal((await Tool.Run($"estimate - --model y~x {Quick}", release)).Output, await Version(i + 1));

        // Neither reading nor appending goes back past a snapshot.
        await database.Execute("CREATE TABLE kept AS SELECT version, content FROM batches; UPDATE batches SET content = x'00' WHERE version <= 5");
        Assert.Equal(sixth, await Version(6));
        Assert.Equal(0, (await Tool.Run($"append p - {data}", "unit,time,y\n1,1,8")).Code);
        await database.Execute("UPDATE batches SET content = kept.content FROM kept WHERE kept.version = batches.version; DELETE FROM snapshots");
        Assert.Equal(sixth, await Version(6));
    }

    [NeedsFact("postgres", "redis-server")]
    public async Task Three_silos_share_a_large_panel_and_rebuild_it_after_a_kill()
    {
        const int Units = 3_000, Periods = 40;
        await using var cluster = new Topology();
        await cluster.Start(3);
        var api = cluster.Nodes[0].Api;
        Task Spread(int silos, int units) => api.Await("/v1/cluster", answer =>
            answer.Rows("silos").Select(silo => (double?)silo["units"] ?? 0).Where(held => held > 0).ToList() is var shares
            && shares.Count == silos && shares.Sum() == units && shares.Max() < 1.1 * units / silos);
        async Task<double> Total(string metric) => (await Task.WhenAll(cluster.Nodes.Select(node => node.Api.Metric(metric)))).Sum();

        await api.Await("/v1/cluster", answer => answer.Rows("silos").Count(silo => silo.Text("status") == "active") == 3);
        await api.Append("p", await Generate(Units, Periods));
        foreach (var (name, method) in new[] { ("m", "dsur"), ("n", "pdols"), ("o", "rdsur") })
            await api.Track("p", name, $$"""{"model": "y ~ x", "method": "{{method}}", "bootstrap": 0}""");
        await Task.WhenAll("mno".Select(name => api.Settled("p", $"{name}")));
        await Spread(3, Units);
        foreach (var node in cluster.Nodes)
            Assert.True(await node.Api.Metric("cointcluster_job_duration_seconds_count") > 0, "Each silo coordinates one of the models.");
        await api.Send("DELETE", "/v1/panels/p/models/n");
        await api.Send("DELETE", "/v1/panels/p/models/o");

        async Task<double> PanelsMoved(string rows)
        {
            var before = await Total(ArrowBytes);
            await api.Append("p", rows);
            await api.Settled("p", "m");
            return (await Total(ArrowBytes) - before) / (Units * Periods * 2 * sizeof(double));
        }

        var steps = await Total(FirstSteps);
        var revision = await PanelsMoved("unit,time,y\n77,12,0.5");
        await AssertEqualsEstimate(api, "p", "--bootstrap 0");
        Assert.Equal(1, await Total(FirstSteps) - steps);

        // A unit that is too short is dropped, and nobody fetches the panel to say so.
        Assert.InRange(await PanelsMoved("unit,time,y,x\nlate,40,1,2"), 0, revision + 0.5);
        await AssertEqualsEstimate(api, "p", "--bootstrap 0 --from 1 --to 40");

        // Each other silo is sent a bootstrap's panel once, though all its cores draw in several worlds. First steps move up to two copies more.
        await api.Append("long", await Generate(2, 20_000));
        var bytes = await Total(ArrowBytes);
        var job = await api.Submit("""{"panel": "long", "model": "y ~ x", "leads": 0, "lags": 0, "ar_order": 1, "controls": "own", "bootstrap": 4}""");
        await api.Get($"/v1/jobs/{job}/result");
        Assert.InRange((await Total(ArrowBytes) - bytes) / (2 * 2 * 20_000 * sizeof(double)), 1, 4.1);
        await api.Send("DELETE", "/v1/panels/long");

        cluster.Nodes[1].Process.Kill();
        await api.Append("p", string.Join('\n', (await Generate(Units + 1, Periods)).Split('\n').Where((_, line) => line == 0 || line > Units * Periods)));
        await AssertEqualsEstimate(api, "p", "--bootstrap 0 --from 1 --to 40");
        await Spread(2, Units + 2);

        await cluster.Nodes[1].Start();
        await Programs.Until(
            async () => (await Task.WhenAll(cluster.Nodes.Select(node => node.Api.Metric("cointcluster_silos")))).All(silos => silos == 3), "all saw it join");
        await api.Append("p", "unit,time,x\n77,12,0.5");
        await AssertEqualsEstimate(api, "p", "--bootstrap 0 --from 1 --to 40");
        await Spread(3, Units + 2);
    }

    private static async Task<string> Generate(int units, int periods) => (await Tool.Run($"generate factor-panel --units {units} --periods {periods}")).Output;

    private static async Task AssertEqualsEstimate(Api api, string panel, string options)
    {
        var tracked = await api.Settled(panel, "m");
        var rows = (await api.Send("GET", $"/v1/panels/{panel}/observations")).Text;
        var alone = (await Tool.Run($"estimate - --model y~x {options} --format json", rows)).Json;
        foreach (var (field, value) in alone.AsObject())
            Assert.True(value?.ToJsonString() == tracked[field]?.ToJsonString(), $"The field {field} differs. {tracked["error"]}");
    }
}
