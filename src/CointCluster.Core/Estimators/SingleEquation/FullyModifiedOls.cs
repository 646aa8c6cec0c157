using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Phillips and Hansen's fully modified OLS (Hamilton, 19.3), with Hansen's allowance for drift and trend.</summary>
internal class FullyModifiedOls : UnitRegression
{
    /// <summary>What x'u is left with for each period, once y is purged: one row for each regressor, and a column for each error.</summary>
    public static Matrix Bias(LongRunParts parts, Matrix link)
    {
        int regressors = link.Rows, errors = link.Columns;
        return parts.OneSided.Block(0, errors, errors, regressors).T - parts.OneSided.Block(errors, errors, regressors, regressors).Cross(link);
    }

    public override UnitFit Fit(UnitData data)
    {
        var w = data.Stationary(data.Static.Errors);
        var parts = data.LongRun(w);
        var (link, conditional) = parts.Regress(errors: 1);
        var purged = data.Y() - (w.ColumnRange(1, link.Rows) * link);
        return new UnitFit(data.Deterministic(), data.X(), purged, data.Rows * Bias(parts, link)) { Variance = conditional, Bandwidth = parts.Bandwidth };
    }
}

/// <summary>The correction of FM-OLS in each unit, with slopes common to all.</summary>
internal sealed class PooledFullyModifiedOls : FullyModifiedOls
{
    public override UnitSummary Summary { get; } = new PooledSlopes(byUnit: Method.Dsur);

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new PanelDolsFit(dense);

    public override SlopeFit CreateUnitFit(Dense dense, Labels labels) => new DolsFit(dense, labels);
}
