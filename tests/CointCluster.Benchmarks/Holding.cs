using CointCluster.Client;

namespace CointCluster.Benchmarks;

/// <summary>What each of some otherwise idle servers spends on a large tracked panel: <c>holding UNITS GATEWAY URL...</c>.</summary>
internal static class Holding
{
    private const int Periods = 200, UnitsInBatch = 1_000, Updates = 4;

    public static async Task Run(int units, string gateway, string[] urls)
    {
        await using var cluster = await ClusterConnection.ConnectAsync(gateway);
        await using var served = new ServedPanel(urls);
        var panel = SimulationDesign.FactorPanel(units).Generate(Periods + Updates);
        var idle = await served.Metric("dotnet_process_memory_working_set");
        for (var first = 0; first < units; first += UnitsInBatch)
            await served.Append(ServedPanel.Rows(panel, first..(first + UnitsInBatch), ..Periods));
        await served.Track();
        await Settle(served, cluster);

        await Measure(served, cluster, "One revised y", i => $"unit,time,y\n7,{Periods},{i}");
        await Measure(served, cluster, "A new period", i => ServedPanel.Rows(panel, .., (Periods + i)..(Periods + i + 1)));
        await Measure(served, cluster, "A new unit, too short to use", i => $"unit,time,y,x\n{units + 1 + i},{Periods + Updates},1,1");
        var held = await served.Metric("cointcluster_units_held");
        Console.WriteLine($"The panel has {2.0 * units * Periods * sizeof(double) / 1e6:F0} MB. The silos hold {List(held, 1)} units.");
        Console.WriteLine($"Working sets grew by {List(Rise(idle, await served.Metric("dotnet_process_memory_working_set")), 1e-6)} MB.");
    }

    /// <summary>Means over several updates.</summary>
    private static async Task Measure(ServedPanel served, ClusterConnection cluster, string name, Func<int, string> batchOf)
    {
        string[] metrics = ["dotnet_process_cpu_time", "cointcluster_arrow_bytes", "cointcluster_first_steps", "cointcluster_estimate_latency_seconds_sum"];
        var before = await Task.WhenAll(metrics.Select(served.Metric));
        foreach (var batch in Enumerable.Range(0, Updates).Select(batchOf))
        {
            await served.Append(batch);
            await Settle(served, cluster);
        }

        var rises = before.Zip(await Task.WhenAll(metrics.Select(served.Metric)), Rise).ToArray();
        Console.WriteLine(
            $"{name}: {rises[3].Sum() / Updates:F2} s; processor time of {List(rises[0], 1e3 / Updates)} ms, at most {rises[0].Max() / rises[0].Sum():P0}; " +
            $"{rises[1].Sum() / Updates / 1e6:F0} MB of Arrow; {rises[2].Sum() / Updates:N0} first steps");
    }

    /// <summary>Waits until the model has nothing left to do. It asks a gateway, since reading a result would count as the update's work.</summary>
    private static async Task Settle(ServedPanel served, ClusterConnection cluster)
    {
        await cluster.Client.Models.Settle(served.Name, CancellationToken.None);
        if ((await served.Metric("cointcluster_failures_total")).Sum() > 0)
            throw new InvalidOperationException((await cluster.Client.Models.GetAsync(served.Name, "m")).Error);
    }

    private static double[] Rise(double[] before, double[] after) => [.. after.Zip(before, (now, then) => now - then)];

    private static string List(double[] figures, double scale) => string.Join(" / ", figures.Select(figure => $"{figure * scale:N0}"));
}
