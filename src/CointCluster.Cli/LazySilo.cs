using CointCluster.Client;
using CointCluster.Silo;

namespace CointCluster.Cli;

/// <summary>The embedded silo, which starts in the background while a command reads its input.</summary>
internal sealed class LazySilo
{
    private Task<EmbeddedSilo>? _silo;

    public async Task<CointClusterClient> Start() => (await (_silo ??= Task.Run(() => EmbeddedSilo.StartAsync()))).Client;

    public void Flush()
    {
        if (_silo is { IsCompletedSuccessfully: true })
            _silo.Result.Flush();
    }
}
