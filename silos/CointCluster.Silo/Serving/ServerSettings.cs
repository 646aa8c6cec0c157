using System.Globalization;
using System.Net;
using System.Net.Sockets;
using CointCluster.Client;
using CointCluster.Data.Options;
using CointCluster.Grains.Jobs;
using Microsoft.Extensions.Configuration;

namespace CointCluster.Silo.Serving;

/// <summary>How a server is set up.</summary>
internal sealed record ServerSettings
{
    public const string DefaultData = "cointcluster-data";

    private const string DefaultUrls = "http://127.0.0.1:5080";
    private const int DefaultSiloPort = 11_111;

    public required string Data { get; init; }

    public required string[] Urls { get; init; }

    /// <summary>Where the silo and gateway ports listen, and where other silos reach this one.</summary>
    public required IPAddress Address { get; init; }

    public required int SiloPort { get; init; }

    public required int GatewayPort { get; init; }

    public string? Postgres { get; init; }

    public string? Redis { get; init; }

    public string? Token { get; init; }

    public ClusterTls? Tls { get; init; }

    public required JobLimits Jobs { get; init; }

    public required IConfiguration Configuration { get; init; }

    /// <summary>Adds the server's options. One that is not given is looked up in the environment and in appsettings.json.</summary>
    public static Flag<ServerSettings> Flags(OptionSet options)
    {
        var limits = new JobLimits();
        var data = options.Text("--data", "DIR", $"The folder of the SQLite database. Default {DefaultData}.");
        var urls = options.Text("--urls", "URL", $"The HTTP addresses, separated by semicolons. Default {DefaultUrls}.");
        var address = options.Text("--address", "IP|auto", "The address of the silo and gateway ports. Default 127.0.0.1.");
        var siloPort = options.Count("--silo-port", $"For other silos. Default {DefaultSiloPort}.", "PORT");
        var gatewayPort = options.Count("--gateway-port", $"For --cluster and the C# client. Default {ClusterConnection.DefaultGatewayPort}.", "PORT");
        var postgres = options.Text("--postgres", "CONNECTION", "Store in this PostgreSQL database.");
        var redis = options.Text("--redis", "CONNECTION", "Join the cluster whose membership this Redis holds.");
        var tls = ClusterTls.Flags(options);
        var running = options.Count("--running-jobs", $"Jobs that run at once. Default {limits.Running}.");
        var open = options.Count("--max-jobs", $"Jobs that may be queued or running. Default {limits.Open}.");
        return given =>
        {
            var configuration = ReadConfiguration();
            string? Setting(string name) =>
                new[] { configuration[$"COINTCLUSTER_{name.Replace('-', '_')}"], configuration[$"CointCluster:{name.Replace("-", "")}"], Usual(name) }
                    .FirstOrDefault(value => !string.IsNullOrEmpty(value));
            string? Usual(string name) => name == "urls" ? configuration["ASPNETCORE_URLS"] ?? configuration["Urls"] : configuration.GetConnectionString(name);
            Given? Arguments(string name) => given(name) ?? (Setting(name[2..]) is { } value ? new Given([value]) : null);
            return new ServerSettings
            {
                Data = data(Arguments) ?? DefaultData,
                Urls = (urls(Arguments) ?? DefaultUrls).Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
                Address = Resolve(address(Arguments)),
                SiloPort = siloPort(Arguments) ?? DefaultSiloPort,
                GatewayPort = gatewayPort(Arguments) ?? ClusterConnection.DefaultGatewayPort,
                Postgres = postgres(Arguments),
                Redis = redis(Arguments),
                Token = Setting("token")?.Trim() is { Length: > 0 } token ? token : null,
                Tls = tls(Arguments),
                Jobs = limits with { Running = running(Arguments) ?? limits.Running, Open = open(Arguments) ?? limits.Open },
                Configuration = configuration,
            };
        };
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Refuses a set-up that would be open to the network, or could not work.</summary>
    public void Check()
    {
        ModelOptions.Require(Urls.Length > 0, $"`--urls` is empty. Give an address such as {DefaultUrls}.");
        foreach (var url in Urls)
        {
            // Kestrel reads * and +, like any name but localhost, as every interface.
            ModelOptions.Require(
                Uri.TryCreate(url.Replace("://*", "://any").Replace("://+", "://any"), UriKind.Absolute, out var uri)
                    && uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" },
                $"`--urls` cannot be '{url}'. Give an address such as {DefaultUrls}.");
            ModelOptions.Require(
                Token is not null || IsLoopback(Microsoft.AspNetCore.Http.BindingAddress.Parse(url).Host),
                $"`--urls {url}` can be reached from other machines, so it needs a token. Set COINTCLUSTER_TOKEN to a long random text, or use {DefaultUrls}.");
            ModelOptions.Require(
                uri?.Scheme != "https" || Tls is not null, $"`--urls {url}` needs a certificate. Give `--tls-certificate`, `--tls-key` and `--tls-ca`.");
        }

        ModelOptions.Require(
            Tls is not null || IPAddress.IsLoopback(Address),
            $"`--address {Address}` opens the silo and gateway ports to other machines, so they need mutual TLS. " +
            "Give `--tls-certificate`, `--tls-key` and `--tls-ca`; deploy/make-certificates.sh makes a set for development.");
        ModelOptions.Require(Redis is null || Postgres is not null, "A cluster's silos must share one database, so `--redis` needs `--postgres`. Give both.");
        ModelOptions.Require(Jobs is { Running: > 0, Open: > 0 }, "`--running-jobs` and `--max-jobs` must be at least 1.");
        ModelOptions.Require(SiloPort != GatewayPort, $"`--silo-port` and `--gateway-port` are both {SiloPort}. Give each its own.");
        CheckFree("--silo-port", SiloPort);
        CheckFree("--gateway-port", GatewayPort);
    }

    private static IConfigurationRoot ReadConfiguration()
    {
        try
        {
            return new ConfigurationBuilder().AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true).AddEnvironmentVariables().Build();
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"appsettings.json cannot be read ({error.GetBaseException().Message.TrimEnd('.')}). Mend it, or remove it.");
        }
    }

    private static IPAddress Resolve(string? address) => address switch
    {
        null => IPAddress.Loopback,
        "auto" => Array.Find(Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork), own => !IPAddress.IsLoopback(own))
            ?? throw new InvalidInputException("`--address auto` finds only loopback for this machine's name. Give the address that other silos reach it by."),
        _ => IPAddress.TryParse(address, out var given) && !given.Equals(IPAddress.Any) && !given.Equals(IPAddress.IPv6Any) ? given
            : throw new InvalidInputException($"`--address` cannot be '{address}'. Give the IP address that other silos reach this one by, or `auto`."),
    };

    /// <summary>Refuses a port that is in use. Orleans shares a port with another silo without complaint, and each then gets half of the connections.</summary>
    private void CheckFree(string option, int port)
    {
        ModelOptions.Require(port is > 0 and <= IPEndPoint.MaxPort, $"`{option}` is {port}. Give a port from 1 to {IPEndPoint.MaxPort}.");
        try
        {
            using var probe = new TcpListener(Address, port);
            probe.Start();
        }
        catch (SocketException error)
        {
            throw new InvalidInputException(string.Create(
                CultureInfo.InvariantCulture, $"`{option} {port}` cannot be used on {Address} ({error.Message}). Stop what holds it, or give another port."));
        }
    }
}
