using Npgsql;

namespace CointCluster.Server.Tests;

/// <summary>A PostgreSQL server of a test's own, on loopback.</summary>
internal sealed class Postgres : IAsyncDisposable
{
    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static readonly string[] AsOwner =
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid", "postgres", "--regid", "postgres", "--init-groups"] : [];

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"cointcluster-{Guid.NewGuid():N}");
    private readonly int _port = Programs.FreePorts();
    private Child? _server;

    public string Connection => $"Host=127.0.0.1;Port={_port};Database=postgres;Username=tester";

    public static async Task<Postgres> Create()
    {
        var postgres = new Postgres();
        await Child.Run(
            [.. AsOwner, Programs.Find("initdb") ?? "initdb", "-D", postgres._folder, "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]);
        await postgres.Start();
        return postgres;
    }

    /// <summary>A URL of a new, empty database.</summary>
    public async Task<string> NewDatabase()
    {
        var name = $"d{Guid.NewGuid():N}";
        await using var source = NpgsqlDataSource.Create(Connection);
        await using var create = source.CreateCommand($"CREATE DATABASE {name}");
        await create.ExecuteNonQueryAsync();
        return $"postgres://tester@127.0.0.1:{_port}/{name}";
    }

    /// <summary>It is told to acknowledge commits before they are on disk, which the store must overrule.</summary>
    public async Task Start() => _server = await new Child(
        [
            .. AsOwner, Programs.Find("postgres") ?? "postgres", "-D", _folder, "-h", "127.0.0.1", "-p", $"{_port}", "-k", "", "-c",
            "synchronous_commit=off", "-c", "lc_messages=C",
        ])
        .Printing("ready to accept connections");

    /// <summary>Stops at once, with no checkpoint, so that the next start is a crash recovery.</summary>
    public async Task Crash()
    {
        using var server = _server;
        _server = null;
        await (server?.Stop("QUIT") ?? Task.FromResult(0));
    }

    public async ValueTask DisposeAsync()
    {
        await Crash();
        Directory.Delete(_folder, recursive: true);
    }
}

/// <summary>A Redis server of a test's own, on loopback, with persistence.</summary>
internal sealed class Redis : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Programs.FreePorts();
    private Child? _server;

    public string Connection => $"127.0.0.1:{_port}";

    public async Task Start() => _server = await new Child(
        [
            "redis-server", "--bind", "127.0.0.1", "--port", $"{_port}", "--dir", _folder.PathOf(""), "--appendonly", "yes", "--appendfsync", "always",
        ]).Printing("Ready to accept");

    public void Crash()
    {
        _server?.Dispose();
        _server = null;
    }

    public void Dispose()
    {
        Crash();
        _folder.Dispose();
    }
}
