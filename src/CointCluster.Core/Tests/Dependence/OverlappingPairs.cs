namespace CointCluster.Core.Tests;

/// <summary>What the tests of dependence take from all pairs of units.</summary>
/// <param name="Cd">Pesaran's statistic.</param>
/// <param name="Lm">Breusch and Pagan's.</param>
internal sealed record PairStatistics(long Count, double MeanCorrelation, double Cd, double Lm, NullDistribution LmNull);

/// <summary>Each pair's correlation over its common periods in an unbalanced panel, weighted by their number, as in Pesaran (2004).</summary>
internal static class OverlappingPairs
{
    /// <summary>Two points always lie on a line.</summary>
    private const int FewestPeriods = 3;

    public static PairStatistics Of(Matrix errors, Stretch[] runs)
    {
        Matrix sums = RunningSums(errors, value => value), squares = RunningSums(errors, value => value * value);
        long count = 0;
        double correlations = 0, cd = 0, lm = 0, mean = 0, variance = 0;
        for (var j = 0; j < runs.Length; j++)
        {
            for (var i = 0; i < j; i++)
            {
                var common = new Stretch(Math.Max(runs[i].Start, runs[j].Start), Math.Min(runs[i].End, runs[j].End));
                double n = common.Length;
                if (n < FewestPeriods)
                    continue;
                double Over(Matrix running, int unit) => running[common.End, unit] - running[common.Start, unit];
                double Spread(int unit) => Over(squares, unit) - (Over(sums, unit) * Over(sums, unit) / n);
                var products = Dense.Serial.Dot(common.Of(errors.Column(i)), common.Of(errors.Column(j))) - (Over(sums, i) * Over(sums, j) / n);
                var correlation = products / Math.Sqrt(Spread(i) * Spread(j));
                if (!double.IsFinite(correlation))
                    continue;

                // Under independence a squared correlation is a beta variable with these moments.
                count++;
                correlations += correlation;
                cd += Math.Sqrt(n) * correlation;
                lm += n * correlation * correlation;
                mean += n / (n - 1);
                variance += 2 * n * n * (n - 2) / ((n - 1) * (n - 1) * (n + 1));
            }
        }

        ModelOptions.Require(count > 0, $"No two units have {FewestPeriods} periods in common, so their dependence cannot be tested. Use units that overlap.");
        return new PairStatistics(count, correlations / count, cd / Math.Sqrt(count), lm, ChiSquareNull.WithMoments(mean, variance));
    }

    private static Matrix RunningSums(Matrix series, Func<double, double> term)
    {
        var sums = new Matrix(series.Rows + 1, series.Columns);
        for (var j = 0; j < series.Columns; j++)
        {
            for (var t = 0; t < series.Rows; t++)
                sums[t + 1, j] = sums[t, j] + term(series[t, j]);
        }

        return sums;
    }
}
