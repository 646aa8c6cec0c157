using System.Diagnostics;
using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;
using CointCluster.Core.Workflows;
using MathNet.Numerics.Statistics;

namespace CointCluster.Benchmarks;

/// <summary>Times a mean group estimator for tests/peers.</summary>
internal static class MeanGroupTimes
{
    /// <summary>Prints the seconds of the fit, which is what plm computes, and of a whole estimate. Then each one's mean slope and standard error.</summary>
    public static void Print(Method method, Panel panel)
    {
        var options = new EstimationOptions { Method = method, Ardl = [1, 1], Bootstrap = 0, Checks = false, Threads = 1 };
        (double Mean, double Error) Fit()
        {
            var plan = new EstimationRequest(panel, options).Planner.Shortest;
            var slopes = new LocalUnitWork(panel).Purge(plan, Dense.Serial).UnitSlopes.T.Span(0).ToArray();
            return (slopes.Mean(), slopes.StandardDeviation() / Math.Sqrt(slopes.Length));
        }

        var fit = Fit();
        var mean = panel.Estimate(options).Mean[0];
        var whole = Least(() => panel.Estimate(options));
        Console.WriteLine(FormattableString.Invariant($"{Least(() => Fit())} {whole} {fit.Mean} {fit.Error} {mean.Estimate} {mean.StdError}"));
    }

    /// <summary>On one core the runtime takes seconds to optimize hot code.</summary>
    private static double Least(Action work)
    {
        var least = double.PositiveInfinity;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 3;)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            least = Math.Min(least, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return least;
    }
}
