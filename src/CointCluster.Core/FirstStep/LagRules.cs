namespace CointCluster.Core.FirstStep;

/// <summary>The rules that turn the units' scores into leads and lags.</summary>
internal static class LagRules
{
    /// <summary>The periods from which each unit can afford its own choice.</summary>
    public const int SparingBelow = 50;

    /// <summary>One unit's best pair among those with at most <paramref name="extra"/> shifts beyond the least. The first wins a tie.</summary>
    public static Shifts Best(LagSearch search, Shifts[] candidates, double[] scores, int extra)
    {
        var best = 0;
        for (var i = 1; i < candidates.Length; i++)
        {
            if (search.Extra(candidates[i]) <= extra && scores[i] < scores[best])
                best = i;
        }

        return candidates[best];
    }

    /// <summary>BIC's penalty for p coefficients on n rows, with Hurvich and Tsai's correction for short samples.</summary>
    public static double Penalty(long p, double n) => p + 1 < n ? p * Math.Log(n) * n / (n - p - 1) : double.PositiveInfinity;

    /// <summary>The candidate with the least mean over units of n log(squares) plus the <see cref="Penalty"/>.</summary>
    /// <remarks>
    /// The penalty counts the shared controls too. The mean over units
    /// removes the chance gains that would lead one unit of many to the longest pair, at the cost of every unit's rows.
    /// </remarks>
    /// <param name="scores">Each unit's BIC of each.</param>
    /// <param name="columns">The p of each candidate; null if the system cannot be estimated with it.</param>
    public static int Sparing(LagSearch search, double[][] scores, long?[] columns)
    {
        double n = search.Spec.Rows;
        var candidates = search.Candidates();
        double Misfit(int i) => scores.Average(unit => unit[i]) - (search.Parameters(candidates[i]) * Math.Log(n));
        return Enumerable.Range(0, candidates.Length).MinBy(i => columns[i] is { } p ? Misfit(i) + Penalty(p, n) : double.PositiveInfinity);
    }
}
