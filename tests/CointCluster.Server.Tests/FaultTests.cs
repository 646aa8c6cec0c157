using Xunit.Abstractions;

namespace CointCluster.Server.Tests;

/// <summary>Real processes, harmed under load. docs/operations.md has the settings that make these runs long.</summary>
[Collection(Programs.Waiting)]
public class FaultTests(ITestOutputHelper output)
{
    private static readonly int Seed = Programs.Setting("FAULT_SEED", 1);

    [NeedsFact("postgres", "redis-server")]
    public async Task A_job_runs_on_three_silos_and_resumes_from_its_checkpoint_when_all_are_killed()
    {
        const int Replications = 150_000;
        await using var cluster = new Topology();
        await cluster.Start(3);
        var api = cluster.Nodes[0].Api;
        var run = Tool.Run($"{Load.Simulation(Replications)} --cluster {cluster.Gateways}");
        var listed = await api.Await("/v1/jobs", jobs => jobs.Rows("jobs").Any(job => job.Number("done") > 20_000));
        foreach (var node in cluster.Nodes)
            await Programs.Until(async () => await node.Api.Metric("cointcluster_replications_total") > 0, "every silo ran a chunk");

        cluster.Nodes.ForEach(node => node.Process.Kill());
        Assert.False(run.IsCompleted);
        await Task.WhenAll(cluster.Nodes.Select(node => node.Start()));
        var resumed = await run.WaitAsync(TimeSpan.FromMinutes(4));
        Assert.Equal(await Tool.Run(Load.Simulation(Replications)), resumed);

        // Chunks that are late may be run twice, so the bound is not exact.
        await Task.Delay(500);
        var repeated = (await Task.WhenAll(cluster.Nodes.Select(node => node.Api.Metric("cointcluster_replications_total")))).Sum();
        Assert.InRange(repeated, 1, Replications - (listed.Rows("jobs").First().Number("done") / 2));
        Assert.Equal(0, await cluster.Nodes[0].Process.Stop());
    }

    [NeedsFact("postgres", "redis-server", "openssl", "ip", "nft", Programs.Root)]
    public async Task A_cluster_loses_nothing_under_mixed_faults()
    {
        var faults = Programs.Setting("FAULT_ROUNDS", Enum.GetValues<Fault>().Length);
        await using var cluster = new FaultyCluster();
        await cluster.Start(diskMebibytes: 550 + (5 * faults));
        using var load = new Load(cluster.Nodes);
        await load.Start();
        var longest = Enum.GetValues<Fault>().ToDictionary(fault => fault, _ => TimeSpan.Zero);
        foreach (var (fault, victim, length) in Schedule().Take(faults))
        {
            await load.KeepJobRunning();
            var (began, exits) = (load.History.Now, cluster.Exits.Count);
            await cluster.Inflict(fault, victim, length);
            await cluster.Recover();
            await load.EveryWriterGoesOn(explain: () => $"After {fault} {victim} for {length.TotalSeconds:F1} s:\n{cluster.LastWords()}");

            // How long a writer on another silo waited beyond the start of the fault.
            var others = load.History.Appends.Where(append => append.Writer != victim && append.Ended > began);
            var wait = others.Max(append => append.Ended - (append.Began > began ? append.Began : began));
            longest[fault] = wait > longest[fault] ? wait : longest[fault];
            output.WriteLine($"{began.TotalSeconds:F0} s: {fault} {victim} for {length.TotalSeconds:F1} s; waited {wait.TotalSeconds:F1} s");
            cluster.Exits.Skip(exits).ToList().ForEach(words => output.WriteLine($"  A silo stopped: {words}"));
        }

        await load.Verify();
        output.WriteLine($"{faults} faults, {load.History.Appends.Count} batches, {load.History.Readings.Count} results read, {load.Jobs} jobs");
        output.WriteLine($"Longest waits: {string.Join(", ", longest.Select(kind => $"{kind.Key} {kind.Value.TotalSeconds:F1} s"))}");
    }

    [NeedsFact("postgres", "redis-server")]
    public async Task A_long_pause_of_either_store_stops_no_silo()
    {
        var pause = TimeSpan.FromSeconds(Programs.Setting("PAUSE_SECONDS", 32));
        await using var cluster = new Topology();
        await cluster.Start(2);
        var api = cluster.Nodes[0].Api;
        await api.Append("p", File.ReadAllText(Repository.Panel3));
        await api.Track("p", "m", """{"model": "y ~ x", "bootstrap": 0}""");

        var pauses = Task.WhenAll(cluster.Redis!.Process.Pause(pause), cluster.Postgres!.Process.Pause(pause));
        await api.Send("GET", "/v1/cluster");
        await pauses;
        foreach (var (i, node) in cluster.Nodes.Index())
            Assert.Equal(2 + i, await node.Api.Append("p", $"unit,t,y\nA,1,{i}"));
        Assert.Equal(3, (await api.Settled("p", "m")).Number("data_version"));
        await Task.Delay(TimeSpan.FromSeconds(3));
        Assert.All(cluster.Nodes, node => Assert.False(node.Process.HasExited, node.Process.Log));
    }

    [Fact]
    public async Task A_single_node_loses_nothing_when_it_is_killed()
    {
        await using var server = new Topology();
        await server.Start(1);
        using var load = new Load(server.Nodes);
        await load.Start();
        var random = new Random(Seed);
        for (var round = Programs.Setting("FAULT_ROUNDS", 2); round > 0; round--)
        {
            await load.EveryWriterGoesOn();
            await load.KeepJobRunning();
            await Task.Delay(random.Next(1_000));
            server.Nodes[0].Process.Kill();
            await server.Nodes[0].Start();
        }

        await load.EveryWriterGoesOn();
        await load.Verify();
    }

    private static Fault[] Kinds() =>
        Environment.GetEnvironmentVariable("COINTCLUSTER_FAULT_KINDS")?.Split(',').Select(Enum.Parse<Fault>).ToArray() ?? Enum.GetValues<Fault>();

    /// <summary>Every kind in turn, shuffled. Most are too short for a silo to be voted out, and a few outlast the wait for that.</summary>
    private static IEnumerable<(Fault, int Victim, TimeSpan Length)> Schedule()
    {
        var (random, kinds) = (new Random(Seed), Kinds());
        while (true)
        {
            random.Shuffle(kinds);
            foreach (var fault in kinds)
            {
                var isLong = fault is Fault.PauseSilo or Fault.CutOffSilo or Fault.CutFromStores && random.Next(3) == 0;
                var (least, most) = isLong ? (18, 25) : random.Next(6) == 0 ? (6, 12) : (0.5, 3.0);
                yield return (fault, random.Next(3), TimeSpan.FromSeconds(least + ((most - least) * random.NextDouble())));
            }
        }
    }
}
