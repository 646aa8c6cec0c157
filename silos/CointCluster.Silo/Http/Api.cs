using System.Threading.RateLimiting;
using CointCluster.Grains.Units;
using CointCluster.Reports;
using CointCluster.Silo.Monitoring;
using CointCluster.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace CointCluster.Silo.Http;

/// <summary>The HTTP API: its middleware, probes and routes.</summary>
internal static class Api
{
    /// <summary>The policy of routes that hold a whole body in memory.</summary>
    public const string Uploads = "uploads";

    private const int UploadsAtOnce = 8, UploadsWaiting = 1_000;

    public static void AddServices(IServiceCollection services)
    {
        services.AddRoutingCore();
        services.AddOpenApi(ApiDescription.Configure);
        services.AddRateLimiter(limiter =>
        {
            limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limiter.AddConcurrencyLimiter(Uploads, options =>
                (options.PermitLimit, options.QueueLimit, options.QueueProcessingOrder) = (UploadsAtOnce, UploadsWaiting, QueueProcessingOrder.OldestFirst));
        });
    }

    public static void Map(WebApplication app, string? token)
    {
        app.UseMiddleware<Problems>();
        app.UseRouting();
        app.UseMiddleware<Gate>(token ?? "");
        app.UseRateLimiter();
        app.Use(async (context, next) =>
        {
            if (context.Request.Path == "/metrics")
                await context.RequestServices.GetRequiredService<StoreGauges>().Refresh();
            await next(context);
        });

        app.MapGet("/healthz", () => "ok\n").AllowAnonymous().WithSummary("The process is alive.");
        app.MapGet("/readyz", Ready).AllowAnonymous().WithSummary("The silo is in the cluster, and its database answers and takes writes.");
        PageRoutes.Map(app.MapGroup("").ExcludeFromDescription());
        app.MapOrleansDashboard(Gate.Dashboard).ExcludeFromDescription();
        app.MapPrometheusScrapingEndpoint();
        app.MapOpenApi();
        var routes = app.MapGroup("/v1").AddEndpointFilter(Exchange.RefuseStrayParameters);
        PanelRoutes.Map(routes.MapGroup("/panels").WithTags("Panels"));
        ModelRoutes.Map(routes.MapGroup("/panels/{panel}/models").WithTags("Models"));
        JobRoutes.Map(routes.MapGroup("/jobs").WithTags("Jobs"));
        routes.MapGet("/cluster", Cluster).WithTags("Cluster").WithSummary("Lists the silos, and those lately lost.").Answers("Cluster");
    }

    private static async Task<IResult> Cluster(IClusterMembershipService membership, ISiloStatusOracle own, IGrainFactory grains)
    {
        var silos = membership.CurrentSnapshot.Members.Values
            .OrderByDescending(silo => silo.SiloAddress.Generation)
            .DistinctBy(silo => silo.SiloAddress.Endpoint)
            .OrderBy(silo => $"{silo.SiloAddress.Endpoint}", StringComparer.Ordinal);
        var counted = await Task.WhenAll(silos.Select(async silo =>
            (Silo: silo, Units: silo.Status == SiloStatus.Active ? await CensusGrain.UnitsOn(silo.SiloAddress, grains) : null)));
        return Exchange.Json(json => json.List("silos", counted, (_, row) =>
        {
            json.WriteString("address", row.Silo.SiloAddress.Endpoint.ToString());
            json.WriteString("status", row.Silo.Status.Name());
            json.WriteBoolean("self", row.Silo.SiloAddress.Equals(own.SiloAddress));
            json.Named("units", row.Units);
        }));
    }

    private static async Task<IResult> Ready(Store store, ISiloStatusOracle silo, IHostApplicationLifetime lifetime)
    {
        try
        {
            await Task.Run(store.Ping).WaitAsync(TimeSpan.FromSeconds(3));
            if (store.RefusesWrites)
                return Results.Problem("The database refuses writes. Its disk may be full.", statusCode: StatusCodes.Status503ServiceUnavailable);
            return silo.CurrentStatus == SiloStatus.Active && !lifetime.ApplicationStopping.IsCancellationRequested
                ? Results.Text("ok\n")
                : Results.Problem("The silo is starting or stopping.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
        catch (Exception error) when (error is TimeoutException or System.Data.Common.DbException)
        {
            return Results.Problem("The database does not answer.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
