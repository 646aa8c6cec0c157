using System.IO.Compression;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

public class HttpTests(SingleServer server) : IClassFixture<SingleServer>
{
    private readonly Api _api = server.Api;

    [Fact]
    public async Task Revisions_make_versions_and_every_version_can_be_exported_and_sent_back()
    {
        await _api.Append("log", "country,quarter,y,x\n\"Korea, Rep.\",1990Q1,1,2\nNA,1990Q1,3,4");
        await _api.Append("log", """[{"unit": "NA", "time": "1990-Q1", "Y": 5.5, "x": null}, {"unit": "007", "time": "Q2 1990", "z": 1e-7}]""");
        await _api.Send("POST", "/v1/panels/log/observations?withdraw=true&unit=u&time=when", "u,when,x\nNA,1990Q1,");
        async Task<string> Export(string panel, string query = "") => (await _api.Send("GET", $"/v1/panels/{panel}/observations{query}")).Text;

        Assert.Equal("country,quarter,y,x\n\"Korea, Rep.\",1990Q1,1,2\nNA,1990Q1,3,4\n", await Export("log", "?version=1"));
        Assert.Contains("NA,1990Q1,5.5,4,\n", await Export("log", "?version=2"));
        Assert.Equal("country,quarter,y,x,z\n007,1990Q2,,,1E-07\n\"Korea, Rep.\",1990Q1,1,2,\nNA,1990Q1,5.5,,\n", await Export("log"));
        foreach (var format in new[] { "csv", "json", "arrow" })
        {
            var bytes = await Api.Http.GetByteArrayAsync($"{_api.Url}/v1/panels/log/observations?format={format}");
            Assert.Equal(1, (await _api.Send("POST", $"/v1/panels/{format}/observations", bytes)).Json.Number("version"));
            Assert.Equal(await Export("log"), await Export(format));
        }

        (await _api.Send("GET", "/v1/panels/log/observations?version=4")).IsProblem(404, "from 1 to 3");
        Assert.Equal(204, (int)(await _api.Send("DELETE", "/v1/panels/log")).Status);
        Assert.Equal(1, await _api.Append("log", "year,w\n1990,1"));
        Assert.Equal("year,w\n1990,1\n", await Export("log"));
    }

