using CointCluster.Core.LongRun;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Tests;

/// <summary>Phillips and Sul's orthogonalization: N series whose shocks share one factor become series that do not.</summary>
/// <remarks>
/// They keep N - 1 combinations, which depend on a choice of basis and so on the units' order. Here every series is projected off the
/// loadings, which leaves N of rank N - 1. The mean of N terms from those has the variance of the mean of N - 1 independent ones.
/// </remarks>
internal static class CommonFactor
{
    private const int Steps = 30;

    /// <summary>The least share of a unit's variance that counts as its own.</summary>
    private const double LeastOwn = 0.05;

    public static Matrix Remove(Matrix levels)
    {
        int n = levels.Columns, rows = levels.Rows - 1;
        var shocks = (levels.RowRange(1, rows) - levels.RowRange(0, rows)).Centred();
        var scales = Build(n, 1, (unit, _) => 1 / Math.Sqrt(shocks.Column(unit).Squares));

        // Their moment method, on the correlations R: loadings d and own variances s with R near d d' + diag(s).
        Matrix loadings = Build(n, 1, (_, _) => 0.5), own = new(n, 1);
        for (var step = 0; step <= Steps; step++)
        {
            for (var unit = 0; unit < n; unit++)
                own[unit] = Math.Max(1 - (loadings[unit] * loadings[unit]), LeastOwn);
            var spread = shocks.Cross(shocks * Build(n, 1, (unit, _) => scales[unit] * loadings[unit]));
            var before = loadings;
            var length = Math.Max(loadings.Squares, 1e-12);
            loadings = step == Steps
                ? before
                : Build(n, 1, (unit, _) => (before[unit] + (((scales[unit] * spread[unit]) - (own[unit] * before[unit])) / length)) / 2);
        }

        var direction = Build(n, 1, (unit, _) => loadings[unit] / Math.Sqrt(own[unit]));
        var weights = Build(n, 1, (unit, _) => scales[unit] / Math.Sqrt(own[unit]));
        var scaled = Build(levels.Rows, n, (t, unit) => levels[t, unit] * weights[unit]);
        Dense.Serial.AddOuter(scaled, scaled * direction, direction, -1 / Math.Max(direction.Squares, double.Epsilon));
        return scaled;
    }

    /// <summary>Removes the factor from units with one run each: a period's changes are projected off the loadings of the units present.</summary>
    public static Matrix RemoveByPeriod(Matrix levels)
    {
        var n = levels.Columns;
        var store = default(Scratch);
        var shocks = SeriesTests.CentredChanges(levels, ref store);
        var present = Build(shocks.Rows, n, (t, unit) => double.IsNaN(levels[t + 1, unit] - levels[t, unit]) ? 0 : 1);
        var counts = Build(n, 1, (unit, _) => present.Column(unit).Squares);
        var deviations = Build(n, 1, (unit, _) => Math.Sqrt(shocks.Column(unit).Squares / counts[unit]));
        var factor = new ObservedFactors(Dense.Serial);
        factor.Fit(Build(shocks.Rows, n, (t, unit) => shocks[t, unit] / deviations[unit]), present, counts, factors: 1);

        var own = Build(n, 1, (unit, _) => Math.Sqrt(Math.Max(factor.Squares[unit] / counts[unit], LeastOwn)));
        var direction = Build(n, 1, (unit, _) => factor.Loadings[unit] / own[unit]);
        var scaled = Build(levels.Rows, n, (t, unit) => levels[t, unit] / (deviations[unit] * own[unit]));
        var scores = Coverage.Changes(scaled, new Matrix(shocks.Rows, n)) * direction;
        var lengths = present * Build(n, 1, (unit, _) => direction[unit] * direction[unit]);

        // A unit that is alone in a period would lose all of its change there.
        var common = new Matrix(levels.Rows, 1);
        var company = present * Build(n, 1, (_, _) => 1);
        for (var t = 0; t < shocks.Rows; t++)
            common[t + 1] = common[t] + (company[t] > 1 ? scores[t] / Math.Max(lengths[t], double.Epsilon) : 0);
        Dense.Serial.AddOuter(scaled, common, direction, -1);
        return scaled;
    }
}
