using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace CointCluster.Grains;

/// <summary>The spans and metrics that the grains emit.</summary>
internal static class Telemetry
{
    public const string Name = "CointCluster";

    public static readonly ActivitySource Spans = new(Name);

    private static readonly Meter Meter = new(Name);

    public static readonly Histogram<double> JobSeconds = Meter.CreateHistogram<double>("cointcluster.job.duration", "s", "Time from a job's start to its end.");
    public static readonly Counter<long> Observations = Meter.CreateCounter<long>("cointcluster.observations", description: "Values appended to stored panels.");
    public static readonly Counter<long> FirstSteps = Meter.CreateCounter<long>("cointcluster.first_steps", description: "First steps run by unit grains.");
    public static readonly Counter<long> Replications = Meter.CreateCounter<long>("cointcluster.replications", description: "Replications run by worker grains.");
    public static readonly Counter<long> LostChunks = Meter.CreateCounter<long>("cointcluster.lost_chunks", description: "Chunks whose worker failed.");

    /// <summary>Starts a span that says which silo it ran on.</summary>
    public static Activity? SpanOn(this IGrainContext grain, string name) =>
        Spans.StartActivity(name)?.SetTag("cointcluster.silo", grain.Address.SiloAddress?.ToString());
}
