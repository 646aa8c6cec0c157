using Npgsql;

namespace CointCluster.Server.Tests;

/// <summary>A PostgreSQL server of a test's own, on loopback or on a host of that test.</summary>
internal sealed class Postgres(Host? host, string folder) : IAsyncDisposable
{
    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static readonly string[] AsOwner =
        Environment.IsPrivilegedProcess ? ["setpriv", "--reuid", "postgres", "--regid", "postgres", "--init-groups"] : [];

    private readonly string _address = host?.Address ?? "127.0.0.1";
    private readonly int _port = Programs.FreePorts();
    private Child? _server;

    public string Connection => $"Host={_address};Port={_port};Database=postgres;Username=tester";

    public Child Process => _server ?? throw new InvalidOperationException("It is not running.");

    public static async Task<Postgres> Create(Host? host = null, string? folder = null)
    {
        folder ??= Path.Combine(Path.GetTempPath(), $"cointcluster-{Guid.NewGuid():N}");
        var postgres = new Postgres(host, folder);
        await Child.Run(
            [.. AsOwner, Programs.Find("initdb") ?? "initdb", "-D", folder, "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]);
        if (host is not null)
            await File.AppendAllTextAsync(Path.Combine(folder, "pg_hba.conf"), "host all all samenet trust\n");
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
    /// <remarks>A crash wipes the counts that start a vacuum, so with one every minute or two it must look for dead rows more often than that.</remarks>
    public async Task Start() => _server = await new Child(
        [
            .. host?.Exec ?? [], .. AsOwner, Programs.Find("postgres") ?? "postgres", "-D", folder, "-h", _address, "-p", $"{_port}", "-k", "",
            "-c", "synchronous_commit=off", "-c", "max_wal_size=80MB", "-c", "lc_messages=C", "-c", "autovacuum_naptime=5s",
        ])
        .Printing("ready to accept connections");

    /// <summary>Stops at once, with no checkpoint, so that the next start is a crash recovery.</summary>
    public async Task Crash()
    {
        using var server = _server;
        _server = null;
        if (server is { HasExited: false })
            await server.Stop("QUIT");
    }

    public async ValueTask DisposeAsync()
    {
        await Crash();
        Directory.Delete(folder, recursive: true);
    }
}

/// <summary>A Redis server of a test's own, on loopback or on a host of that test, with persistence.</summary>
internal sealed class Redis(Host? host = null) : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Programs.FreePorts();
    private Child? _server;

    public string Connection => $"{Address}:{_port}";

    public Child Process => _server ?? throw new InvalidOperationException("It is not running.");

    private string Address => host?.Address ?? "127.0.0.1";

    public async Task Start() => _server = await new Child(
        [
            .. host?.Exec ?? [], "redis-server", "--bind", Address, "--port", $"{_port}", "--protected-mode", "no", "--dir", _folder.PathOf(""),
            "--appendonly", "yes", "--appendfsync", "always",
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
