using CointCluster.Client;
using CointCluster.Silo.Serving;
using CointCluster.Storage;

namespace CointCluster.Cli;

/// <summary>What a command needs of the store.</summary>
internal enum StoreUse
{
    None,
    Existing,
    Create,
}

/// <summary>The options that say where a command runs. Each falls back on the environment, as <c>--cluster</c> does on <c>COINTCLUSTER_CLUSTER</c>.</summary>
internal sealed class SiloFlags(OptionSet options, bool stores)
{
    private readonly Flag<string?> _cluster = options.Text("--cluster", "HOST:PORT,...", "Run on these silos' cluster. Default: a silo in this process.");
    private readonly Flag<string?>? _data =
        stores ? options.Text("--data", "DIR", $"Without --cluster, the folder of stored panels. Default {ServerSettings.DefaultData}.") : null;
    private readonly Flag<ClusterTls?> _tls = ClusterTls.Flags(options);

    /// <summary>The files that the options on where to run may make a command read: the store with its write-ahead log, and those of TLS.</summary>
    public static IEnumerable<string> Files(Arguments arguments)
    {
        IEnumerable<string> Named(string option) => OrEnvironment(arguments)(option)?.Texts ?? [];
        var store = SqliteDatabase.FileIn(Named("--data").FirstOrDefault(ServerSettings.DefaultData));
        return [store, $"{store}-wal", .. Named("--tls-certificate"), .. Named("--tls-key"), .. Named("--tls-ca")];
    }

    /// <summary>The gateways, unless the command runs here. A folder on the command line outranks a cluster in the environment.</summary>
    public string? Cluster(Arguments arguments)
    {
        var folder = _data?.Invoke(arguments);
        ModelOptions.Require(folder is null || _cluster(arguments) is null, "`--cluster` and `--data` name two different stores. Give one of them.");
        return folder is null ? _cluster(OrEnvironment(arguments)) : null;
    }

    public Task<CointClusterClient> Connect(Arguments arguments, Session session, StoreUse use, CancellationToken cancellation)
    {
        if (Cluster(arguments) is { } gateways)
            return session.Connect(gateways, _tls(OrEnvironment(arguments)), cancellation);
        if (use == StoreUse.None)
            return session.Embed();
        var folder = _data?.Invoke(OrEnvironment(arguments)) ?? ServerSettings.DefaultData;
        ModelOptions.Require(
            use == StoreUse.Create || File.Exists(SqliteDatabase.FileIn(folder)),
            $"Nothing is stored in '{folder}'. Name the folder with `--data` or a server with `--cluster`, or `append` some observations first.");
        return session.Open(folder);
    }

    private static Arguments OrEnvironment(Arguments arguments) => name =>
        arguments(name) ?? (Environment.GetEnvironmentVariable(Variable(name)) is { Length: > 0 } value ? new Given([value]) : null);

    private static string Variable(string option) => $"COINTCLUSTER_{option[2..].Replace('-', '_').ToUpperInvariant()}";
}
