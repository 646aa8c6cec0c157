using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>How an estimator goes from the units' scores of leads and lags to a plan that the sample can carry.</summary>
internal class LagChoice
{
    /// <summary>Each unit has its own best pair, unless the sparing rule gives short units one pair for all.</summary>
    public static readonly LagChoice ByUnit = new();

    /// <summary>All units that can carry them have the same lags.</summary>
    public static readonly LagChoice Together = new Common();

    /// <summary>Even the shortest units have the others' lags, since the coefficients are common to all.</summary>
    public static readonly LagChoice Equal = new Identical();

    /// <param name="scores">For each unit, the result of <see cref="ILagSelector.Score"/>.</param>
    public virtual Plan Choose(Planner planner, LagSearch search, double[][] scores)
    {
        if (search.Spec.Shape.Coverage is null)
            return IsSpared(planner, 0) ? ForAll(planner, search, scores) : ForEach(planner, search, scores);
        var columns = Array.ConvertAll(search.Candidates(), shifts => planner.Columns(planner.Draft([shifts])));
        var chosen = new UnbalancedLagRule(search, planner.Shortest.Spec, columns).Choose(scores, unit => IsSpared(planner, unit));
        return SettleUnbalanced(planner, planner.Draft(chosen));
    }

    public virtual IEnumerable<string> Warnings(Plan plan, Labels labels) => [];

    /// <summary>Whether a unit takes the pair that is chosen for all.</summary>
    protected virtual bool IsSpared(Planner planner, int unit) => planner.Shortest.Spec.Shape.PeriodsOf(unit) < planner.SparingBelow;

    protected virtual Plan SettleUnbalanced(Planner planner, Plan chosen) =>
        planner.LongRunObjection(chosen) is null ? chosen : planner.Shortest with { Shortened = true };

    private static Plan ForAll(Planner planner, LagSearch search, double[][] scores)
    {
        var plans = Array.ConvertAll(search.Candidates(), planner.Draft);
        var columns = Array.ConvertAll(plans, plan => planner.Objection(plan) is null ? planner.Columns(plan) : (long?)null);
        return plans[LagRules.Sparing(search, scores, columns)];
    }

    /// <summary>The units' own choices, shortened only if the system could not be estimated with them.</summary>
    private static Plan ForEach(Planner planner, LagSearch search, double[][] scores)
    {
        var candidates = search.Candidates();
        var shortened = false;
        for (var extra = search.Extra(search.Spec.Longest); extra > 0; extra--)
        {
            var plan = planner.Draft(Array.ConvertAll(scores, unit => LagRules.Best(search, candidates, unit, extra)));
            if (planner.Objection(plan) is null && (!shortened || 2 * planner.Columns(plan) <= plan.Spec.Rows))
                return plan with { Shortened = shortened };
            shortened = true;
        }

        return planner.Shortest with { Shortened = shortened };
    }

    private class Common : LagChoice
    {
        public override IEnumerable<string> Warnings(Plan plan, Labels labels)
        {
            var fewer = new Exclusion([.. labels.Units.Where((_, unit) => plan.UnitShifts[unit] != plan.Spec.Longest)], labels.Units.Length);
            if (fewer.Units.Count > 0)
                yield return $"There are too few periods for the automatic lags in {fewer.Place}, where the regression has the least number.";
        }

        protected override bool IsSpared(Planner planner, int unit) => true;
    }

    private sealed class Identical : Common
    {
        protected override Plan SettleUnbalanced(Planner planner, Plan chosen)
        {
            var wanted = chosen.Spec.Longest;
            var least = planner.Shortest.Spec.Longest;
            for (var lags = wanted.Lags; lags > least.Lags; lags--)
            {
                var plan = planner.Draft(wanted with { Lags = lags });
                if (planner.Objection(plan) is null)
                    return plan with { Shortened = lags < wanted.Lags };
            }

            return planner.Shortest with { Shortened = wanted != least };
        }
    }
}
