using System.Net;
using CointCluster.Client;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace CointCluster.Silo;

/// <summary>A one-silo cluster inside this process. Any number can run on one machine without meeting.</summary>
/// <remarks>When <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> is set, it exports traces and metrics there.</remarks>
public sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost _host;

    private EmbeddedSilo(IHost host)
    {
        _host = host;
        Client = new CointClusterClient(host.Services.GetRequiredService<IGrainFactory>());
    }

    /// <summary>Runs jobs on this silo.</summary>
    public CointClusterClient Client { get; }

    /// <summary>Starts the silo. It reads no configuration, writes no log and leaves signals to the caller.</summary>
    public static async Task<EmbeddedSilo> StartAsync(CancellationToken cancellation = default)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.UseOrleans(silo =>
        {
            // The advertised address only names the silo. It listens on a free loopback port, and has no gateway.
            var name = Guid.NewGuid().ToString("N");
            silo.UseLocalhostClustering(gatewayPort: 0, serviceId: name, clusterId: name);
            silo.Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0));
            if (TelemetryExport.IsRequested)
                TelemetryExport.Add(builder, silo);
        });

        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation).ConfigureAwait(false);
            return new EmbeddedSilo(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <summary>Sends any telemetry still buffered. A process about to exit needs no more than this.</summary>
    public void Flush()
    {
        if (TelemetryExport.IsRequested)
            TelemetryExport.Flush(_host.Services);
    }

    /// <summary>Stops the silo, cancelling its jobs.</summary>
    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync().ConfigureAwait(false);
        _host.Dispose();
    }

    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
