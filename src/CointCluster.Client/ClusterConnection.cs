using System.Globalization;
using System.Net;
using System.Net.Sockets;
using CointCluster.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Messaging;

namespace CointCluster.Client;

/// <summary>A connection to silos that <c>cointcluster serve</c> started.</summary>
public sealed class ClusterConnection : IAsyncDisposable
{
    internal const string ClusterId = "cointcluster";
    internal const int DefaultGatewayPort = 30_000;

    private static readonly TimeSpan ConnectWait = TimeSpan.FromSeconds(15);

    private readonly IHost _host;

    private ClusterConnection(IHost host) =>
        (_host, Client) = (host, new CointClusterClient(host.Services.GetRequiredService<IGrainFactory>(), storesJobs: true));

    /// <summary>The client that runs work on the cluster.</summary>
    public CointClusterClient Client { get; }

    /// <summary>Connects to any of the silos named. With several, the connection outlasts the loss of one.</summary>
    /// <param name="gateways">The silos' gateways, as <c>HOST:PORT</c> separated by commas.</param>
    /// <param name="tls">Needed if the silos use mutual TLS.</param>
    /// <param name="cancellation">Stops the attempt.</param>
    /// <exception cref="InvalidInputException">An address or a certificate cannot be read.</exception>
    /// <exception cref="ClusterException">No silo accepted the connection.</exception>
    public static async Task<ClusterConnection> ConnectAsync(string gateways, ClusterTls? tls = null, CancellationToken cancellation = default)
    {
        var (list, secure) = (new Gateways([.. gateways.Split(',', StringSplitOptions.TrimEntries).Select(Parse)]), tls?.Load());
        var builder = QuietHost.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterId);
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = list.MaxStaleness);
            client.Services.AddSingleton<IGatewayListProvider>(list);
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.AddActivityPropagation();
            if (secure is not null)
                client.UseTls(secure);
        });
        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation).WaitAsync(ConnectWait, cancellation).ConfigureAwait(false);
            return new ClusterConnection(host);
        }
        catch (Exception error) when (error is not OptionsValidationException && !cancellation.IsCancellationRequested)
        {
            host.Dispose();
            throw new ClusterException(
                ClusterFault.Unavailable,
                $"No silo accepted a connection at {gateways}. " +
                "Check that `cointcluster serve` runs there, that this is its `--gateway-port` and not its HTTP port, and " +
                (tls is null ? "whether it needs `--tls-certificate`." : "that it uses mutual TLS with the same authority."));
        }
    }

    /// <summary>Closes the connection. Stored jobs go on.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await Outage.Tolerate(_host.StopAsync(patience.Token)).ConfigureAwait(false);
        _host.Dispose();
    }

    private static DnsEndPoint Parse(string gateway) =>
        !gateway.Contains('/') && Uri.TryCreate($"tcp://{gateway}", UriKind.Absolute, out var uri) && uri is { Port: not 0, IdnHost.Length: > 0 }
            ? new DnsEndPoint(uri.IdnHost, uri.Port > 0 ? uri.Port : DefaultGatewayPort)
            : throw new InvalidInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"`--cluster` cannot be '{gateway}'. Give HOST:PORT with a silo's `--gateway-port`, such as 127.0.0.1:{DefaultGatewayPort}."));

    /// <summary>Looks the gateways' names up afresh each time, since a restarted container has a new address.</summary>
    private sealed class Gateways(DnsEndPoint[] names) : IGatewayListProvider
    {
        public TimeSpan MaxStaleness => TimeSpan.FromSeconds(5);

        public bool IsUpdatable => true;

        public Task InitializeGatewayListProvider() => Task.CompletedTask;

        public async Task<IList<Uri>> GetGateways()
        {
            List<Uri> found = [];
            foreach (var name in names)
            {
                try
                {
                    var addresses = await Dns.GetHostAddressesAsync(name.Host).ConfigureAwait(false);
                    var usual = Array.FindAll(addresses, address => address.AddressFamily == AddressFamily.InterNetwork);
                    found.AddRange((usual.Length > 0 ? usual : addresses).Select(address => new IPEndPoint(address, name.Port).ToGatewayUri()));
                }
                catch (SocketException)
                {
                    // The name of a silo that is down may not resolve; the others serve.
                }
            }

            return found;
        }
    }
}
