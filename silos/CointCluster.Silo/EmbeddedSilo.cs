using System.Net;
using CointCluster.Client;
using CointCluster.Silo.Monitoring;
using CointCluster.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Statistics;

namespace CointCluster.Silo;

/// <summary>A one-silo cluster inside this process. Any number can run on one machine without meeting.</summary>
/// <remarks>When <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> is set, it exports traces and metrics there.</remarks>
public sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost _host;
    private readonly Store? _store;

    private EmbeddedSilo(IHost host, Store? store)
    {
        (_host, _store) = (host, store);
        Client = new CointClusterClient(host.Services.GetRequiredService<IGrainFactory>());
    }

    /// <summary>The client that runs jobs on this silo.</summary>
    public CointClusterClient Client { get; }

    /// <summary>Starts a silo that stores nothing. The silo reads no configuration, writes no log and leaves signals to the caller.</summary>
    public static Task<EmbeddedSilo> StartAsync(CancellationToken cancellation = default) => Start(null, cancellation);

    /// <summary>Starts a silo on the panels and models in a folder, which a server may be using too. Queued jobs are left to the server.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be made, or a newer release wrote it.</exception>
    public static async Task<EmbeddedSilo> OpenAsync(string folder, CancellationToken cancellation = default) =>
        await Start(await Store.Open(new SqliteDatabase(folder)).ConfigureAwait(false), cancellation).ConfigureAwait(false);

    /// <summary>Stops the silo, cancelling its jobs.</summary>
    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync().ConfigureAwait(false);
        _host.Dispose();
        if (_store is not null)
            await _store.DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>Sends what telemetry is still buffered, and no more after that. A process about to exit needs nothing more.</summary>
    internal void EndTelemetry()
    {
        if (TelemetryExport.IsRequested)
            TelemetryExport.End(_host.Services);
    }

    private static async Task<EmbeddedSilo> Start(Store? store, CancellationToken cancellation)
    {
        var builder = QuietHost.CreateBuilder();
        if (store is not null)
            builder.Services.AddSingleton(store);
        builder.Services.AddSingleton<IEnvironmentStatisticsProvider, NoStatistics>();
        builder.UseOrleans(silo =>
        {
            // The advertised address only names the silo. It listens on a free loopback port, and has no gateway.
            var name = Guid.NewGuid().ToString("N");
            silo.UseLocalhostClustering(gatewayPort: 0, serviceId: name, clusterId: name);
            silo.Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0));
            if (TelemetryExport.IsRequested)
                TelemetryExport.Add(builder, silo, instance: null);
        });

        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation).ConfigureAwait(false);
            return new EmbeddedSilo(host, store);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Gives no statistics, since a lone silo has no load to balance. Orleans' own provider polls on a thread that can crash the runtime at exit.
    /// </summary>
    private sealed class NoStatistics : IEnvironmentStatisticsProvider
    {
        public EnvironmentStatistics GetEnvironmentStatistics() => default;
    }
}
