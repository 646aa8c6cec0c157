using System.Globalization;
using System.Text;
using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Data;
using CointCluster.Reports;
using CsCheck;

namespace CointCluster.Server.Tests;

public class TrackingTests(SingleServer server) : IClassFixture<SingleServer>
{
    private const string Plain = """{"model": "y ~ x", "leads": 1, "lags": 1, "bootstrap": 0}""";

    private static readonly string[] Lines = File.ReadAllLines(Repository.Panel3);

    private readonly Api _api = server.Api;

    [Fact]
    public async Task After_any_appends_and_revisions_each_result_equals_estimate_on_the_data_that_it_saw()
    {
        await using var connection = await ClusterConnection.ConnectAsync(server.Topology.Gateways);
        string[] formulas = ["y ~ x", "y ~ lag(x, 1)", "lead(y, 1) ~ x"];
        var change = Gen.Select(Gen.Int[1, 31], Gen.Int[25, 60], Gen.Int[0, 7], Gen.Int[0, 9]);
        Gen.Select(change.Array[2, 9], Gen.Int[0, 2].Select(i => formulas[i]), Gen.Int[0, 4], Gen.Bool)
            .ForAll(15, (run) => Task.Run(() => Follow(connection.Client, run.Item1, run.Item2, run.Item3, run.Item4)).GetAwaiter().GetResult());
    }

    [Fact]
    public async Task A_late_unit_is_awaited_and_one_that_has_stopped_is_left_behind_until_it_returns()
    {
        async Task<string> After(Func<string, int, bool> rows)
        {
            await _api.Append("edge", Rows(rows));
            var model = await _api.Settled("edge", "m");
            return $"{model["sample"]?["units"]} to {model["sample"]?["last"]} awaiting {string.Join('+', model.Rows("awaiting"))}";
        }

        await _api.Append("edge", Rows((_, t) => t <= 39));
        await _api.Track("edge", "m", Plain);
        Assert.Equal("3 to 39 awaiting ", await After((_, t) => t == 40));
        Assert.Equal("3 to 39 awaiting B+C", await After((unit, t) => unit == "A" && t is > 40 and <= 50));
        Assert.Equal("3 to 39 awaiting C", await After((unit, t) => unit == "B" && t is > 40 and <= 44));
        Assert.Equal("3 to 40 awaiting C", await After((unit, t) => unit == "C" && t == 41));
        Assert.Equal("2 to 45 awaiting B", await After((unit, t) => unit == "B" && t is 45 or 46));
        Assert.Equal("2 to 49 awaiting ", await After((unit, t) => unit == "B" && t is > 46 and <= 50));
        Assert.Equal("3 to 49 awaiting ", await After((unit, t) => unit == "C" && t is > 41 and <= 50));

        // Even when most units stop, the rest go on in the end.
        await _api.Track("edge", "m", """{"model": "y ~ x", "leads": 1, "lags": 1, "bootstrap": 0, "patience": 2}""");
        Assert.Equal("1 to 59 awaiting ", await After((unit, t) => unit == "A" && t > 50));
    }

    [Fact]
    public async Task With_balance_all_each_release_is_used_as_it_comes()
    {
        await _api.Append("eager", Rows((_, t) => t <= 40));
        await _api.Track("eager", "m", """{"model": "y ~ x", "leads": 0, "lags": 0, "bootstrap": 19, "balance": "all"}""");
        await _api.Append("eager", Rows((unit, t) => (unit == "A" && t is > 40 and <= 50) || (unit == "B" && t is 42 or 43)));
        var model = await _api.Settled("eager", "m");
        Assert.Equal(["50 49", "43 40", "40 39"], model["sample"]!.Rows("spans").Select(span => $"{span["last"]} {span["rows"]}"));
        Assert.Empty(model.Rows("awaiting"));

        var id = await _api.Submit("""{"panel": "eager", "test": "unit-root", "variables": "y,x", "balance": "all", "bootstrap": 19}""");
        Assert.Equal(130, (await _api.Get($"/v1/jobs/{id}/result"))["sample"]!.Number("observations"));
    }

