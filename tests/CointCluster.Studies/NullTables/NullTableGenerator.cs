using System.Globalization;
using CointCluster.Core.Numerics;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Studies;

/// <summary>Writes null-table.csv. Each line is a case, a power, and that power's coefficient for each of the quantiles.</summary>
internal static class NullTableGenerator
{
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

    public static void Write(string path)
    {
        var lines = Lines(Cases, NullTable.Draws, new RunContext(new LocalWorkforce(), null, CancellationToken.None));
        File.WriteAllText(path, string.Concat(lines.Select(line => line + '\n')));
    }

    private static IEnumerable<string> Lines(NullCase[] cases, int draws, RunContext context)
    {
        var quantiles = (from rows in Lengths
                         from drawn in NullTableJob.Simulate(Array.FindAll(cases, test => rows >= test.FewestRows), rows, draws, null, context)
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
