namespace CointCluster.Server.Tests;

/// <summary><c>cointcluster serve</c> as a process, which comes back on the same ports.</summary>
internal sealed class Node(string[] options, params (string Name, string Value)[] environment) : IDisposable
{
    private readonly int _port = Programs.FreePorts(3);
    private Child? _process;

    /// <summary>Null for this machine's own network.</summary>
    public Host? Host { get; init; }

    public Child Process => _process ?? throw new InvalidOperationException("It was never started.");

    public int SiloPort => _port + 1;

    public int GatewayPort => _port + 2;

    public string Gateway => $"127.0.0.1:{GatewayPort}";

    public Api Api => new($"http://127.0.0.1:{_port}", environment.FirstOrDefault(variable => variable.Name == "COINTCLUSTER_TOKEN").Value, Host?.Http);

    public Child Launch()
    {
        _process?.Dispose();
        return _process = new Child(
            [.. Host?.Exec ?? [], .. Tool.Command, "serve", "--urls", Api.Url, "--silo-port", $"{SiloPort}", "--gateway-port", $"{GatewayPort}", .. options],
            environment);
    }

    public Task Start() => Launch().Printing("ready:");

    public void Dispose()
    {
        _process?.Dispose();
        _process = null;
    }
}

/// <summary>Silos with their stores: several on PostgreSQL and Redis, or one on SQLite.</summary>
internal sealed class Topology : IAsyncDisposable
{
    private readonly TempFolder _folder = new();

    public Postgres? Postgres { get; private set; }

    public Redis? Redis { get; private set; }

    public List<Node> Nodes { get; } = [];

    public string Gateways => string.Join(',', Nodes.Select(node => node.Gateway));

    public async Task Start(int silos, params (string Name, string Value)[] environment)
    {
        string[] options = ["--data", _folder.PathOf("data")];
        if (silos > 1)
        {
            Postgres = await Postgres.Create();
            await (Redis = new Redis()).Start();
            (options, environment) = (["--postgres", Postgres.Connection], [("ConnectionStrings__Redis", Redis.Connection), .. environment]);
        }

        Nodes.AddRange(Enumerable.Range(0, silos).Select(_ => new Node(options, environment)));
        await Task.WhenAll(Nodes.Select(node => node.Start()));
    }

    public async ValueTask DisposeAsync()
    {
        Nodes.ForEach(node => node.Dispose());
        Redis?.Dispose();
        _folder.Dispose();
        await (Postgres?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}

/// <summary>One server on SQLite, shared by a class of tests.</summary>
public sealed class SingleServer : IAsyncLifetime
{
    internal Topology Topology { get; } = new();

    internal Api Api => Topology.Nodes[0].Api;

    public Task InitializeAsync() => Topology.Start(1, ("COINTCLUSTER_MAX_JOBS", "3"), ("COINTCLUSTER_RUNNING_JOBS", "2"));

    public Task DisposeAsync() => Topology.DisposeAsync().AsTask();
}
