using System.Diagnostics;
using System.Globalization;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace CointCluster.Benchmarks;

/// <summary>Measures running servers over HTTP: <c>streaming URL...</c>, with the token in <c>COINTCLUSTER_TOKEN</c> if they have one.</summary>
internal static class Streaming
{
    private const int Units = 100, Periods = 240, Warm = 100, Timed = 500, Appends = 10_000;

    public static async Task Run(string[] urls)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(urls[0]) };
        if (Environment.GetEnvironmentVariable("COINTCLUSTER_TOKEN") is { } token)
            http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        var (panel, name) = (SimulationDesign.FactorPanel(Units).Generate(Periods), $"/v1/panels/benchmark-{Guid.NewGuid():N}");
        string Rows(int first, int count, double shift) => "unit,time,y,x\n" + string.Concat(
            from unit in panel.Units
            let series = (Y: panel.Series(unit, "y"), X: panel.Series(unit, "x"))
            from t in Enumerable.Range(first, count)
            select FormattableString.Invariant($"{unit},{t + 1},{series.Y[t] + shift},{series.X[t]}\n"));
        async Task<long> Append(string rows)
        {
            using var body = new StringContent(rows, Encoding.UTF8, "text/csv");
            var answer = await (await http.PostAsync($"{name}/observations", body)).EnsureSuccessStatusCode().Content.ReadAsStringAsync();
            return (long)JsonNode.Parse(answer)!["version"]!;
        }

        var whole = Rows(0, Periods, 0);
        await Append(whole);
        using var model = new StringContent("""{"model": "y ~ x", "bootstrap": 0}""");
        (await http.PutAsync($"{name}/models/m", model)).EnsureSuccessStatusCode();
        var periods = Enumerable.Range(0, 16).Select(i => Rows(Periods - 1, 1, i / 16.0)).ToArray();
        await Latency(http, name, i => Append(periods[i % periods.Length]), () => panel.Estimate(new EstimationOptions { Bootstrap = 0 }));

        var clock = Stopwatch.StartNew();
        for (var i = 0; i < 100; i++)
            await Append(whole);
        Console.WriteLine($"Batches of {Units * Periods:N0} rows of two values: {100 * Units * Periods / clock.Elapsed.TotalSeconds:N0} rows a second");

        async Task<string> Sizes(string metric) => string.Join(", ", await Task.WhenAll(urls.Select(url => Megabytes(http, url, metric))));
        for (var i = 1; i <= Appends; i++)
        {
            await Append(periods[i % periods.Length]);
            if (i % (Appends / 5) == 0 || i == Appends / 20)
            {
                Console.WriteLine(
                    $"After {i:N0} appends, working sets of {await Sizes("dotnet_process_memory_working_set")} MB, " +
                    $"and heaps of {await Sizes("dotnet_gc_last_collection_heap_size")} MB");
            }
        }

        await http.DeleteAsync(name);
    }

    /// <summary>From sending a period to receiving the event of its estimate. The peer is that estimate in Core alone, with its data in memory.</summary>
    private static async Task Latency(HttpClient http, string name, Func<int, Task<long>> append, Action peer)
    {
        await using var events = SseParser.Create(await http.GetStreamAsync($"{name}/models/m/events")).EnumerateAsync().GetAsyncEnumerator();
        List<double> served = [], alone = [];
        for (var i = 0; i < Warm + Timed; i++)
        {
            var clock = Stopwatch.StartNew();
            var version = await append(i);
            while (await events.MoveNextAsync() && (long?)JsonNode.Parse(events.Current.Data)!["data_version"] != version)
            {
            }

            served.Add(clock.Elapsed.TotalMilliseconds);
            clock.Restart();
            peer();
            alone.Add(clock.Elapsed.TotalMilliseconds);
        }

        static double Quantile(List<double> times, double share) => times.Skip(Warm).Order().ElementAt((int)(share * Timed));
        Console.WriteLine(
            $"Append to new estimate: median {Quantile(served, 0.5):F1} ms, 95% {Quantile(served, 0.95):F1} ms; " +
            $"the median is {Quantile(served, 0.5) / Quantile(alone, 0.5):F1} times Core alone ({Quantile(alone, 0.5):F1} ms)");
    }

    private static async Task<long> Megabytes(HttpClient http, string url, string metric) => (await http.GetStringAsync($"{url}/metrics")).Split('\n')
        .Where(line => line.StartsWith(metric, StringComparison.Ordinal))
        .Sum(line => long.Parse(line[(line.LastIndexOf('}') + 2)..].Split(' ')[0], CultureInfo.InvariantCulture)) >> 20;
}
