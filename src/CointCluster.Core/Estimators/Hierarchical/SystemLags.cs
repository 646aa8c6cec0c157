using CointCluster.Core.FirstStep;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>One number of lagged changes for all equations of all units: what would serve a typical unit by itself, and at least one.</summary>
internal sealed class SystemLags : LagChoice, ILagSelector
{
    /// <summary>The corrected AIC (Hurvich and Tsai 1993) of a unit's own VAR at each number of lags, all on the same rows.</summary>
    public double[] Score(LagSearch search, in Matrix series, int unit)
    {
        var spec = search.Spec;
        var m = spec.Shape.Regressors + 1;
        var most = spec.Longest.Lags;
        var rows = new RowSet().Select(spec.Shape.RunsOf(unit), most + 1);
        var terms = Math.Max(spec.TrendTerms, 1) + spec.Shape.Dummies;
        double Freedom(int lags) => rows.Count - terms - ((lags + 2) * m) - 1;
        if (Freedom(most) <= 0)
            return [.. Enumerable.Repeat(double.PositiveInfinity, most + 1)];

        var variables = series.ColumnRange(0, m);
        Matrix Change(int lag) => rows.Of(variables, -lag) - rows.Of(variables, -lag - 1);
        var deterministic = Join(TrendColumns(series.Rows, Math.Max(spec.TrendTerms, 1)), series.ColumnRange(m, spec.Shape.Dummies));
        var basis = new LeastSquares(Join([rows.Of(deterministic), rows.Of(variables, -1), .. Enumerable.Range(1, most).Select(Change)])).Basis;
        var changes = Change(0);
        double Criterion(int lags)
        {
            var used = basis.ColumnRange(0, terms + ((lags + 1) * m));
            var errors = changes - (used * used.Cross(changes));
            return rows.Count * (errors.Moments().LogDeterminant() + (m * (rows.Count + used.Columns) / Freedom(lags)));
        }

        return [.. Enumerable.Range(0, most + 1).Select(Criterion)];
    }

    /// <summary>The lags with the least sum over the units that can be scored, among those that every unit can carry.</summary>
    public override Plan Choose(Planner planner, LagSearch search, double[][] scores)
    {
        var scored = Array.FindAll(scores, unit => unit.All(double.IsFinite));
        var feasible = search.Candidates().Skip(1).Select(planner.Draft).Where(plan => planner.Objection(plan) is null);
        return feasible.MinBy(plan => scored.Sum(unit => unit[plan.Spec.Longest.Lags])) ?? planner.Shortest;
    }
}