    [Theory]
    [InlineData("pmg", "\"ardl\": [2, 1], \"stationary\": \"lag(diff(x), 2)\"", "--ardl 2,1 --stationary \"lag(diff(x), 2)\"")]
    [InlineData("cs-ardl", "\"ardl\": \"auto\", \"mean_lags\": 1", "--mean-lags 1")]
    [InlineData("dsur", "\"common_trends\": true", "--common-trends")]
    public async Task Dynamic_models_and_common_trends_are_tracked_as_they_are_estimated(string method, string fields, string flags)
    {
        var panel = $"with-{method}";
        await _api.Append(panel, Rows((_, t) => t <= 50));
        await _api.Track(panel, "m", $$"""{"model": "y ~ x", "method": "{{method}}", "balance": "all", "bootstrap": 39, {{fields}}}""");
        await _api.Settled(panel, "m");
        await _api.Append(panel, Rows((unit, t) => unit != "C" && t > 50));
        var tracked = await _api.Settled(panel, "m");
        var stored = (await _api.Get($"/v1/panels/{panel}/models/m/history")).Rows("results").Single(result => result.Number("data_version") == 2);

        var rows = Rows((unit, t) => unit != "C" || t <= 50);
        var direct = (await Tool.Run($"estimate - --model y~x --method {method} --balance all --bootstrap 39 {flags} --format json", rows)).Json;
        foreach (var field in new[] { "coefficients", "mean", "adjustment", "short_run", "log_likelihood", "tests", "checks" })
            Assert.All([tracked, stored], result => Assert.Equal(direct[field]?.ToJsonString(), result[field]?.ToJsonString()));
    }

    [Fact]
    public async Task A_failing_model_shows_its_error_and_recovers()
    {
        await _api.Append("short", Rows((_, t) => t <= 5));
        await _api.Track("short", "m", Plain);
        var failed = await _api.Settled("short", "m");
        Assert.Equal(("failed", 1, null), (failed.Text("status"), failed.Number("data_version"), failed["coefficients"]));
        Expect.Parts(failed.Text("error") ?? "", "the data hold 5");

        await _api.Append("short", Rows((_, t) => t > 5));
        var mended = await _api.Settled("short", "m");
        Assert.Equal(("ready", 2, null, 3), (mended.Text("status"), mended.Number("data_version"), mended.Text("error"), mended.Rows("coefficients").Count()));
    }

    [Fact]
    public async Task The_point_estimate_comes_first_and_a_new_definition_ends_its_bootstrap()
    {
        const string Model = "/v1/panels/boot/models/m";
        await _api.Append("boot", Rows((_, t) => t <= 59));
        await _api.Track("boot", "m", """{"model": "y ~ x", "bootstrap": 100000000}""");
        var point = await _api.Await(Model, model => model.Text("status") == "bootstrapping");
        Assert.Null(point.Rows("coefficients").First()["bootstrap_p_value"]);
        await _api.Append("boot", Rows((_, t) => t == 60));
        await _api.Await(Model, model => model.Number("data_version") == 2);

        await _api.Track("boot", "m", """{"model": "y ~ x", "bootstrap": 99}""");
        Assert.NotNull((await _api.Settled("boot", "m")).Rows("coefficients").First()["bootstrap_p_value"]);
        var page = await _api.Get($"{Model}/history?limit=2");
        var rest = await _api.Get($"{Model}/history?after={page["next"]}");
        Assert.Equal(
            ["1 superseded", "2 superseded", "2 ready"],
            page.Rows("results").Concat(rest.Rows("results")).Select(row => $"{row["data_version"]} {row["status"]}"));
        Assert.Null(rest["next"]);
    }

    [Fact]
    public async Task A_burst_ends_on_its_last_version_even_while_simulations_fill_the_queue()
    {
        const string Endless = """{"design": "mark-ogaki-sul", "periods": 300, "replications": 100000000}""";
        string[] jobs = [await _api.Submit(Endless), await _api.Submit(Endless), await _api.Submit(Endless)];
        var refused = await _api.Send("POST", "/v1/jobs", Endless);
        refused.IsProblem(429, "queue is full");
        Assert.NotNull(refused.Response.Headers.RetryAfter);
        await _api.Await($"/v1/jobs/{jobs[1]}", job => job.Number("done") > 0);
        Assert.Equal("queued", (await _api.Get($"/v1/jobs/{jobs[2]}")).Text("status"));

        await _api.Append("burst", Rows((_, _) => true));
        await _api.Track("burst", "m", """{"model": "y ~ x", "bootstrap": 99}""");
        var versions = await Task.WhenAll(Enumerable.Range(1, 60).Select(t => _api.Append("burst", $"unit,t,y\nA,{t},{t % 7}")));
        Assert.Equal(Enumerable.Range(2, 60).Select(version => (long)version), versions.Order());
        Assert.Equal(61, (await _api.Settled("burst", "m")).Number("data_version"));
        Assert.InRange((await _api.Get("/v1/panels/burst/models/m/history")).Rows("results").Count(), 1, 60);

        Assert.Equal("cancelled", (await _api.Send("DELETE", $"/v1/jobs/{jobs[0]}")).Json.Text("status"));
        await _api.Await($"/v1/jobs/{jobs[2]}", job => job.Text("status") == "running");
        foreach (var job in jobs[1..])
            Expect.Parts((await Tool.Run($"jobs cancel {job} --cluster {server.Topology.Gateways}")).Output, job, "cancelled");
        (await _api.Send("GET", $"/v1/jobs/{jobs[0]}/result")).IsProblem(409, "was cancelled");
    }

