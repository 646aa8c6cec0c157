using System.Diagnostics;
using CointCluster.Contracts;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace CointCluster.Silo.Monitoring;

/// <summary>Exports spans, metrics and logs over OTLP, as far as the standard <c>OTEL_</c> variables ask.</summary>
internal static class TelemetryExport
{
    private const int FlushMilliseconds = 2_000;

    /// <summary>The limit on metric streams. Each new meter of the models takes six, which allows for over twenty million names in a silo's life.</summary>
    private const int MostStreams = 100_000;

    private const string Disabled = "OTEL_SDK_DISABLED", GrainCalls = "Microsoft.Orleans.Application";

    public static bool IsRequested => Sends("TRACES") || Sends("METRICS") || Sends("LOGS");

    public static bool Sends(string signal)
    {
        static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value.Trim().ToUpperInvariant() : null;
        return Variable(Disabled) != "TRUE" && (Variable($"OTEL_{signal}_EXPORTER")?.Split(',').Contains("OTLP")
            ?? (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")) is not null);
    }

    /// <param name="builder">The host.</param>
    /// <param name="silo">The host's silo.</param>
    /// <param name="instance">A server's name among its peers. Only a server logs, and Prometheus can always scrape one.</param>
    public static void Add(IHostApplicationBuilder builder, ISiloBuilder silo, string? instance)
    {
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Keys.OfType<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal) && name != Disabled)
            .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name))));
        var telemetry = silo.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("cointcluster", serviceInstanceId: instance).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "Microsoft.Orleans", "System.Runtime", "Microsoft.AspNetCore.Hosting"));
        if (instance is not null)
        {
            telemetry.WithMetrics(metrics => metrics
                .SetMaxMetricStreams(MostStreams)
                .AddPrometheusExporter(options => options.ScrapeResponseCacheDurationMilliseconds = 0));
        }

        if (!IsRequested)
            return;

        silo.AddActivityPropagation();
        if (Sends("TRACES"))
        {
            telemetry.WithTracing(
                tracing => tracing.AddSource(Telemetry.Name, GrainCalls).AddProcessor(new Housekeeping()).AddOtlpExporter(options => Aim(options, "TRACES")));
            if (instance is not null)
                telemetry.WithTracing(tracing => tracing.AddAspNetCoreInstrumentation(options => options.Filter = context => context.Request.Method != "GET"));
        }

        if (Sends("METRICS"))
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter(options => Aim(options, "METRICS")));
        if (Sends("LOGS") && instance is not null)
            telemetry.WithLogging(logs => logs.AddOtlpExporter(options => Aim(options, "LOGS")), options => options.IncludeFormattedMessage = true);
    }

    /// <summary>Sends what is buffered, and ends the export. A mere flush can miss the exporter's signal, and then waits a second for nothing.</summary>
    public static void End(IServiceProvider services)
    {
        services.GetService<TracerProvider>()?.Shutdown(FlushMilliseconds);
        services.GetService<MeterProvider>()?.Shutdown(FlushMilliseconds);
    }

    /// <summary>Points an exporter at its signal's own endpoint. By itself it reads only the variables that all signals share.</summary>
    private static void Aim(OpenTelemetry.Exporter.OtlpExporterOptions options, string signal)
    {
        string? Own(string name) => Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}_{name}") is { Length: > 0 } value ? value : null;
        if (Own("PROTOCOL") is { } protocol)
            options.Protocol = protocol == "grpc" ? OpenTelemetry.Exporter.OtlpExportProtocol.Grpc : OpenTelemetry.Exporter.OtlpExportProtocol.HttpProtobuf;
        if (Own("ENDPOINT") is { } endpoint)
        {
            options.Endpoint = Uri.TryCreate(endpoint, UriKind.Absolute, out var url)
                ? url
                : throw new InvalidInputException($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT is not a URL. Give one.");
        }

        options.Headers = Own("HEADERS") ?? options.Headers;
    }

    /// <summary>Drops polls, and the grain calls that start a trace without starting any work, which would bury the rest.</summary>
    private sealed class Housekeeping : BaseProcessor<Activity>
    {
        public override void OnStart(Activity data)
        {
            var method = data.DisplayName[(data.DisplayName.LastIndexOf('/') + 1)..];
            if (data.Source.Name == GrainCalls
                && (method is "Poll" or "Job" or "Results" or "Sweep" || (data.ParentId is null && method is not ("Submit" or "Append" or "Track"))))
                (data.IsAllDataRequested, data.ActivityTraceFlags) = (false, ActivityTraceFlags.None);
        }
    }
}
