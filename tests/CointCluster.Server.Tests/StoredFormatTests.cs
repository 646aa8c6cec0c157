using System.Text.Json.Nodes;

namespace CointCluster.Server.Tests;

/// <summary>Databases that released versions wrote. Never write one again: add files for each new format.</summary>
[Collection(Programs.Outside)]
public class StoredFormatTests
{
    private static readonly string Stores = Path.Combine(Repository.Root, "tests", "data", "stores");
    private static readonly string FormatOne = Path.Combine(Stores, "format-1");

    /// <summary>Each store's folder, the commit that wrote it, and the release whose answers that commit gave.</summary>
    private static readonly (string Format, string Commit, Release Release)[] Releases =
        [("format-1", "353d854", Release.First), ("format-2", "3a6fb1f", Release.First), ("format-2", "bb90543", Release.Second)];

    [Fact]
    public async Task Each_format_s_sqlite_file_opens_whole_and_its_jobs_finish()
    {
        foreach (var (format, commit, release) in Releases)
        {
            using var folder = new TempFolder();
            File.Copy(Path.Combine(Stores, format, $"{commit}.db"), folder.PathOf("cointcluster.db"));
            await CarryOn(["--data", folder.PathOf("")], format, $"{commit}.db.jsonl", release);
        }
    }

    [NeedsFact("postgres", "psql")]
    public async Task Each_format_s_postgres_dump_opens_whole_and_its_jobs_finish()
    {
        await using var postgres = await Postgres.Create();
        foreach (var (format, commit, release) in Releases)
        {
            var database = await postgres.NewDatabase();
            await Child.Run(["psql", "--set", "ON_ERROR_STOP=1", "--file", Path.Combine(Stores, format, $"{commit}.sql"), database]);
            await CarryOn(["--postgres", database], format, $"{commit}.sql.jsonl", release);
        }
    }

    [Fact]
    public async Task The_earliest_database_of_format_one_opens_whole_and_carries_on()
    {
        using var folder = new TempFolder();
        File.Copy(Path.Combine(FormatOne, "cointcluster.db"), folder.PathOf("cointcluster.db"));
        using var node = new Node(["--data", folder.PathOf("")]);
        await node.Start();
        var api = node.Api;

        foreach (var (route, answer) in JsonNode.Parse(File.ReadAllText(Path.Combine(FormatOne, "answers.json")))!.AsObject())
            Recorded.Holds(answer, await api.Get(route), route);

        var open = (await api.Get("/v1/jobs")).Rows("jobs").First(job => job.Text("title") == "rdsur: y ~ x");
        Assert.Single((await api.Get($"/v1/jobs/{open.Text("id")}/result")).Rows("coefficients"));

        Assert.Equal(2, await api.Append("three", "unit,t,y\nA,60,1.5", key: "revision"));
        Assert.Equal(4, await api.Append("three", "unit,t,y\nA,60,1.6"));
        Assert.Equal("ready", (await Estimated(api, version: 4)).Text("status"));
    }

    /// <summary>The recorded answers end with the results that the release itself gave to the jobs that it had left unfinished.</summary>
    private static async Task CarryOn(string[] store, string format, string answers, Release release)
    {
        using var node = new Node(store);
        await node.Start();
        foreach (var recorded in Recorded.Read("stores", format, answers))
        {
            var path = recorded.Text("path")!;
            var now = await node.Api.Get(path);
            if (path.EndsWith("/result", StringComparison.Ordinal))
                Recorded.Holds(release.WithoutChanges(recorded["answer"]), release.WithoutChanges(now), path);
            else
                Recorded.Holds(recorded["answer"], now, path);
        }

        var before = await node.Api.Get("/v1/panels/three/models/dsur");
        Assert.Equal(3, await node.Api.Append("three", "unit,t,unused\nA,60,1"));
        Recorded.Holds(before["coefficients"], (await Estimated(node.Api, version: 3))["coefficients"], "The model's next estimate");
    }

    private static Task<JsonNode> Estimated(Api api, int version) =>
        api.Await("/v1/panels/three/models/dsur", model => model.Number("data_version") == version && model.Text("status") is "ready" or "failed");
}
