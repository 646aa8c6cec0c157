using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Park's canonical cointegrating regression (Park and Ogaki, 9 to 11).</summary>
internal class CanonicalRegression : UnitRegression
{
    /// <summary>What is taken off each regressor, so that it is orthogonal to the purged errors.</summary>
    public static Matrix Shift(Matrix w, LongRunParts parts, int errors) => w * parts.Short.Solve(parts.OneSided.ColumnRange(errors, w.Columns - errors));

    public override UnitFit Fit(UnitData data)
    {
        var w = data.Stationary(data.Static.Errors);
        return Transformed(data, data.Static.Slopes, w, data.LongRun(w));
    }

    protected static UnitFit Transformed(UnitData data, Matrix slopes, Matrix w, LongRunParts parts)
    {
        var shift = Shift(w, parts, errors: 1);
        var (link, conditional) = parts.Regress(errors: 1);
        var y = data.Y() - (shift * slopes) - (w.ColumnRange(1, link.Rows) * link);
        return new UnitFit(data.Deterministic(), data.X() - shift, y) { Variance = conditional, Bandwidth = parts.Bandwidth };
    }
}

/// <summary>Park and Ogaki's CCR*: w is taken to be the VAR that an error-correction model implies, and the estimate is iterated once.</summary>
internal sealed class ParametricCanonicalRegression : CanonicalRegression
{
    protected override long Columns(Specification spec) => spec.DeterministicTerms + (((spec.Regression?.VarOrder ?? 1) + 1L) * (spec.Shape.Regressors + 2));

    public override UnitFit Fit(UnitData data)
    {
        var order = data.Settings.VarOrder ?? VarOrder.Choose(data);
        var fit = data.Static;
        for (var round = 0; round < 2; round++)
        {
            var w = data.Stationary(data.ErrorsAt(fit.Slopes));
            fit = Transformed(data, fit.Slopes, w, new KernelCovariance(Dense.Serial).DecomposeExactVar(w, order, errors: 1));
        }

        fit.Order = order;
        fit.Bandwidth = 0;
        return fit;
    }
}
