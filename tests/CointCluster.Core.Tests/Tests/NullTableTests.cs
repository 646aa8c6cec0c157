using CointCluster.Core.Replication;
using CointCluster.Studies;

namespace CointCluster.Core.Tests.Tests;

public class NullTableTests
{
    private static readonly RunContext Here = new(new LocalWorkforce(), null, CancellationToken.None);

    /// <summary>
    /// Tau: MacKinnon. Rho: Fuller; Hamilton's Table B.8, drawn at 500 rows. F: Dickey and Fuller. KPSS: Kwiatkowski and others.
    /// Rank: MacKinnon, Haug and Michelis.
    /// </summary>
    [Theory]
    [InlineData("Tau", Trend.None, false, 1, 100_000, -1.941, 0.02)]
    [InlineData("Tau", Trend.Constant, false, 1, 100_000, -2.862, 0.02)]
    [InlineData("Tau", Trend.Constant, false, 1, 25, -2.986, 0.02)]
    [InlineData("Tau", Trend.Linear, false, 1, 100, -3.455, 0.02)]
    [InlineData("Tau", Trend.Constant, false, 2, 50, -3.461, 0.02)]
    [InlineData("Tau", Trend.Constant, false, 6, 100_000, -4.707, 0.02)]
    [InlineData("Tau", Trend.Constant, false, 12, 100_000, -6.112, 0.03)]
    [InlineData("Tau", Trend.Linear, false, 3, 100_000, -4.119, 0.02)]
    [InlineData("Rho", Trend.Linear, false, 2, 500, -27.1, 0.8)]
    [InlineData("Rho", Trend.Constant, false, 1, 100, -13.7, 0.2)]
    [InlineData("Rho", Trend.Linear, false, 1, 100_000, -21.7, 0.2)]
    [InlineData("F", Trend.Constant, false, 1, 100, 4.71, 0.08)]
    [InlineData("F", Trend.Linear, false, 1, 100, 6.49, 0.08)]
    [InlineData("Kpss", Trend.Constant, false, 1, 100_000, 0.463, 0.006)]
    [InlineData("Kpss", Trend.Linear, false, 1, 100_000, 0.146, 0.003)]
    [InlineData("Trace", Trend.None, false, 2, 100_000, 12.32, 0.1)]
    [InlineData("Trace", Trend.RestrictedConstant, false, 3, 100_000, 35.19, 0.15)]
    [InlineData("Trace", Trend.Constant, true, 1, 100_000, 3.84, 0.05)]
    [InlineData("Trace", Trend.Constant, true, 3, 100_000, 29.80, 0.15)]
    [InlineData("Trace", Trend.Constant, true, 12, 100_000, 334.98, 1)]
    [InlineData("Trace", Trend.RestrictedTrend, false, 2, 100_000, 25.87, 0.15)]
    [InlineData("MaxEigen", Trend.Constant, true, 3, 100_000, 21.13, 0.15)]
    public void Five_percent_values_match_published_ones(string statistic, Trend trend, bool drift, int series, int rows, double published, double tolerance) =>
        Assert.Equal(published, NullTable.Find(new NullCase(Enum.Parse<Tabulated>(statistic), trend, drift, series), rows)!.Critical(0.05), tolerance);

    [Fact]
    public void P_values_invert_the_critical_values_and_are_monotone()
    {
        foreach (var (test, table) in
            from test in NullTableGenerator.Cases
            from rows in new[] { test.FewestRows, 75, 5_000 }
            select (test, NullTable.Find(test, rows)!))
        {
            Assert.Equal(0.05, table.PValue(table.Critical(0.05)).Value, 1e-12);
            double[] statistics = [-1e4, -40, -3, 0, 0.2, 10, 1e4];
            var values = (test.RightTail ? statistics.Reverse() : statistics).Select(table.PValue).ToArray();
            Assert.Equal(values.Select(p => p.Value).Order(), values.Select(p => p.Value));
            Assert.Equal(((0.0005, "<"), (0.9995, ">")), (values[0], values[^1]));
        }
    }

    [Fact]
    public void The_table_agrees_with_fresh_draws_at_a_length_that_it_was_not_fitted_on()
    {
        var cases = Array.FindAll(NullTableGenerator.Cases, test => test.Series is 1 or 4);
        foreach (var (test, draws) in NullTableJob.Simulate(cases, 70, 10_000, null, Here))
            Assert.InRange(draws.Count(draw => NullTable.Find(test, 70)!.PValue(draw).Value <= 0.05), 420, 580);
    }

    [Fact]
    public void Past_the_table_the_distribution_is_simulated()
    {
        var critical = Array.ConvertAll(
            [11, 12, 13], series => new UnitNulls(null, Here).Plain(new NullCase(Tabulated.Tau, Trend.Constant, false, series), 100, []).Critical(0.05));
        Assert.Equal(critical[1] - critical[0], critical[2] - critical[1], 0.06);
    }
}
