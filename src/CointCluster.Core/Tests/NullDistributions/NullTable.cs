using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace CointCluster.Core.Tests;

/// <summary>The statistics whose null distributions are tabulated.</summary>
internal enum Tabulated
{
    /// <summary>Dickey and Fuller's t, of one series or of the residuals of several.</summary>
    Tau,
    Rho,
    F,
    Kpss,
    Trace,
    MaxEigen,
}

/// <summary>One null distribution, but for the sample's length.</summary>
/// <param name="Drift">For a rank test with a free constant: whether the series drift.</param>
/// <param name="Series">How many independent random walks there are under the null.</param>
internal readonly record struct NullCase(Tabulated Statistic, Trend Trend, bool Drift, int Series)
{
    public bool IsRank => Statistic is Tabulated.Trace or Tabulated.MaxEigen;

    public bool RightTail => Statistic is not (Tabulated.Tau or Tabulated.Rho);

    /// <summary>The shortest regression that the table covers.</summary>
    public int FewestRows => IsRank ? (4 * Series) + 8 : (3 * Series) + 7;

    public string Key => $"{Statistic.ToString().ToLowerInvariant()},{(Drift ? "drift" : Trend.Name())},{Series}";

    /// <summary>The case of a cointegrating regression's residuals. With drift, one regressor acts as a trend (Hamilton's case 3).</summary>
    public static NullCase OfResiduals(Tabulated statistic, Trend trend, bool drift, int series) =>
        drift && trend == Trend.Constant ? new(statistic, Trend.Linear, false, series - 1) : new(statistic, trend, false, series);
}

/// <summary>Response surfaces for the quantiles: cubics in one over the regression's rows. The studies program writes them.</summary>
internal static class NullTable
{
    public const int MostSeries = 12, Draws = 100_000, Coefficients = 4, Seed = 19_940_101;

    private static readonly Lazy<byte[]> Table = new(() => Embedded.Bytes(typeof(NullTable), "null-table.csv"));

    private static readonly ConcurrentDictionary<NullCase, double[][]> Surfaces = [];

    /// <summary>The powers of one over the rows, scaled to be of order 1.</summary>
    public static double Power(int rows, int power) => Math.Pow(10.0 / rows, power);

    /// <summary>A case's distribution for a regression of so many rows; null outside the table's range.</summary>
    public static QuantileNull? Find(NullCase test, int rows)
    {
        if (test.Series > MostSeries || rows < test.FewestRows)
            return null;
        var surface = Surfaces.GetOrAdd(test, ReadSurface);
        return new QuantileNull(
            QuantileNull.Probabilities.Select((_, p) => surface.Select((coefficients, power) => coefficients[p] * Power(rows, power)).Sum()),
            test.RightTail,
            Draws);
    }

    /// <summary>A line for each power. A run needs few cases, so the other lines are not decoded.</summary>
    private static double[][] ReadSurface(NullCase test)
    {
        var key = Encoding.UTF8.GetBytes($"{test.Key},");
        ReadOnlySpan<byte> table = Table.Value;
        List<double[]> surface = [];
        foreach (var line in table.Split((byte)'\n'))
        {
            if (!table[line].StartsWith(key))
                continue;
            var cells = Encoding.UTF8.GetString(table[line]).Split(',')[4..];
            surface.Add(Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        }

        return [.. surface];
    }
}
