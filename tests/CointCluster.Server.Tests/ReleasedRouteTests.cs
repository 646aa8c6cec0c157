using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

/// <summary>Requests that a release served get the same answers today. Never record a release again.</summary>
public class ReleasedRouteTests(SingleServer server) : IClassFixture<SingleServer>
{
    private static readonly string[] OfEachRun = ["id", "submitted", "address", "traceId"];

    /// <summary>Work may or may not have begun when the request that starts it is answered.</summary>
    private static readonly string[] OfWorkUnderWay = ["status", "done", "total", "result", "sequence", "data_version", "error", "awaiting"];

    [Fact]
    public async Task The_first_release_answered_the_same()
    {
        var job = "";
        foreach (var recorded in Recorded.Read("releases", "353d854", "routes.jsonl"))
        {
            if (recorded["metrics"] is JsonArray metrics)
            {
                Expect.Parts((await server.Api.Send("GET", "/metrics")).Text, [.. metrics.Select(metric => (string)metric!)]);
                continue;
            }

            var method = recorded.Text("method")!;
            var path = recorded.Text("path")!.Replace("{job}", job, StringComparison.Ordinal);
            var now = await server.Api.Send(method, path, Body(recorded.Text("body")));
            Assert.True(recorded.Number("status") == (int)now.Status, $"{method} {path}: {now.Status} {now.Text}");

            var startsWork = method is "POST" or "PUT" && now.Response.IsSuccessStatusCode;
            var answer = recorded["answer"] is JsonValue ? now.Text : JsonNode.Parse(now.Text);
            string[] varying = startsWork ? [.. OfEachRun, .. OfWorkUnderWay] : OfEachRun;

            // The refusal of an unknown field lists the known ones, which may grow.
            if (recorded["answer"] is JsonObject problem && problem.Text("detail") is { } detail && detail.Contains("no field", StringComparison.Ordinal))
            {
                now.IsProblem(400, detail.TrimEnd('.').Split(", "));
                continue;
            }

            Recorded.Holds(Recorded.WithoutChanges(recorded["answer"]), Recorded.WithoutChanges(answer), $"{method} {path}", varying);
            if (startsWork && path == "/v1/jobs")
                job = now.Json.Text("id");
            else if (startsWork)
                await ModelsSettle();
        }
    }

    /// <summary>Where a sounder method has replaced a default, options give the old numbers.</summary>
    private static string? Body(string? recorded) => recorded switch
    {
        ['@', .. var file] => File.ReadAllText(Path.Combine(Repository.Root, file)),
        ['{', .. var fields] when fields.Contains("\"test\"", StringComparison.Ordinal) =>
            "{\"resample\": \"dates\", \"critical_values\": \"table\", " + fields,
        ['{', .. var fields] => "{\"resample\": \"dates\", \"inference\": \"wald\", \"lag_rule\": \"bic\", " + fields,
        _ => recorded,
    };

    private async Task ModelsSettle()
    {
        foreach (var name in (await server.Api.Get("/v1/panels/three")).Rows("models"))
            await server.Api.Settled("three", (string)name!);
    }
}
