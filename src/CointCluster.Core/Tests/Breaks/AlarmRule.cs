using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>An alarm is raised when the own statistic, or the shared one times its weight, exceeds the threshold.</summary>
internal readonly record struct AlarmRule(double Threshold, double SharedWeight)
{
    /// <summary>The weight gives both statistics the same chance of a false alarm, and the threshold gives them that chance together.</summary>
    /// <param name="draws">The <see cref="AlarmStatistic"/> in draws without a break.</param>
    public static AlarmRule Of(double[][] draws, double falseAlarms)
    {
        static double Critical(IEnumerable<double> largest, double size) => new DrawnNull([.. largest], rightTail: true).Critical(size);
        var shared = Critical(draws[1], falseAlarms / 2);
        var weight = shared == 0 ? 0 : Critical(draws[0], falseAlarms / 2) / shared;
        return new AlarmRule(Critical(draws[0].Zip(draws[1], (own, common) => Math.Max(own, weight * common)), falseAlarms), weight);
    }
}

/// <summary>The largest own and the largest shared of the <see cref="MonitorStatistics"/>, over a whole horizon after a calibration.</summary>
internal sealed record AlarmStatistic(OneStepModel Model, int Calibration, int Horizon) : Statistic
{
    public override int Width => 2;

    public override MeasureSample Create()
    {
        var statistics = new MonitorStatistics(Model, Calibration, Horizon);
        return (errors, values) =>
        {
            statistics.Measure(errors);
            values[0] = Enumerable.Range(0, Horizon).Max(statistics.Own);
            values[1] = Enumerable.Range(0, Horizon).Max(statistics.Shared);
        };
    }
}
