using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

/// <summary>Requests that a release served get the same answers today. Never record a release again.</summary>
public class ReleasedRouteTests
{
    private static readonly string[] OfEachRun = ["id", "submitted", "address", "traceId"];

    /// <summary>Work may or may not have begun when the request that starts it is answered.</summary>
    private static readonly string[] OfWorkUnderWay = ["status", "done", "total", "result", "sequence", "data_version", "error", "awaiting"];

    public static TheoryData<string> Commits => [.. Release.All.Select(release => release.Commit)];

    [Theory]
    [MemberData(nameof(Commits))]
    public async Task A_release_answered_the_same(string commit)
    {
        var release = Release.Of(commit);
        await using var server = new Topology();
        await server.Start(1);
        var api = server.Nodes[0].Api;
        var job = "";
        foreach (var recorded in Recorded.Read("releases", commit, "routes.jsonl"))
        {
            if (recorded["metrics"] is JsonArray metrics)
            {
                Expect.Parts((await api.Send("GET", "/metrics")).Text, [.. metrics.Select(metric => (string)metric!)]);
                continue;
            }

            var method = recorded.Text("method")!;
            var path = recorded.Text("path")!.Replace("{job}", job, StringComparison.Ordinal);
            var now = await api.Send(method, path, Body(release, recorded.Text("body")));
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

            Recorded.Holds(release.WithoutChanges(recorded["answer"]), release.WithoutChanges(answer), $"{method} {path}", varying);
            if (startsWork && path == "/v1/jobs")
                job = now.Json.Text("id");
            else if (startsWork)
                await ModelsSettle(api, panel: path.Split('/')[3]);
        }
    }

    private static string? Body(Release release, string? recorded) => recorded switch
    {
        null => null,
        ['@', .. var file] => File.ReadAllText(Path.Combine(Repository.Root, file)),
        _ => release.Body(recorded),
    };

    private static async Task ModelsSettle(Api api, string panel)
    {
        foreach (var name in (await api.Get($"/v1/panels/{panel}")).Rows("models"))
            await api.Settled(panel, (string)name!);
    }
}
