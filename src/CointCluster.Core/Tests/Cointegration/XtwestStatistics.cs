using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Tests;

/// <summary>Westerlund's four statistics by the conventions of Stata's xtwest, which published tables use.</summary>
/// <remarks>Its pooled two give more weight to a unit of larger scale, so their null depends on the scales, and they are reported but not tested.</remarks>
internal static class XtwestStatistics
{
    /// <summary>The asymptotic moments in xtwest: for each statistic, rows for none, a constant and a trend, and columns for 1 to 6 regressors.</summary>
    private static readonly double[][][] Means =
    [
        [
            [-0.9763, -1.3816, -1.7093, -1.9789, -2.1985, -2.4262],
            [-1.7776, -2.0349, -2.2332, -2.4453, -2.6462, -2.8358],
            [-2.3664, -2.5284, -2.7040, -2.8639, -3.0146, -3.1710],
        ],
        [
            [-3.8022, -5.8239, -7.8108, -9.8791, -11.7239, -13.8581],
            [-7.1423, -9.1249, -10.9667, -12.9561, -14.9752, -17.0673],
            [-12.0116, -13.6324, -15.5262, -17.3648, -19.2533, -21.2479],
        ],
        [
            [-0.5105, -0.9370, -1.3169, -1.6167, -1.8815, -2.1256],
            [-1.4476, -1.7131, -1.9206, -2.1484, -2.3730, -2.5765],
            [-2.1124, -2.2876, -2.4633, -2.6275, -2.7858, -2.9537],
        ],
        [
            [-1.0263, -2.4988, -4.2699, -6.1141, -8.0317, -10.0074],
            [-4.2303, -5.8650, -7.4599, -9.3057, -11.3152, -13.3180],
            [-8.9326, -10.4874, -12.1672, -13.8889, -15.6815, -17.6515],
        ],
    ];

    private static readonly double[][][] Variances =
    [
        [
            [1.0823, 1.0981, 1.0489, 1.0576, 1.0351, 1.0409],
            [0.8071, 0.8481, 0.8886, 0.9119, 0.9083, 0.9236],
            [0.6603, 0.7070, 0.7586, 0.8228, 0.8477, 0.8599],
        ],
        [
            [20.6868, 29.9016, 39.0109, 50.5741, 58.9595, 69.5967],
            [29.6336, 39.3428, 49.4880, 58.7035, 67.9499, 79.1093],
            [46.2420, 53.7428, 64.5591, 74.7403, 84.7990, 94.0024],
        ],
        [
            [1.3624, 1.7657, 1.7177, 1.6051, 1.4935, 1.4244],
            [0.9885, 1.0663, 1.1168, 1.1735, 1.1684, 1.1589],
            [0.7649, 0.8137, 0.8857, 0.9985, 0.9918, 0.9898],
        ],
        [
            [8.3827, 24.0223, 39.8827, 53.4518, 63.2406, 76.6757],
            [19.7090, 31.2637, 42.9975, 57.4844, 69.4374, 81.0384],
            [37.5948, 45.6890, 57.9985, 74.1258, 81.3934, 91.2392],
        ],
    ];

    /// <summary>Gt, Ga, Pt and Pa.</summary>
    /// <param name="lags">Each unit's lags. The pooled statistics take their mean, rounded down, for all.</param>
    public static PublishedForm[] Of(TestFamilySpec spec, Matrix panel, int[] lags)
    {
        var m = spec.Variables;
        var common = (int)lags.Average();
        UnitEcm[] own = [.. lags.Select((order, unit) => Fit(spec, panel.ColumnRange(unit * m, m), order))];
        UnitEcm[] alike = [.. lags.Select((order, unit) => order == common ? own[unit] : Fit(spec, panel.ColumnRange(unit * m, m), common))];

        var levelSquares = alike.Sum(unit => unit.LevelSquares);
        var pooledAlpha = alike.Sum(unit => unit.Alpha * unit.LevelSquares / unit.Gain) / levelSquares;
        var pooledVariance = alike.Average(unit => unit.Variance / unit.Gain / unit.Gain);
        var gt = own.Average(unit => unit.Alpha * Math.Sqrt(unit.LevelSquares / unit.Variance));
        var ga = own.Average(unit => unit.Df * unit.Alpha / unit.Gain);
        var pt = pooledAlpha * Math.Sqrt(levelSquares / pooledVariance);
        var pa = alike[0].Df * pooledAlpha;

        var rootN = Math.Sqrt(lags.Length);
        var terms = spec.Trend.Terms();
        var tabulated = spec.Dummies == 0 && m - 2 < Means[0][terms].Length;
        double? Z(int statistic, double perUnit) =>
            tabulated ? rootN * (perUnit - Means[statistic][terms][m - 2]) / Math.Sqrt(Variances[statistic][terms][m - 2]) : null;
        return [new(gt, Z(0, gt)), new(ga, Z(1, ga)), new(pt, Z(2, pt / rootN)), new(pa, Z(3, pa))];
    }

    private static UnitEcm Fit(TestFamilySpec spec, Matrix series, int lags)
    {
        var k = series.Columns - 1;
        var changes = series.RowRange(1, series.Rows - 1) - series.RowRange(0, series.Rows - 1);
        var dy = changes.Column(0);
        var withoutLeads = changes.Rows - lags;
        var rows = withoutLeads - spec.Leads;
        var ofDx = Join([.. Enumerable.Range(0, lags + spec.Leads + 1).Select(first => changes.Block(first, 1, rows, k))]);
        var rest = Join(
        [
            TrendColumns(withoutLeads, spec.Trend.Terms()),
            .. Enumerable.Range(0, lags).Select(first => dy.RowRange(first, withoutLeads)),
            series.Block(lags, 1, withoutLeads, k),
            series.Block(lags, 0, withoutLeads, 1),
        ]);

        var regression = new LeastSquares(Join(ofDx, rest.RowRange(0, rows)));
        var coefficients = regression.Coefficients(dy.RowRange(lags, rows));
        var last = coefficients.Rows - 1;
        var df = rows - coefficients.Rows;

        // The gain compares the long-run variance of dy with that of its part which the differences of x and the error make up.
        var shocks = dy.RowRange(lags, withoutLeads) - (rest * coefficients.RowRange(ofDx.Columns, rest.Columns));
        var window = spec.Autocovariances(series.Rows);
        var ofDy = SeriesTests.LongRunVariance(spec.Trend == Trend.Linear ? dy.Centred() : dy, window);
        return new UnitEcm(
            coefficients[last],
            regression.Root[last, last] * regression.Root[last, last],
            regression.Residuals(dy.RowRange(lags, rows)).Squares / df,
            Math.Sqrt(SeriesTests.LongRunVariance(shocks, window) / ofDy),
            df);
    }

    private readonly record struct UnitEcm(double Alpha, double LevelSquares, double Variance, double Gain, int Df);
}
