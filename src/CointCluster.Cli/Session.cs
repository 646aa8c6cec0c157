using CointCluster.Client;
using CointCluster.Silo;

namespace CointCluster.Cli;

/// <summary>One run of the tool: its streams, and the silo or the connection that it opens.</summary>
/// <param name="terminal">The streams.</param>
/// <param name="sharedSilo">A silo to compute on, in place of starting one.</param>
internal sealed class Session(Terminal terminal, Func<Task<CointClusterClient>>? sharedSilo = null) : IAsyncDisposable
{
    private Task<EmbeddedSilo>? _silo;
    private ClusterConnection? _connection;

    public Terminal Terminal => terminal;

    /// <summary>The words of the command line.</summary>
    public string[] Arguments { get; set; } = [];

    /// <summary>Starts a silo in the background, while the command reads its input.</summary>
    public async Task<CointClusterClient> Embed() =>
        sharedSilo is null ? (await (_silo = Task.Run(() => EmbeddedSilo.StartAsync()))).Client : await sharedSilo();

    public async Task<CointClusterClient> Open(string folder) => (await (_silo = Task.Run(() => EmbeddedSilo.OpenAsync(folder)))).Client;

    public async Task<CointClusterClient> Connect(string gateways, ClusterTls? tls, CancellationToken cancellation) =>
        (_connection = await ClusterConnection.ConnectAsync(gateways, tls, cancellation)).Client;

    /// <summary>All that a process about to exit must do. What a silo has acknowledged is on disk, so a graceful stop gains nothing.</summary>
    /// <remarks>A server logs a warning for each connection that is not closed.</remarks>
    public async Task Flush()
    {
        if (_silo is { IsCompletedSuccessfully: true })
            _silo.Result.EndTelemetry();
        if (_connection is not null)
            await _connection.DisposeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (_silo is { IsCompletedSuccessfully: true })
            await _silo.Result.DisposeAsync();
        if (_connection is not null)
            await _connection.DisposeAsync();
    }
}
