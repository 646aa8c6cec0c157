using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>The DOLS family on an unbalanced panel, period by period and with dense matrices.</summary>
/// <param name="panel">The data, before any go missing.</param>
/// <param name="lacks">Given a unit and a period, whether it is missing.</param>
/// <param name="options">The method, the trend and the controls.</param>
/// <param name="shifts">Each unit's leads and lags.</param>
internal sealed class UnbalancedTextbook(RandomPanel panel, Func<int, int, bool> lacks, EstimationOptions options, Shifts[] shifts)
{
    private IEnumerable<int> Units => Enumerable.Range(0, panel.Units);

    /// <summary>The periods at which a unit has y, x and all its shifts.</summary>
    public int[] Rows(int unit) =>
        [.. Enumerable.Range(0, panel.Periods).Where(t => Has(unit, t) && ShiftsOf(unit).All(shift => HasChange(unit, t + shift)))];

    public (Vector<double> Slopes, Peer Covariance) Fit(Peer omega)
    {
        var k = panel.K;
        var pooled = options.Method is Method.RestrictedDsur or Method.PanelDols;
        var gls = options.Method is Method.Dsur or Method.RestrictedDsur;
        var rows = Units.Select(Rows).ToList();
        var purged = Units.Select(unit => Textbook.Residuals(Controls(unit), Levels(unit))).ToList();
        var count = pooled ? k : panel.Units * k;
        Peer moments = Peer.Build.Dense(count, count), filling = Peer.Build.Dense(count, count), scores = Peer.Build.Dense(count, 1);
        for (var t = 0; t < panel.Periods; t++)
        {
            int[] present = [.. Units.Where(unit => rows[unit].Contains(t))];
            if (present.Length == 0)
                continue;
            double Value(int i, int column) => purged[present[i]][Array.IndexOf(rows[present[i]], t), column];
            var x = Peer.Build.Dense(present.Length, count, (i, slope) => pooled || slope / k == present[i] ? Value(i, slope % k) : 0);
            var block = Peer.Build.Dense(present.Length, present.Length, (i, j) => omega[present[i], present[j]]);
            var weighted = gls ? block.Solve(x) : x;
            moments += weighted.TransposeThisAndMultiply(x);
            filling += weighted.TransposeThisAndMultiply(block * weighted);
            scores += weighted.TransposeThisAndMultiply(Peer.Build.Dense(present.Length, 1, (i, _) => Value(i, k)));
        }

        var bread = moments.Inverse();
        return ((bread * scores).Column(0), bread * filling * bread);
    }

    /// <summary>A unit's constant, given its slopes.</summary>
    public double Constant(int unit, Vector<double> slopes)
    {
        var levels = Levels(unit);
        return (Controls(unit).PseudoInverse() * (levels.Column(panel.K) - (levels.SubMatrix(0, levels.RowCount, 0, panel.K) * slopes)))[0];
    }

    private bool Has(int unit, int t) => t >= 0 && t < panel.Periods && !lacks(unit, t);

    private bool HasChange(int unit, int t) => Has(unit, t) && Has(unit, t - 1);

    private IEnumerable<int> ShiftsOf(int unit) => Enumerable.Range(-shifts[unit].Lags, shifts[unit].Leads + shifts[unit].Lags + 1);

    private double Change(int unit, int t, int j) => panel.Data[unit][t, j] - panel.Data[unit][t - 1, j];

    private Peer Levels(int unit) => Peer.Build.DenseOfRows(Rows(unit).Select(t => panel.Data[unit].Row(t).Take(panel.K + 1)));

    private Peer Controls(int unit) => Peer.Build.DenseOfRows(Rows(unit).Select(IEnumerable<double> (t) =>
    [
        .. new[] { 1.0, t + 1 }[..options.Trend.Terms()],
        .. panel.Data[unit].Row(t).Skip(panel.K + 1),
        .. from shift in ShiftsOf(unit) from j in Enumerable.Range(0, panel.K) select Change(unit, t + shift, j),
        .. from shift in options.Controls == ControlSet.Average ? ShiftsOf(unit) : []
           from j in Enumerable.Range(0, panel.K)
           select Units.Where(other => HasChange(other, t + shift)).Average(other => Change(other, t + shift, j)),
    ]));
}
