using CointCluster.Grains;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace CointCluster.Silo;

/// <summary>Exports the grains' spans and metrics over OTLP, as the standard <c>OTEL_</c> variables direct.</summary>
internal static class TelemetryExport
{
    private const int FlushMilliseconds = 2_000;

    public static bool IsRequested => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT"));

    /// <param name="builder">The host.</param>
    /// <param name="silo">Its silo.</param>
    /// <param name="serving">Whether Prometheus may scrape it.</param>
    public static void Add(IHostApplicationBuilder builder, ISiloBuilder silo, bool serving)
    {
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Keys.OfType<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name))));
        var telemetry = silo.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("cointcluster").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "Microsoft.Orleans", "System.Runtime"));
        if (serving)
            telemetry.WithMetrics(metrics => metrics.AddPrometheusExporter());
        if (!IsRequested)
            return;
        silo.AddActivityPropagation();
        telemetry.WithTracing(tracing => tracing.AddSource(Telemetry.Name, "Microsoft.Orleans.Application").AddOtlpExporter()).WithMetrics(metrics => metrics.AddOtlpExporter());
    }

    public static void Flush(IServiceProvider services)
    {
        services.GetService<TracerProvider>()?.ForceFlush(FlushMilliseconds);
        services.GetService<MeterProvider>()?.ForceFlush(FlushMilliseconds);
    }
}
