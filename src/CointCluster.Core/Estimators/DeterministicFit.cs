using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Deterministic coefficients: those of y - x b on a unit's controls.</summary>
internal static class DeterministicFit
{
    /// <summary>Whether the term adds anything to those before it in this unit's sample.</summary>
    public static bool IsIdentified(in PurgedPanel purged, int unit, int term) => purged.InverseMoments[term, unit] > 0;

    /// <param name="purged">The first step.</param>
    /// <param name="slopes">The final slopes: for each unit, or pooled.</param>
    /// <param name="unit">The unit.</param>
    /// <param name="term">The constant, the trend and the dummies, numbered in that order.</param>
    public static double Estimate(in PurgedPanel purged, ReadOnlySpan<double> slopes, int unit, int term)
    {
        var k = purged.K;
        Matrix records = purged.XRecords, ols = purged.OlsSlopes;
        var estimate = -purged.ErrorRecords[term, unit];
        for (var j = 0; j < k; j++)
            estimate += records[term, (unit * k) + j] * (slopes[((unit * k) + j) % slopes.Length] - ols[j, unit]);
        return estimate;
    }

    /// <summary>From the long-run variance times the inverse moment, plus what the slopes' error passes on.</summary>
    public static double StdError(in FitInput input, SlopeFit fit, int unit, int term)
    {
        var purged = input.Purged;
        var k = purged.K;
        Matrix records = purged.XRecords.ColumnRange(unit * k, k), block = fit.Blocks.ColumnRange(unit % fit.Groups * k, k);
        var variance = input.Omega[unit, unit] * purged.InverseMoments[term, unit];
        for (var j = 0; j < k; j++)
        {
            for (var i = 0; i < k; i++)
                variance += records[term, i] * block[i, j] * records[term, j];
        }

        return Math.Sqrt(variance);
    }
}
