using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace CointCluster.Server.Tests;

/// <summary>Real processes, killed under load. <c>COINTCLUSTER_FAULT_ROUNDS</c> sets the number of kills.</summary>
public class FaultTests(ITestOutputHelper output)
{
    private const string Simulation = "simulate mark-ogaki-sul --case III --periods 100 --replications 150000 --format json";
    private const string Job = """{"design": "mark-ogaki-sul", "case": "III", "periods": 100, "replications": 150000}""";

    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("COINTCLUSTER_FAULT_ROUNDS") ?? "2", CultureInfo.InvariantCulture);
    private static readonly Lazy<Task<Outcome>> Embedded = new(() => Tool.Run(Simulation));

    [NeedsFact("postgres", "redis-server")]
    public async Task A_job_runs_on_three_silos_and_resumes_from_its_checkpoint_when_all_are_killed()
    {
        await using var cluster = new Topology();
        await cluster.Start(3);
        var api = cluster.Nodes[0].Api;
        var run = Tool.Run($"{Simulation} --cluster {cluster.Gateways}");
        var listed = await api.Await("/v1/jobs", jobs => jobs.Rows("jobs").Any(job => job.Number("done") > 20_000));
        foreach (var node in cluster.Nodes)
            await Programs.Until(async () => await node.Api.Metric("cointcluster_replications_total") > 0, "every silo ran a chunk");

        cluster.Nodes.ForEach(node => node.Process.Kill());
        Assert.False(run.IsCompleted);
        await Task.WhenAll(cluster.Nodes.Select(node => node.Start()));
        Assert.Equal(await Embedded.Value, await run.WaitAsync(TimeSpan.FromMinutes(4)));

        // Chunks that are late may be run twice, so the bound is not exact.
        await Task.Delay(500);
        var repeated = (await Task.WhenAll(cluster.Nodes.Select(node => node.Api.Metric("cointcluster_replications_total")))).Sum();
        Assert.InRange(repeated, 1, 150_000 - (listed.Rows("jobs").First().Number("done") / 2));
        Assert.Equal(0, await cluster.Nodes[0].Process.Stop());
    }

    [NeedsFact("postgres", "redis-server")]
    public Task A_cluster_loses_nothing_when_its_silos_and_stores_are_killed() => Storm(silos: 3);

    [Fact]
    public Task A_single_node_loses_nothing_when_it_is_killed() => Storm(silos: 1);

    private async Task Storm(int silos)
    {
        await using var cluster = new Topology();
        await cluster.Start(silos);
        var load = new Load(cluster);
        await load.Retry(api => api.Append("p", File.ReadAllText(Repository.Panel3), "first"));
        foreach (var (name, draws) in Load.Models)
            await load.Retry(api => api.Track("p", name, $$"""{"model": "y ~ x", "bootstrap": {{draws}}, "from": 1, "to": 60}"""));

        using var calm = new CancellationTokenSource();
        var (writers, random, coordinators, restarts) = (Task.WhenAll("ABC".Select(unit => load.Write(unit, calm.Token))), new Random(1), 0, 0);
        List<string> jobs = [];
        for (var round = 0; round < Rounds; round++)
        {
            if (jobs.Count == 0 || (await load.Retry(api => api.Get($"/v1/jobs/{jobs[^1]}"))).Text("status") == "done")
                jobs.Add(await load.Retry(api => api.Submit(Job)));
            await load.MoreAcknowledged();

            // Every other round aims at the silo that coordinates the job.
            var coordinator = cluster.Nodes.Find(
                node => node.Process.Log.Contains($"{jobs[^1]} is running") && !node.Process.Log.Contains($"{jobs[^1]} ended"));
            var victim = (round % 2 == 0 ? coordinator : null) ?? cluster.Nodes[random.Next(silos)];
            coordinators += victim == coordinator ? 1 : 0;
            victim.Process.Kill();

            // In some rounds the others must notice the death themselves, before the silo is back to tell them.
            if (silos > 1 && round % 3 == 1)
                await load.MoreAcknowledged();
            await victim.Start();
            if (cluster is { Postgres: { } postgres, Redis: { } redis } && round % 4 == 0)
            {
                await load.MoreAcknowledged();
                await postgres.Crash();
                await postgres.Start();
                await load.MoreAcknowledged();
                redis.Crash();
                await Task.Delay(1_000);
                await redis.Start();
                restarts++;
            }
        }

        await load.MoreAcknowledged();
        await calm.CancelAsync();
        await writers;
        await load.Verify();
        foreach (var job in jobs)
        {
            Assert.Equal(
                (await Embedded.Value).Output,
                await load.Retry(async api => (await api.Send("GET", $"/v1/jobs/{job}/result")) is { Json: not null } answer ? answer.Text : ""));
        }

        output.WriteLine($"{silos} silos: {Rounds} kills, {coordinators} of a coordinator; {restarts} restarts of each store; {jobs.Count} jobs; {load}");
    }

    /// <summary>Writers that repeat each batch under its key, on any silo, until it is acknowledged.</summary>
    private sealed class Load(Topology cluster)
    {
        public static readonly (string Name, int Draws)[] Models = [("point", 0), ("bootstrap", 199)];

        private readonly ConcurrentQueue<(char Unit, int Number, long Version, double Seconds)> _acknowledged = [];
        private int _turn, _repeats;

        public async Task<T> Retry<T>(Func<Api, Task<T>> call)
        {
            for (var clock = Stopwatch.StartNew(); ; await Task.Delay(50))
            {
                try
                {
                    return await call(cluster.Nodes[Interlocked.Increment(ref _turn) % cluster.Nodes.Count].Api);
                }
                catch (HttpRequestException error) when (error.StatusCode is null or HttpStatusCode.ServiceUnavailable && clock.Elapsed.TotalMinutes < 3)
                {
                    Interlocked.Increment(ref _repeats);
                }
            }
        }

        /// <summary>Each batch leaves a mark of its own, and revises a value that the models use.</summary>
        public async Task Write(char unit, CancellationToken calm)
        {
            for (var number = 1; !calm.IsCancellationRequested; number++, await Task.Delay(20, CancellationToken.None))
            {
                var (clock, batch) = (Stopwatch.StartNew(), $"unit,t,y,mark\n{unit},{100 + number},,{number}\n{unit},{1 + (number % 60)},{number % 11},");
                _acknowledged.Enqueue((unit, number, await Retry(api => api.Append("p", batch, $"{unit}{number}")), clock.Elapsed.TotalSeconds));
            }
        }

        public Task MoreAcknowledged()
        {
            var before = _acknowledged.Count;
            return Programs.Until(() => Task.FromResult(_acknowledged.Count >= before + 30), "more batches were acknowledged");
        }

        public async Task Verify()
        {
            var last = _acknowledged.Count + 1;
            Assert.Equal(Enumerable.Range(2, last - 1), _acknowledged.Select(batch => (int)batch.Version).Order());
            Assert.Equal(last, (await Retry(api => api.Get("/v1/panels/p"))).Number("version"));
            var stored = await Retry(async api => (await api.Get("/v1/panels/p/observations?format=json")).ToJsonString());
            var marks = JsonNode.Parse(stored)!.AsArray().OfType<JsonNode>().Where(row => row["mark"] is not null).Select(row => $"{row["unit"]}{row["mark"]}");
            Assert.Equal(_acknowledged.Select(batch => $"{batch.Unit}{batch.Number}").Order(), marks.Order());
            foreach (var (name, draws) in Models)
            {
                var tracked = await Retry(api => api.Settled("p", name));
                var direct = (await Tool.Run($"estimate - --model y~x --bootstrap {draws} --from 1 --to 60 --format json", stored)).Json;
                Assert.Equal((last, direct["coefficients"]?.ToJsonString()), (tracked.Number("data_version"), tracked["coefficients"]?.ToJsonString()));
            }
        }

        public override string ToString() => string.Create(
            CultureInfo.InvariantCulture,
            $"{_acknowledged.Count} batches, {_repeats} repeated requests, longest wait {_acknowledged.Max(batch => batch.Seconds):F1} s");
    }
}