    [Fact]
    public async Task Stored_models_and_jobs_keep_seasons_time_effects_residuals_and_raw_statistics()
    {
        await _api.Append("terms", File.ReadAllText(Repository.Parity));
        const string Model = """ "model": "ls ~ ld", "seasonal": true, "time_effects": true, "bootstrap": 0 """;
        var command = $"\"{Repository.Parity}\" --model ls~ld --seasonal --time-effects --bootstrap 0 --format json";
        async Task<JsonNode> Job(string fields) => await _api.Get($"/v1/jobs/{await _api.Submit($$"""{"panel": "terms", {{fields}}, {{Model}}}""")}/result");

        await _api.Track("terms", "m", $"{{{Model}}}");
        var estimate = (await Tool.Run($"estimate {command} --method dols")).Json;
        var job = await Job(""" "method": "dols", "residuals": true """);
        foreach (var field in (string[])["pooled", "group_t", "covariance", "mean_covariance"])
            Recorded.Holds(estimate[field], job[field], field);
        Assert.Equal(17 * 104, job.Rows("residuals").Count());
        Recorded.Holds((await Tool.Run($"estimate {command}")).Json["pooled"], (await _api.Settled("terms", "m"))["pooled"], "The tracked model");
        Recorded.Holds((await Tool.Run($"test homogeneity {command}")).Json["tests"], (await Job(""" "test": "homogeneity" """))["tests"], "The test");
    }

    [Fact]
    public async Task A_repeated_key_gets_its_first_answer_and_cannot_hide_other_data()
    {
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => _api.Append("keys", "t,y\n1,1", "k"))), version => Assert.Equal(1, version));
        Assert.Equal((2, 1), (await _api.Append("keys", "t,y\n1,2"), await _api.Append("keys", "t,y\n1,1", "k")));
        (await _api.Send("POST", "/v1/panels/keys/observations", "t,y\n1,3", ("Idempotency-Key", "k"))).IsProblem(422, "made version 1");
        Assert.Equal("t,y\n1,2\n", (await _api.Send("GET", "/v1/panels/keys/observations")).Text);
    }

    [Theory]
    [InlineData("unit,date,y\nA,1991-01-01,1\nB,1991-01-01,abc", "line 3", "'abc'")]
    [InlineData("unit,date,y,x\nA,1991-01-01,abc,1", "line 2", "'abc'")]
    [InlineData("unit,date,y\nA,1991-01-01,1\nA,1991/1/1,2", "line 2 and line 3", "unit A")]
    [InlineData("unit,date,y\nA,1991Q1,1", "another kind of period", "like")]
    [InlineData("unit,date,y\nA,1990-03-31,1", "change the frequency", "1990-03-31")]
    [InlineData("unit,date,y\nA,soon,1", "'soon'", "not a period")]
    [InlineData("unit,date,y\nA,1991-01-01,1e99", "line 2", "limit")]
    [InlineData("unit,date,y\n,1991-01-01,1", "line 2", "blank")]
    [InlineData("unit,date,y\nA,1991-01-01,1,2", "4 fields", "header has 3")]
    [InlineData("unit,date,y,Y\nA,1991-01-01,1,2", "differ only in case", "Rename")]
    [InlineData("date,y\n1991-01-01,1", "The panel has units", "`--unit`")]
    [InlineData("y\n1", "holds the periods", "`--time`")]
    [InlineData("unit,date,y\n", "No column", "number")]
    [InlineData("", "is empty", "column names")]
    [InlineData("\0\u0001\0\0binary", "not a text file", "CSV")]
    [InlineData("[{\"unit\": \"A\", \"date\": ", "not valid JSON", "line 1")]
    [InlineData("[{\"unit\": \"A\", \"y\": [1]}]", "row 1", "'y' holds a list")]
    [InlineData("[{\"unit\": \"\\ud800\"}]", "not valid JSON", "Mend")]
    public async Task A_bad_batch_is_refused_whole(string batch, string cause, string more)
    {
        await _api.Append("whole", "unit,date,y\n" + string.Join('\n', Enumerable.Range(1, 12).Select(month => $"A,1990-{month}-01,{month}")), "first");
        (await _api.Send("POST", "/v1/panels/whole/observations", batch)).IsProblem(400, cause, more);
        Assert.Equal(1, (await _api.Get("/v1/panels/whole")).Number("version"));
    }

    [Theory]
    [InlineData("PUT", "/v1/panels/none/models/m", """{"model": "y ~ x"}""", 404, "no panel 'none'")]
    [InlineData("PUT", "/v1/panels/none/models/m", """{"model": "y ~ x", "leeds": 1}""", 400, "no field `leeds`")]
    [InlineData("PUT", "/v1/panels/none/models/m", """{"model": "y ~", "leads": 1}""", 400, "character 4")]
    [InlineData("PUT", "/v1/panels/none/models/m", """{"model": "y ~ x", "leads": []}""", 400, "cannot be a list")]
    [InlineData("PUT", "/v1/panels/none/models/m", """{"model": "y ~ x", "null": [1, 2]}""", 400, "2 values")]
    [InlineData("PUT", "/v1/panels/none/models/m", "[", 400, "not valid JSON")]
    [InlineData("POST", "/v1/jobs", """{"design": "/etc/hostname", "periods": 50}""", 400, "neither a design")]
    [InlineData("POST", "/v1/jobs", """{"design": "factor-panel", "periods": 3}""", 400, "hold 3")]
    [InlineData("PUT", "/v1/panels/none/models/m", """{"model": "y ~ x", "sheet": "a"}""", 400, "`--sheet`")]
    [InlineData("DELETE", "/v1/panels/none?version=2", "", 400, "no parameters")]
    [InlineData("POST", "/v1/jobs", "{}", 400, "stored panel")]
    [InlineData("POST", "/v1/panels/a%20b/observations", "t,y\n1,1", 400, "cannot name a panel")]
    [InlineData("POST", "/v1/panels/a/observations?unit=a&unit=b", "t,y\n1,1", 400, "cannot be a list")]
    [InlineData("GET", "/v1/jobs/00000000-0000-0000-0000-000000000001", null, 404, "no job")]
    [InlineData("PATCH", "/v1/panels", null, 405, "No route")]
    public async Task A_bad_request_gets_a_problem(string method, string path, string? body, int status, string cause) =>
        (await _api.Send(method, path, body)).IsProblem(status, cause);

    [Fact]
    public async Task Oversized_and_damaged_bodies_are_refused_and_the_server_stays_up()
    {
        // The answer comes although the body is never sent.
        using var socket = new TcpClient("127.0.0.1", new Uri(_api.Url).Port);
        await socket.GetStream().WriteAsync("POST /v1/panels/big/observations HTTP/1.1\r\nHost: localhost\r\nContent-Length: 300000000\r\n\r\n"u8.ToArray());
        Assert.StartsWith("HTTP/1.1 413", await new StreamReader(socket.GetStream()).ReadLineAsync(), StringComparison.Ordinal);

        using var bomb = new MemoryStream();
        using (var gzip = new GZipStream(bomb, CompressionLevel.Fastest))
        {
            for (var (i, block) = (0, new byte[1 << 20]); i < 260; i++)
                gzip.Write(block);
        }

        (await _api.Send("POST", "/v1/panels/big/observations", bomb.ToArray())).IsProblem(400, "limit of 256 MiB");

        await _api.Append("source", File.ReadAllText(Repository.Panel3));
        var (arrow, random) = (await Api.Http.GetByteArrayAsync($"{_api.Url}/v1/panels/source/observations?format=arrow"), new Random(1));
        for (var i = 0; i < 200; i++)
        {
            var damaged = i % 4 == 0 ? arrow[..random.Next(4, arrow.Length - 8)] : [.. arrow];
            damaged[random.Next(Math.Min(damaged.Length, 700))] = (byte)random.Next(256);
            Assert.Contains((int)(await _api.Send("POST", "/v1/panels/damaged/observations", damaged)).Status, new[] { 200, 400 });
        }

        Assert.Equal("ok\n", (await _api.Send("GET", "/readyz")).Text);
    }

    [Fact]
    public async Task Without_a_token_foreign_hosts_and_origins_are_refused()
    {
        (await _api.Send("GET", "/v1/panels", null, ("Host", "rebound.example"))).IsProblem(403, "loopback");
        (await _api.Send("POST", "/v1/panels/p/observations", "t,y\n1,1", ("Origin", "http://localhost:1"))).IsProblem(403, "own page");
        Assert.NotNull((await _api.Send("GET", "/v1/panels", null, ("Origin", _api.Url))).Json["panels"]);
    }

    [Fact]
    public async Task A_batch_and_a_job_larger_than_one_message_arrive_whole()
    {
        var csv = (await Tool.Run("generate factor-panel --units 2 --periods 300000")).Output;
        await _api.Append("long", csv);
        Assert.True(csv == (await _api.Send("GET", "/v1/panels/long/observations")).Text);
        var job = await _api.Submit(
            """{"panel": "long", "model": "y ~ x", "leads": 1, "lags": 1, "ar_order": 1, "bootstrap": 2, "inference": "wald", "no_checks": true}""");
        Assert.Equal(
            (await Tool.Run("estimate - --model y~x --leads 1 --lags 1 --ar-order 1 --bootstrap 2 --inference wald --no-checks --format json", csv)).Output,
            (await _api.Send("GET", $"/v1/jobs/{job}/result")).Text);
    }

    [Fact]
    public async Task A_stored_panel_has_twins_and_a_tracked_hierarchical_model_as_its_file_does()
    {
        var file = $"\"{Repository.Panel3}\" --model y~x --sweeps 100 --format json";
        await _api.Append("twinned", File.ReadAllText(Repository.Panel3));
        await _api.Track("twinned", "m", """{"model": "y ~ x", "method": "hierarchical", "sweeps": 100, "bootstrap": 19}""");
        var job = await _api.Submit(
            """{"like": "twinned", "model": "y ~ x", "twin": "echo", "estimators": ["hierarchical"], "replications": 3, "sweeps": 100}""");

        var simulated = (await Tool.Run($"simulate --like {file} --twin echo --estimators hierarchical --replications 3")).Json;
        Assert.Equal(simulated["intervals"]!.ToJsonString(), (await _api.Get($"/v1/jobs/{job}/result"))["intervals"]!.ToJsonString());
        var estimated = (await Tool.Run($"estimate {file} --method hierarchical --bootstrap 19")).Json;
        Assert.Equal(estimated["spread"]!.ToJsonString(), (await _api.Settled("twinned", "m"))["spread"]!.ToJsonString());
    }

    [Fact]
    public async Task Answers_have_the_fields_that_OpenAPI_describes()
    {
        var document = await _api.Get("/openapi/v1.json");
        await _api.Append("described", File.ReadAllText(Repository.Panel3));
        await _api.Track("described", "m", """{"model": "y ~ x"}""");
        await _api.Settled("described", "m");
        var job = await _api.Submit(
            $$"""{"design": {{File.ReadAllText(Path.Combine(Repository.Root, "examples", "design.json"))}}, "periods": 50, "replications": 9}""");
        string[] routes =
        [
            "/v1/panels",
            "/v1/panels/{panel}",
            "/v1/panels/{panel}/models/{name}",
            "/v1/panels/{panel}/models/{name}/history",
            "/v1/jobs/{id}/result",
            "/v1/jobs/{id}",
            "/v1/jobs",
        ];
        foreach (var route in routes)
        {
            var name = document["paths"]![route]!["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!.Text("$ref")!.Split('/')[^1];
            var answer = await _api.Get(new StringBuilder(route).Replace("{panel}", "described").Replace("{name}", "m").Replace("{id}", job).ToString());
            Assert.Empty(answer.Fields().Except(document["components"]!["schemas"]![name]!["properties"].Fields()));
        }

        JsonNode body = document["paths"]!["/v1/panels/{panel}/models/{name}"]!["put"]!["requestBody"]!["content"]!["application/json"]!["schema"]!;
        Assert.Subset(body["properties"].Fields().ToHashSet(), new HashSet<string> { "model", "leads_only", "ar_order", "patience" });
    }
}
