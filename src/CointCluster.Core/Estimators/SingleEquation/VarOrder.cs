using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>Chooses the order of a VAR in levels by BIC, with all candidates on the same rows.</summary>
internal static class VarOrder
{
    /// <summary>The longest order tried: up to the cube root of T, and no further than leaves half of the rows as degrees of freedom.</summary>
    public static int Longest(Specification spec)
    {
        var periods = spec.Shape.Periods;
        var variables = spec.Shape.Regressors + spec.Shape.Responses;
        return Math.Max(1, Math.Min(Roots.Cube(periods), (periods - (2 * spec.DeterministicTerms)) / ((2 * variables) + 1)));
    }

    public static int Choose(UnitData data) => 1 + Bic(data, Longest(data.Spec)).Index().MinBy(order => order.Item).Index;

    /// <summary>Entry i is that of order i + 1.</summary>
    public static double[] Bic(UnitData data, int longest)
    {
        var common = data.On(longest, data.Spec.Shape.Periods - longest);
        var deterministic = new LeastSquares(common.Deterministic());
        var z = common.Z();
        var lags = Join([.. Enumerable.Range(1, longest).Select(common.Z)]);
        Matrix basis = new LeastSquares(deterministic.Residuals(lags), lags).Basis, left = deterministic.Residuals(z);
        var scores = new double[longest];
        for (var order = 1; order <= longest; order++)
        {
            var added = basis.ColumnRange((order - 1) * z.Columns, z.Columns);
            left -= added * added.Cross(left);
            scores[order - 1] = left.Moments().LogDeterminant() + (order * z.Columns * z.Columns * Math.Log(z.Rows) / z.Rows);
        }

        return scores;
    }
}
