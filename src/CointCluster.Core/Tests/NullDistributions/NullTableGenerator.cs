using System.Globalization;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>Writes null-table.csv. Each line is a case, a power, and that power's coefficient for each of the quantiles.</summary>
internal static class NullTableGenerator
{
    public const long Seed = 19_940_101;

    private static readonly int[] Lengths = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 250, 500, 1_000];

    public static NullCase[] Cases =>
    [
        .. from trend in (Trend[])[Trend.None, Trend.Constant, Trend.Linear]
           from series in Enumerable.Range(1, NullTable.MostSeries)
           from statistic in (Tabulated[])[Tabulated.Tau, Tabulated.Rho, Tabulated.F, Tabulated.Kpss]
           where statistic is Tabulated.Tau or Tabulated.Rho || (series == 1 && (statistic, trend) != (Tabulated.F, Trend.None))
           select new NullCase(statistic, trend, false, series),
        .. from terms in Enum.GetValues<Trend>().Select(trend => (Trend: trend, Drift: false)).Append((Trend: Trend.Constant, Drift: true))
           from series in Enumerable.Range(1, NullTable.MostSeries)
           from statistic in (Tabulated[])[Tabulated.Trace, Tabulated.MaxEigen]
           select new NullCase(statistic, terms.Trend, terms.Drift, series),
    ];

    /// <summary>Each case's draws at one length. Every length has a seed of its own.</summary>
    public static Dictionary<NullCase, double[]> Simulate(NullCase[] cases, int rows, int draws, int? threads, RunContext context)
    {
        var all = DrawList.Run(new NullTableJob(cases, rows, Seed + rows), draws, threads, context);
        return cases.Index().ToDictionary(test => test.Item, test => all.RowRange(test.Index, 1).T.Span(0).ToArray());
    }

    public static IEnumerable<string> Lines(NullCase[] cases, int draws, RunContext context)
    {
        var quantiles = (from rows in Lengths
                         from drawn in Simulate(Array.FindAll(cases, test => rows >= test.FewestRows), rows, draws, null, context)
                         select (Test: drawn.Key, Rows: rows, Values: QuantileNull.Quantiles(drawn.Value))).ToLookup(cell => cell.Test);
        foreach (var test in cases)
        {
            var cells = quantiles[test].ToArray();
            var powers = Algebra.Build(cells.Length, NullTable.Coefficients, (cell, power) => NullTable.Power(cells[cell].Rows, power));
            foreach (var (power, row) in new LeastSquares(powers).Coefficients(Algebra.FromRows([.. cells.Select(cell => cell.Values)])).ToRows().Index())
                yield return $"{test.Key},{power},{string.Join(',', row.Select(value => value.ToString("G5", CultureInfo.InvariantCulture)))}";
        }
    }
}
