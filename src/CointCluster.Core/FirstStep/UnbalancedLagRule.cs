namespace CointCluster.Core.FirstStep;

/// <summary>The <see cref="LagRules"/> for units of different lengths: long ones choose for themselves, and short ones choose one pair together.</summary>
/// <remarks>A unit takes only a pair that leaves half of its rows free, so a short unit limits nobody else.</remarks>
/// <param name="spec">The system at the least of the candidates.</param>
internal sealed class UnbalancedLagRule(LagSearch search, Specification spec, long[] columns)
{
    private readonly Shifts[] _candidates = search.Candidates();

    /// <param name="scores">Each unit's BIC of each candidate.</param>
    /// <param name="isShort">Picks the units that choose together.</param>
    public Shifts[] Choose(double[][] scores, Func<int, bool> isShort)
    {
        var criteria = new double[_candidates.Length];
        for (var unit = 0; unit < scores.Length; unit++)
        {
            if (isShort(unit))
                AddCriteria(criteria, unit, scores[unit]);
        }

        var common = Array.IndexOf(criteria, criteria.Min());
        int Common(int unit) => Carries(unit, scores[unit], common) ? common : 0;
        return [.. scores.Select((own, unit) => _candidates[isShort(unit) ? Common(unit) : Best(unit, own)])];
    }

    private bool Carries(int unit, double[] scores, int candidate) =>
        double.IsFinite(scores[candidate]) && 2 * columns[candidate] <= spec.RowsOf(unit, _candidates[candidate]);

    private int Best(int unit, double[] scores)
    {
        var best = 0;
        for (var candidate = 1; candidate < scores.Length; candidate++)
            best = scores[candidate] < scores[best] && Carries(unit, scores, candidate) ? candidate : best;
        return best;
    }

    /// <summary>Adds what each pair would change in the unit's criterion, which is nothing if the unit falls back to the least.</summary>
    private void AddCriteria(double[] criteria, int unit, double[] scores)
    {
        double n = search.Spec.RowsOf(unit, search.LongestOf(unit));
        double Criterion(int candidate) =>
            scores[candidate] - (search.Parameters(_candidates[candidate]) * Math.Log(n)) + LagRules.Penalty(columns[candidate], n);

        var least = Criterion(0);
        for (var candidate = 1; candidate < criteria.Length && double.IsFinite(least); candidate++)
            criteria[candidate] += Carries(unit, scores, candidate) && Criterion(candidate) is var own && double.IsFinite(own) ? own - least : 0;
    }
}
