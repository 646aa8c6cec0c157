using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace CointCluster.Benchmarks;

/// <summary>Measures running servers over HTTP: <c>streaming URL...</c>.</summary>
internal static class Streaming
{
    private const int Units = 100, Periods = 240, Appends = 10_000;

    public static async Task Run(string[] urls)
    {
        await Latency(urls);
        await using var served = new ServedPanel(urls);
        var panel = SimulationDesign.FactorPanel(Units).Generate(Periods);
        var whole = ServedPanel.Rows(panel, .., ..);
        await served.Append(whole);
        await served.Track();

        var clock = Stopwatch.StartNew();
        for (var i = 0; i < 100; i++)
            await served.Append(whole);
        Console.WriteLine($"Batches of {Units * Periods:N0} rows of two values: {100 * Units * Periods / clock.Elapsed.TotalSeconds:N0} rows a second");

        async Task<string> Sizes(string metric) => string.Join(", ", (await served.Metric(metric)).Select(bytes => (long)bytes >> 20));
        for (var i = 1; i <= Appends; i++)
        {
            await served.Append(ServedPanel.Rows(panel, .., ^1.., i % 16 / 16.0));
            if (i % (Appends / 5) == 0 || i == Appends / 20)
            {
                Console.WriteLine(
                    $"After {i:N0} appends, working sets of {await Sizes("dotnet_process_memory_working_set")} MB, " +
                    $"and heaps of {await Sizes("dotnet_gc_last_collection_heap_size")} MB");
            }
        }
    }

    /// <summary>From sending a batch to receiving the event of its estimate. The peer is that estimate in Core alone, with its data in memory.</summary>
    public static async Task Latency(string[] urls)
    {
        foreach (var (units, warm, timed) in new[] { (Units, 600, 500), (2_000, 20, 60) })
        {
            await using var served = new ServedPanel(urls);
            var panel = SimulationDesign.FactorPanel(units).Generate(Periods);
            await served.Append(ServedPanel.Rows(panel, .., ..));
            await served.Track();
            using var stream = await served.Http.GetStreamAsync($"{served.Path}/models/m/events");
            await using var events = SseParser.Create(stream, (_, data) => VersionOf(data)).EnumerateAsync().GetAsyncEnumerator();
            (string, Func<int, string>)[] batches =
            [
                ("a period of y and x", i => ServedPanel.Rows(panel, .., ^1.., i % 16 / 16.0)),
                ("one revised y", i => $"unit,time,y\n7,{Periods},{i % 16}"),
            ];
            foreach (var (name, batchOf) in batches)
            {
                List<double> through = [], alone = [];
                foreach (var batch in Enumerable.Range(0, warm + timed).Select(batchOf))
                {
                    var clock = Stopwatch.StartNew();
                    var version = await served.Append(batch);
                    while (await events.MoveNextAsync() && events.Current.Data != version)
                    {
                    }

                    through.Add(clock.Elapsed.TotalMilliseconds);
                    clock.Restart();
                    panel.Estimate(new EstimationOptions { Bootstrap = 0 });
                    alone.Add(clock.Elapsed.TotalMilliseconds);
                }

                double Quantile(List<double> times, double share) => times.Skip(warm).Order().ElementAt((int)(share * timed));
                Console.WriteLine(
                    $"{units:N0} units, {name}: median {Quantile(through, 0.5):F1} ms, 95% {Quantile(through, 0.95):F1} ms; " +
                    $"the median is {Quantile(through, 0.5) / Quantile(alone, 0.5):F1} times Core alone ({Quantile(alone, 0.5):F1} ms)");
            }
        }
    }

    private static long? VersionOf(ReadOnlySpan<byte> state)
    {
        var json = new Utf8JsonReader(state);
        while (json.Read() && !(json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals("data_version")))
        {
        }

        return json.Read() && json.TokenType == JsonTokenType.Number ? json.GetInt64() : null;
    }
}
