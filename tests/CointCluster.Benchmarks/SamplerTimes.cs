using System.Diagnostics;
using CointCluster.Data;

namespace CointCluster.Benchmarks;

/// <summary>Times the hierarchical model for tests/peers.</summary>
internal static class SamplerTimes
{
    /// <summary>Prints the mean seconds, effective draws and sweeps of whole estimates without checks, over some seeds.</summary>
    /// <param name="data">A number of units of the factor panel; or a file, a formula, and the columns of units and periods.</param>
    public static void Print(int seeds, string[] data)
    {
        var panel = data is [var file, var model, var unit, var time]
            ? PanelFile.Read(file, model, new DataOptions { Unit = unit, Time = time, Balance = Balance.All })
            : SimulationDesign.FactorPanel(int.Parse(data[0], null), "different-slopes", 1).Generate(60);
        var options = new EstimationOptions { Method = Method.Hierarchical, Checks = false };
        panel.Estimate(options with { Sweeps = 100 });

        var clock = Stopwatch.StartNew();
        var results = Enumerable.Range(1, seeds).Select(seed => panel.Estimate(options with { Seed = seed })).ToList();
        var draws = results.Average(result => result.Sampler?.EffectiveDraws);
        var sweeps = results.Average(result => result.Settings.Used.Sweeps);
        Console.WriteLine(FormattableString.Invariant($"{clock.Elapsed.TotalSeconds / seeds} {draws} {sweeps}"));
    }
}
