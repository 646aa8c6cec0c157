using CointCluster.Client;
using CointCluster.Data;
using CointCluster.Silo.Http;
using CointCluster.Silo.Monitoring;
using CointCluster.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Dashboard;

namespace CointCluster.Silo.Serving;

/// <summary>A long-running silo with its store and its HTTP API.</summary>
internal sealed class Server(WebApplication app, Store store) : IAsyncDisposable
{
    private static readonly TimeSpan ShutdownWait = TimeSpan.FromSeconds(25);

    private TimeSpan _patience = ShutdownWait;

    public ICollection<string> Urls => app.Urls;

    public string Storage => store.Description;

    public static async Task<Server> Start(ServerSettings settings, CancellationToken cancellation)
    {
        settings.Check();
        var redis = settings.Redis is null ? null : await Membership.ReachRedis(settings.Redis);

        // The empty builder reads no Kestrel settings, which could open an address that was not checked.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, QuietHost>();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = ShutdownWait);
        AddLogging(builder.Logging, settings);
        builder.UseOrleans(silo =>
        {
            Membership.Configure(silo, settings, redis);
            TelemetryExport.Add(builder, silo, $"{settings.Address}:{settings.SiloPort}");
            silo.AddDashboard(dashboard => (dashboard.HideTrace, dashboard.CounterUpdateIntervalMs) = (true, 5_000));
        });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().UseUrls(settings.Urls).ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, InputLimits.RequestBytes);
            kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = settings.Tls?.LoadCertificate());
        });

        var postgres = settings.Postgres is null ? null : new PostgresDatabase(settings.Postgres);

        // The claim comes first, so that a silo which is refused has not migrated the database under the others.
        if (redis is not null && postgres is not null && await ClusterClaim.Make(redis, await Store.Identify(postgres), cancellation) is var claim)
            builder.Services.AddSingleton(_ => claim).AddSingleton(postgres).AddHostedService<ClusterGuard>().AddHostedService<PartitionGuard>();
        var store = await Store.Open(postgres is null ? new SqliteDatabase(settings.Data) : postgres);
        builder.Services.AddSingleton(store).AddSingleton(settings.Jobs).AddHostedService<SchedulerStarter>();
        builder.Services.AddSingleton(services => new CointClusterClient(services.GetRequiredService<IGrainFactory>(), storesJobs: true));
        builder.Services.AddSingleton<StoreGauges>().AddHostedService(services => services.GetRequiredService<StoreGauges>());
        Api.AddServices(builder.Services);
        var app = builder.Build();
        Api.Map(app, settings.Token);
        var server = new Server(app, store);
        try
        {
            await app.StartAsync(cancellation);
            Contracts.Telemetry.StartAtZero();
            Grains.Units.CensusGrain.CreateGauge();
            return server;
        }
        catch (Exception error)
        {
            await server.DisposeAsync();
            if (error is IOException { InnerException: AddressInUseException } or System.Net.Sockets.SocketException)
            {
                throw new InvalidInputException(
                    $"`--urls {string.Join(';', settings.Urls)}` cannot be used ({error.GetBaseException().Message}). Stop what holds it, or give another.");
            }

            throw;
        }
    }

    /// <summary>Returns when asked to stop, or when a part of the server has given up.</summary>
    public async Task RunUntil(CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, app.Lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (cancellation.IsCancellationRequested)
            return;
        _patience = TimeSpan.FromSeconds(2);
        throw new Contracts.ClusterException(Contracts.ClusterFault.Failed, "The server stopped by itself. Its log says why.");
    }

    /// <summary>Finishes the requests under way, and leaves the cluster, which takes over this silo's work.</summary>
    public async ValueTask DisposeAsync()
    {
        // Orleans keeps trying for two minutes to record its departure in a Redis that is away or empty, whatever the host's timeout.
        var stopping = Task.Run(async () =>
        {
            await app.StopAsync();
            await app.DisposeAsync();
        });
        if (await Task.WhenAny(stopping, Task.Delay(_patience)) != stopping)
            return;
        await stopping;
        await store.DisposeAsync();
    }

    private static void AddLogging(ILoggingBuilder logging, ServerSettings settings)
    {
        logging.SetMinimumLevel(LogLevel.Warning).AddFilter("CointCluster", LogLevel.Information);

        // These warn of our short reminder period, of the garbage collector's mode, of a pause at every start, and of failures that the command reports itself.
        logging.AddFilter("Orleans.Hosting.ReminderOptionsValidator", LogLevel.Error).AddFilter("Orleans.Runtime.Silo", LogLevel.Error);
        logging.AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error).AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        logging.Configure(options => options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId);
        logging.AddJsonConsole(console => (console.IncludeScopes, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "O"));
        logging.AddSimpleConsole(console =>
            (console.SingleLine, console.IncludeScopes, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, true, "yyyy-MM-ddTHH:mm:ssZ "));
        var formatter = settings.Configuration["Logging:Console:FormatterName"] ?? "simple";
        logging.AddConsole(console => (console.LogToStandardErrorThreshold, console.FormatterName) = (LogLevel.Trace, formatter));
        foreach (var (key, level) in settings.Configuration.GetSection("Logging").AsEnumerable())
        {
            ModelOptions.Require(
                string.IsNullOrEmpty(level) || !key.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase) || Enum.TryParse<LogLevel>(level, true, out _),
                $"{key} is '{level}', in appsettings.json or the environment. Give one of {string.Join(", ", Enum.GetNames<LogLevel>())}.");
        }

        logging.AddConfiguration(settings.Configuration.GetSection("Logging"));
    }
}
