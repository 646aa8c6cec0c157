using System.Net;
using CointCluster.Client;
using CointCluster.Grains.Jobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace CointCluster.Silo.Serving;

/// <summary>How a server's silo finds its peers, and how soon it gives one up.</summary>
internal static class Membership
{
    public static void Configure(ISiloBuilder silo, ServerSettings settings, ConfigurationOptions? redis)
    {
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterConnection.ClusterId);
        silo.ConfigureEndpoints(settings.Address, settings.SiloPort, settings.GatewayPort);
        silo.Configure<ReminderOptions>(options => options.MinimumReminderPeriod = SchedulerGrain.SweepPeriod);

        // Every estimate names new unit grains, and by default a silo would remember where a million dead ones were.
        silo.Configure<GrainDirectoryOptions>(options => options.CacheSize = 20_000);
        if (settings.Tls is { } tls)
            silo.UseTls(tls.Load());
        if (redis is null)
        {
            silo.UseDevelopmentClustering(new IPEndPoint(settings.Address, settings.SiloPort)).UseInMemoryReminderService();
            return;
        }

        silo.UseRedisClustering(options => options.ConfigurationOptions = redis).UseRedisReminderService(options => options.ConfigurationOptions = redis);
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            (options.ProbeTimeout, options.NumMissedProbesLimit, options.TableRefreshTimeout) = (TimeSpan.FromSeconds(2), 3, TimeSpan.FromSeconds(5));

            // After the whole cluster dies, a new silo waits until the old ones' last signs of life are three of these old.
            options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            (options.DefunctSiloExpiration, options.DefunctSiloCleanupPeriod) = (TimeSpan.FromHours(1), TimeSpan.FromMinutes(10));
        });
        var chosen = settings.Configuration.GetSection("CointCluster:Membership");
        silo.Services.Configure<ClusterMembershipOptions>(chosen);

        // Orleans casts no vote until a silo has been silent for as many of the longest probes, which by default are four times the first.
        if (chosen[nameof(ClusterMembershipOptions.MaxProbeTimeout)] is null)
            silo.Services.PostConfigure<ClusterMembershipOptions>(options => options.MaxProbeTimeout = options.ProbeTimeout);
    }

    /// <summary>Reads the connection and tries it, since Orleans would wait for an absent Redis without a clear word.</summary>
    /// <param name="connection">StackExchange.Redis's <c>HOST:PORT,password=...</c>, or a <c>redis://</c> URL.</param>
    public static async Task<ConfigurationOptions> ReachRedis(string connection)
    {
        ConfigurationOptions options;
        try
        {
            options = connection.StartsWith("redis", StringComparison.Ordinal) && connection.Contains("://")
                ? FromUrl(new Uri(connection))
                : ConfigurationOptions.Parse(connection);
            (options.AbortOnConnectFail, options.ReconnectRetryPolicy) = (true, new LinearRetry(500));
            await (await ConnectionMultiplexer.ConnectAsync(options)).DisposeAsync();
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw new InvalidInputException("`--redis` cannot be read. Write \"HOST:6379,password=SECRET\", or redis://:SECRET@HOST.");
        }
        catch (RedisException error)
        {
            throw new IOException("Redis cannot be reached, or refused the password. Check `--redis`, and that the server runs.", error);
        }

        options.AbortOnConnectFail = false;
        return options;
    }

    private static ConfigurationOptions FromUrl(Uri url)
    {
        var user = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new ConfigurationOptions
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : 6379 } },
            Ssl = url.Scheme == "rediss",
            User = user is [{ Length: > 0 } name, _] ? name : null,
            Password = user[^1] is { Length: > 0 } password ? password : null,
            DefaultDatabase = int.TryParse(url.AbsolutePath.Trim('/'), out var database) ? database : null,
        };
    }
}
