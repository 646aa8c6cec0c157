namespace CointCluster.Core.Tests;

/// <summary>Levin, Lin and Chu's pooled t ratio, as a function of means over units. Variances divide by the rows, as in R's plm.</summary>
internal sealed class LevinLinChu(TestFamilySpec spec)
{
    public const int Width = 7;

    private const int LevelSquares = 0, Products = 1, ChangeSquares = 2, Rows = 3, LongOverShort = 4, MeanAdjustment = 5, SpreadAdjustment = 6;

    /// <summary>The paper's table 2: the lengths, and for none, a constant and a trend the adjustments of the mean and of the deviation.</summary>
    private static readonly double[] Lengths = [25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 250, 500];

    private static readonly double[][] Means =
    [
        [0.004, 0.003, 0.002, 0.002, 0.001, 0.001, 0.001, 0, 0, 0, 0, 0, 0],
        [-0.554, -0.546, -0.541, -0.537, -0.533, -0.531, -0.527, -0.524, -0.521, -0.520, -0.518, -0.509, -0.500],
        [-0.703, -0.674, -0.653, -0.637, -0.624, -0.614, -0.598, -0.587, -0.578, -0.571, -0.566, -0.533, -0.500],
    ];

    private static readonly double[][] Spreads =
    [
        [1.049, 1.035, 1.027, 1.021, 1.017, 1.014, 1.011, 1.008, 1.007, 1.006, 1.005, 1.001, 1.000],
        [0.919, 0.889, 0.867, 0.850, 0.837, 0.826, 0.810, 0.798, 0.789, 0.782, 0.776, 0.742, 0.707],
        [1.003, 0.949, 0.906, 0.871, 0.842, 0.818, 0.780, 0.751, 0.728, 0.710, 0.695, 0.603, 0.500],
    ];

    private Scratch _changes, _centred;

    /// <summary>The pooled t ratio, over the root of the number of units.</summary>
    public static double Unadjusted(ReadOnlySpan<double> means) => means[Products] / Math.Sqrt(means[LevelSquares] * Variance(means));

    /// <summary>The pooled t ratio with the paper's adjustments, over the root of the number of units.</summary>
    public static double Adjusted(ReadOnlySpan<double> means)
    {
        var bias = means[Rows] * means[LongOverShort] * means[MeanAdjustment] / Math.Sqrt(means[LevelSquares] * Variance(means));
        return (Unadjusted(means) - bias) / means[SpreadAdjustment];
    }

    /// <summary>A unit's moments of the change and the lagged level, both cleared of the other regressors and scaled by its errors' deviation.</summary>
    public void Measure(in Matrix series, DickeyFuller adf, Span<double> figures)
    {
        var terms = spec.Trend.Terms();
        var variance = adf.Variance * (adf.Rows - terms - adf.Lags - 1) / adf.Rows;
        var changes = SeriesTests.Detrend(SeriesTests.Differences(series, ref _changes), spec.Trend, ref _centred);
        var autocovariances = spec.Bandwidth is >= 0 and var given ? given : (int)Math.Round(3.21 * Math.Cbrt(series.Rows));
        figures[LevelSquares] = adf.LevelSquares / variance;
        figures[Products] = adf.Slope * figures[LevelSquares];
        figures[ChangeSquares] = adf.Rows + (adf.Slope * figures[Products]);
        figures[Rows] = adf.Rows;
        figures[LongOverShort] = Math.Sqrt(SeriesTests.LongRunVariance(changes, autocovariances) / variance);
        figures[MeanAdjustment] = Interpolate(Means[terms], series.Rows);
        figures[SpreadAdjustment] = Interpolate(Spreads[terms], series.Rows);
    }

    private static double Variance(ReadOnlySpan<double> means) =>
        (means[ChangeSquares] - (means[Products] * means[Products] / means[LevelSquares])) / means[Rows];

    private static double Interpolate(double[] values, int periods)
    {
        var above = 1;
        while (above < Lengths.Length - 1 && Lengths[above] < periods)
            above++;
        var share = Math.Clamp((periods - Lengths[above - 1]) / (Lengths[above] - Lengths[above - 1]), 0, 1);
        return values[above - 1] + (share * (values[above] - values[above - 1]));
    }
}
