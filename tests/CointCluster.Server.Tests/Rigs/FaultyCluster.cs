using System.Collections.Concurrent;

namespace CointCluster.Server.Tests;

internal enum Fault
{
    KillSilo,
    PauseSilo,
    CutOffSilo,
    CutBetweenSilos,
    CutFromStores,
    ResetConnections,
    PausePostgres,
    PauseRedis,
    CrashStores,
    FillDisk,
}

/// <summary>Three silos and their stores on hosts of their own, with the means to harm each of them.</summary>
internal sealed class FaultyCluster : IAsyncDisposable
{
    private const string Reset = "meta l4proto tcp tcp flags & rst == 0 reject with tcp reset";

    private readonly Network _network = new();
    private readonly TempFolder _folder = new();
    private SmallDisk? _disk;
    private Postgres? _postgres;
    private Redis? _redis;

    public List<Node> Nodes { get; } = [];

    /// <summary>The last words of each silo that stopped by itself.</summary>
    public ConcurrentQueue<string> Exits { get; } = [];

    public async Task Start(int diskMebibytes)
    {
        var stores = await _network.Add();
        _disk = await SmallDisk.Mount(diskMebibytes);
        _postgres = await Postgres.Create(stores, _disk.PathOf("postgres"));
        await (_redis = new Redis(stores)).Start();
        await Child.Run(["bash", Path.Combine(Repository.Root, "deploy", "make-certificates.sh"), _folder.PathOf("")]);
        for (var silo = 0; silo < 3; silo++)
        {
            var host = await _network.Add();
            string[] options =
            [
                "--address", host.Address, "--postgres", _postgres.Connection, "--redis", _redis.Connection,
                "--tls-ca", _folder.PathOf("ca.pem"), "--tls-certificate", _folder.PathOf("silo.pem"), "--tls-key", _folder.PathOf("silo.key"),
            ];
            Nodes.Add(new Node(options) { Host = host });
        }

        await Task.WhenAll(Nodes.Select(node => node.Start()));
    }

    /// <summary>Does one harm for a while, and ends it. Silos are left to <see cref="Recover"/>.</summary>
    public async Task Inflict(Fault fault, int victim, TimeSpan length)
    {
        var (postgres, redis, disk) = (_postgres!, _redis!, _disk!);
        var (stores, host, neighbour) = (_network.Hosts[0].Address, Nodes[victim].Host!, Nodes[(victim + 1) % Nodes.Count].Host!.Address);
        async Task Filter(string incoming, string outgoing, TimeSpan time)
        {
            await host.Filter(incoming, outgoing);
            await Task.Delay(time);
            await host.Heal();
        }

        async Task Kill()
        {
            Nodes[victim].Process.Kill();
            await Task.Delay(length);
            Nodes[victim].Launch();
        }

        async Task Crash()
        {
            await postgres.Crash();
            redis.Crash();
            await Task.Delay(length);
            await Task.WhenAll(postgres.Start(), redis.Start());
        }

        // PostgreSQL stops if its own log finds no room.
        async Task Fill()
        {
            disk.Fill();
            await Task.Delay(length);
            disk.Free();
            await Task.Delay(500);
            if (postgres.Process.HasExited)
                await postgres.Start();
        }

        await (fault switch
        {
            Fault.KillSilo => Kill(),
            Fault.PauseSilo => Nodes[victim].Process.Pause(length),
            Fault.CutOffSilo => Filter("drop", "drop", length),
            Fault.CutBetweenSilos => Filter($"ip saddr {neighbour} drop", $"ip daddr {neighbour} drop", length),
            Fault.CutFromStores => Filter($"ip saddr {stores} drop", $"ip daddr {stores} drop", length),
            Fault.ResetConnections => Filter(Reset, Reset, length / 8),
            Fault.PausePostgres => postgres.Process.Pause(length),
            Fault.PauseRedis => redis.Process.Pause(length),
            Fault.CrashStores => Crash(),
            _ => Fill(),
        });
    }

    /// <summary>Restarts silos that have stopped, as a supervisor would, until each sees all three.</summary>
    public Task Recover() => Programs.Until(async () => (await Task.WhenAll(Nodes.Select(IsWhole))).All(whole => whole), "the cluster was whole", 180);

    /// <summary>The end of each silo's log, and of PostgreSQL's.</summary>
    public string LastWords() =>
        string.Join("\n\n", Nodes.Select(node => node.Process).Append(_postgres!.Process).Select(process => string.Join('\n', Entries(process).TakeLast(40))));

    public async ValueTask DisposeAsync()
    {
        Nodes.ForEach(node => node.Dispose());
        _redis?.Dispose();
        await (_postgres?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (_disk?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _network.DisposeAsync();
        _folder.Dispose();
    }

    /// <summary>The start of each entry in a log, without the stack traces.</summary>
    private static IEnumerable<string> Entries(Child process) =>
        process.Log.Split('\n').Where(line => line.Length > 0 && !char.IsWhiteSpace(line[0])).Select(line => line[..Math.Min(line.Length, 500)]);

    private async Task<bool> IsWhole(Node node)
    {
        if (node.Process.HasExited)
        {
            var entries = Entries(node.Process).ToList();
            Exits.Enqueue(entries.FindLast(entry => entry.Contains(" crit: ", StringComparison.Ordinal)) ?? entries.LastOrDefault(""));
            node.Launch();
        }

        try
        {
            var silos = (await node.Api.Get("/v1/cluster")).Rows("silos");
            return silos.Count(silo => silo.Text("status") == "active" && silo["units"] is not null) == Nodes.Count;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