    [Fact]
    public async Task Events_stream_each_result_and_resume_after_the_last_one_seen()
    {
        async Task<List<long>> Listen(string? lastSeen, int count, Func<Task> meanwhile)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"{_api.Url}/v1/panels/live/models/m/events");
            if (lastSeen is not null)
                request.Headers.Add("Last-Event-ID", lastSeen);
            using var response = await Api.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            List<long> seen = [];
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            await foreach (var item in System.Net.ServerSentEvents.SseParser
                .Create(await response.Content.ReadAsStreamAsync())
                .EnumerateAsync(patience.Token)
                .Take(count))
            {
                seen.Add((long)System.Text.Json.Nodes.JsonNode.Parse(item.Data)!.Number("data_version"));
                await meanwhile();
            }

            return seen;
        }

        await _api.Append("live", Rows((_, _) => true));
        await _api.Track("live", "m", Plain);
        await _api.Settled("live", "m");
        Assert.Equal([1, 2, 3], await Listen(null, 3, () => _api.Append("live", "unit,t,y\nA,1,0")));
        Assert.Equal([2, 3, 4], await Listen("1", 3, () => Task.CompletedTask));
    }

    private static string Rows(Func<string, int, bool> keep) =>
        string.Join(
            '\n', Lines.Where((line, i) => i == 0 || (line.Split(',') is var cells && keep(cells[0], int.Parse(cells[1], CultureInfo.InvariantCulture)))));

    private static string Json(Result result)
    {
        using var output = new StringWriter();
        Report.Write(result, output, ReportFormat.Json);
        return output.ToString();
    }

    /// <summary>Each change gives some of five units a run of periods: new values, revisions, one variable alone, or withdrawals.</summary>
    private static async Task Follow(CointClusterClient client, (int Units, int First, int More, int Kind)[] changes, string formula, int patience, bool waits)
    {
        using var folder = new TempFolder();
        var panel = $"p{Guid.NewGuid():N}";
        var source = SimulationDesign.FactorPanel(5).Generate(70);
        var cells = new SortedDictionary<(int, int), string[]>();
        var files = new List<string>();
        var model = new TrackedModel(formula) { Patience = patience, Options = new() { Bootstrap = waits ? 19 : 0 } };
        foreach (var (units, first, more, kind) in changes.Prepend((31, 1, 44, 9)))
        {
            var batch = new StringBuilder("unit,t,y,x\n");
            foreach (var (i, t) in from i in Enumerable.Range(0, 5) where (units >> i & 1) == 1 from t in Enumerable.Range(first, more + 1) select (i, t))
            {
                string Value(string name) => (source.Series($"{i + 1}", name)[t] + (files.Count * 0.1)).ToString(CultureInfo.InvariantCulture);
                string[] given = [kind is 0 or 1 ? "" : Value("y"), kind == 2 ? "" : Value("x")], held = cells.GetValueOrDefault((i, t)) ?? ["", ""];
                cells[(i, t)] = [.. given.Zip(held, (now, before) => now.Length > 0 || kind == 0 ? now : before)];
                batch.Append(CultureInfo.InvariantCulture, $"{i},{t},{given[0]},{given[1]}\n");
            }

            files.Add(folder.Write(["unit,t,y,x", .. cells.Select(cell => $"{cell.Key.Item1},{cell.Key.Item2},{string.Join(',', cell.Value)}")]));
            var receipt = await client.Panels.AppendAsync(
                panel, new MemoryStream(Encoding.UTF8.GetBytes(batch.ToString())), new AppendOptions { Withdraw = kind == 0 });
            Assert.Equal(files.Count, receipt.Version);
            await client.Models.TrackAsync(panel, "m", model);
            if (waits)
                await client.Models.Settle(panel, default);
        }

        await client.Models.Settle(panel, default);
        var history = await client.Models.HistoryAsync(panel, "m");
        Assert.Equal(files.Count, history[^1].DataVersion);
        foreach (var state in history)
        {
            if (state.Result is not { Sample.Origin: var origin } tracked)
            {
                Expect.Parts(state.Error ?? "", "the data hold");
                continue;
            }

            var cut = new DataOptions { From = origin.From, To = origin.To };
            Assert.Equal(Json(PanelFile.Read(files[(int)state.DataVersion!.Value - 1], formula, cut).Estimate(model.Options)), Json(tracked));
            Assert.Equal(Json((await client.Panels.ReadAsync(panel, formula, cut, state.DataVersion)).Estimate(model.Options)), Json(tracked));
        }
    }
}
