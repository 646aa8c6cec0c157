using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>The <see cref="SupWald"/> statistics of a relation's errors, and then that of the <see cref="CommonTrendTest"/>.</summary>
internal sealed record StabilityStatistic(OneStepModel Model) : Statistic
{
    public override int Width => SupWald.Names.Length + 1;

    public override MeasureSample Create()
    {
        var breaks = new SupWald(Model);
        var trend = new CommonTrendTest(Model);
        return (errors, values) =>
        {
            foreach (var (i, found) in breaks.Measure(errors).Index())
                values[i] = found.Statistic;
            values[^1] = trend.Measure(errors).Statistic;
        };
    }
}
