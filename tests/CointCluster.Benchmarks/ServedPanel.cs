using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace CointCluster.Benchmarks;

/// <summary>A stored panel of a benchmark's own on running servers, with the token in <c>COINTCLUSTER_TOKEN</c> if they have one.</summary>
internal sealed class ServedPanel : IAsyncDisposable
{
    private readonly string[] _urls;

    public ServedPanel(string[] urls)
    {
        _urls = urls;
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(urls[0]), Timeout = TimeSpan.FromMinutes(10) };
        if (Environment.GetEnvironmentVariable("COINTCLUSTER_TOKEN") is { } token)
            Http.DefaultRequestHeaders.Authorization = new("Bearer", token);
    }

    public HttpClient Http { get; }

    public string Name { get; } = $"benchmark-{Guid.NewGuid():N}";

    public string Path => $"/v1/panels/{Name}";

    /// <summary>Some units' rows as CSV, with a shift added to both variables.</summary>
    public static string Rows(Panel panel, Range units, Range periods, double shift = 0)
    {
        var rows = new StringBuilder("unit,time,y,x\n");
        foreach (var unit in Enumerable.Range(0, panel.Units.Count).Take(units))
        {
            var series = panel.Sample.Unit(unit);
            foreach (var t in Enumerable.Range(0, series.Rows).Take(periods))
                rows.Append(CultureInfo.InvariantCulture, $"{panel.Labels.Units[unit]},{t + 1},{series[t, 1] + shift},{series[t, 0] + shift}\n");
        }

        return rows.ToString();
    }

    public async Task<long> Append(string rows)
    {
        using var body = new StringContent(rows, Encoding.UTF8, "text/csv");
        var answer = await (await Http.PostAsync($"{Path}/observations", body)).EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        return (long)JsonNode.Parse(answer)!["version"]!;
    }

    public async Task Track()
    {
        using var model = new StringContent("""{"model": "y ~ x", "bootstrap": 0}""");
        (await Http.PutAsync($"{Path}/models/m", model)).EnsureSuccessStatusCode();
    }

    /// <summary>For each server, the sum of the series whose lines start so.</summary>
    public Task<double[]> Metric(string start) => Task.WhenAll(_urls.Select(async url => (await Http.GetStringAsync($"{url}/metrics")).Split('\n')
        .Where(line => line.StartsWith(start, StringComparison.Ordinal))
        .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 2)..].Split(' ')[0], CultureInfo.InvariantCulture))));

    public async ValueTask DisposeAsync()
    {
        await Http.DeleteAsync(Path);
        Http.Dispose();
    }
}
