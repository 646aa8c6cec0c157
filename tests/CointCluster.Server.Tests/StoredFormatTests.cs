using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

/// <summary>Databases that released versions wrote. Never write one again: add a folder for each new format.</summary>
public class StoredFormatTests
{
    [Theory]
    [InlineData("format-1")]
    public async Task A_stored_database_opens_whole_and_carries_on(string format)
    {
        using var folder = new TempFolder();
        var fixture = Path.Combine(Repository.Root, "tests", "data", "stores", format);
        File.Copy(Path.Combine(fixture, "cointcluster.db"), folder.PathOf("cointcluster.db"));
        using var node = new Node(["--data", folder.PathOf("")]);
        await node.Start();
        var api = node.Api;

        // What the server that wrote it answered, route by route.
        foreach (var (route, answer) in JsonNode.Parse(File.ReadAllText(Path.Combine(fixture, "answers.json")))!.AsObject())
            AssertHolds(answer, await api.Get(route), route);

        var open = (await api.Get("/v1/jobs")).Rows("jobs").First(job => job.Text("title") == "rdsur: y ~ x");
        Assert.Single((await api.Get($"/v1/jobs/{open.Text("id")}/result")).Rows("coefficients"));
        Assert.Equal(2, await api.Append("three", "unit,t,y\nA,60,1.5", key: "revision"));
        Assert.Equal(4, await api.Append("three", "unit,t,y\nA,60,1.6"));
        Assert.Equal("ready", (await api.Await(
            "/v1/panels/three/models/dsur", model => model.Number("data_version") == 4 && model.Text("status") is "ready" or "failed")).Text("status"));
    }

    /// <summary>A later release may add fields, and nothing else.</summary>
    private static void AssertHolds(JsonNode? stored, JsonNode? now, string place)
    {
        if (stored is JsonObject fields)
            Assert.All(fields, field => AssertHolds(field.Value, now?[field.Key], $"{place} {field.Key}"));
        else if (stored is JsonArray items && items.Count == now?.AsArray().Count)
            Assert.All(items, (item, i) => AssertHolds(item, now[i], $"{place} {i}"));
        else
            Assert.True(JsonNode.DeepEquals(stored, now), $"{place} was {stored}, and is {now}");
    }
}
