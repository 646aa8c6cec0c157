using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace CointCluster.Contracts;

/// <summary>The spans and metrics of grains and clients. Every label has a few fixed values, and none names a unit.</summary>
internal static class Telemetry
{
    public const string Name = "CointCluster";

    public static readonly ActivitySource Spans = new(Name);

    public static readonly Meter Meter = new(Name);

    public static readonly Histogram<double>
        JobSeconds = Seconds("cointcluster.job.duration", "Time from a job's start to its end."),
        StageSeconds = Seconds("cointcluster.stage.duration", "Time in one stage of a job."),
        Latency = Seconds("cointcluster.estimate.latency", "Time from storing a batch to a model's first result that includes it.");

    public static readonly Counter<long>
        Observations = Meter.CreateCounter<long>("cointcluster.observations", description: "Values appended to stored panels."),
        FirstSteps = Meter.CreateCounter<long>("cointcluster.first_steps", description: "First steps run by unit grains."),
        Replications = Meter.CreateCounter<long>("cointcluster.replications", description: "Replications run by worker grains."),
        ArrowBytes = Meter.CreateCounter<long>(
            "cointcluster.arrow", "By", "Arrow data that this silo took in: batches, and series and draws from other silos.");

    private static readonly Counter<long>
        Retries = Meter.CreateCounter<long>("cointcluster.retries", description: "Work that was lost, and is done again."),
        Failures = Meter.CreateCounter<long>("cointcluster.failures", description: "Work that ended without a result.");

    public enum Work
    {
        Call,
        Chunk,
        Job,
        Model,
    }

    public static void Retried(Work work, int times = 1) => Retries.Add(times, new KeyValuePair<string, object?>("kind", work.Name()));

    public static void Failed(Work work, int times = 1) => Failures.Add(times, new KeyValuePair<string, object?>("kind", work.Name()));

    /// <summary>Gives every counter a first value. A counter has no series until it is touched, and Prometheus would miss its first rise.</summary>
    public static void StartAtZero()
    {
        Array.ForEach([Observations, FirstSteps, Replications, ArrowBytes], counter => counter.Add(0));
        Array.ForEach(Enum.GetValues<Work>(), work => Retried(work, 0));
        Array.ForEach([Work.Job, Work.Model], work => Failed(work, 0));
    }

    /// <summary>Starts a span that says which silo it ran on.</summary>
    /// <param name="grain">The grain.</param>
    /// <param name="name">The span's name.</param>
    /// <param name="parent">The span that asked for this work, if it is not the current one.</param>
    public static Activity? SpanOn(this IGrainContext grain, string name, string? parent = null) =>
        (parent is null
            ? Spans.StartActivity(name)
            : Spans.StartActivity(name, ActivityKind.Consumer, parent))?.SetTag("cointcluster.silo", grain.Address.SiloAddress?.ToString());

    public static IDisposable Stage(string name) => new TimedStage(name, Spans.StartActivity(name), Stopwatch.GetTimestamp());

    private static Histogram<double> Seconds(string name, string description) => Meter.CreateHistogram(
        name,
        "s",
        description,
        null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300, 1_800] });

    private sealed class TimedStage(string name, Activity? span, long started) : IDisposable
    {
        public void Dispose()
        {
            span?.Dispose();
            StageSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, new KeyValuePair<string, object?>("stage", name));
        }
    }
}
