using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Deterministic coefficients: those of y - x b on a unit's controls.</summary>
internal static class DeterministicFit
{
    /// <summary>Whether the term belongs to the long-run relation.</summary>
    public static bool IsInRelation(FirstSteps purged, int unit, int term)
    {
        var termsPerEquation = purged.Terms.Rows / purged.Variances.Rows;
        var place = term % termsPerEquation;
        return purged.Choices[unit].ReportedTerms is not var (first, count) || (place >= first && place < first + count);
    }

    /// <summary>Whether a term belongs to the long-run relation, and adds anything to the terms before it in this unit's sample.</summary>
    public static bool IsIdentified(FirstSteps purged, int unit, int term) => purged.InverseMoments[term, unit] > 0 && IsInRelation(purged, unit, term);

    /// <param name="slopes">The final slopes: for each unit, or pooled.</param>
    /// <param name="term">The constant, the trend and the dummies, numbered in that order.</param>
    public static double Estimate(FirstSteps purged, ReadOnlySpan<double> slopes, int unit, int term)
    {
        var k = purged.K;
        var estimate = purged.Terms[term, unit];
        for (var j = 0; j < k; j++)
        {
            var slope = (unit * k) + j;
            var change = slopes[slope % slopes.Length] - purged.UnitSlopes[j, unit];
            estimate -= purged.TermsOfX[term, slope] * change;
        }

        return estimate;
    }

    /// <summary>A term's standard error: from the long-run variance times the inverse moment, plus what the slopes' error passes on.</summary>
    public static double StdError(in FitInput input, SlopeFit fit, int unit, int term)
    {
        var purged = input.Purged;
        var k = purged.K;
        var ofX = purged.TermsOfX.ColumnRange(unit * k, k);
        var block = fit.Blocks.ColumnRange(unit % fit.Groups * k, k);
        var variance = fit.ErrorVariance(input, unit, term) * purged.InverseMoments[term, unit];
        for (var j = 0; j < k; j++)
        {
            for (var i = 0; i < k; i++)
                variance += ofX[term, i] * block[i, j] * ofX[term, j];
        }

        return Math.Sqrt(variance);
    }
}
