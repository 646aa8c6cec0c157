using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>The estimators written straight from their definitions, with pseudo-inverses and Kronecker products.</summary>
internal sealed class Textbook(RandomPanel panel, EstimationOptions options, (int Leads, int Lags)[] shifts)
{
    private readonly int _first = shifts.Max(s => s.Lags) + 1;
    private readonly int _rows = panel.Periods - shifts.Max(s => s.Leads) - shifts.Max(s => s.Lags) - 1;

    private IEnumerable<int> Units => Enumerable.Range(0, panel.Units);

    /// <summary>BIC of ordinary DOLS on one common sample.</summary>
    public static (int Leads, int Lags) ScoreShifts(RandomPanel panel, EstimationOptions options, int unit)
    {
        var most = (int)Math.Floor(Math.Cbrt(panel.Periods));
        var common = new Textbook(panel, options with { Controls = ControlSet.Own }, [(most, options.LeadsOnly ? 0 : most)]);
        return (
            from leads in Enumerable.Range(0, most + 1)
            from lags in Enumerable.Range(0, options.LeadsOnly ? 1 : most + 1)
            select (leads, lags)).MinBy(pair =>
        {
            var z = common.Levels(unit, 0, panel.K).Append(common.Controls(unit, pair));
            var n = common._rows;
            return (n * Math.Log(Math.Pow(Residuals(z, common.Levels(unit, panel.K, 1)).FrobeniusNorm(), 2) / n)) + (z.ColumnCount * Math.Log(n));
        });
    }

    public static Peer Residuals(Peer z, Peer v) => z.ColumnCount == 0 ? v : v - (z * (z.PseudoInverse() * v));

    public static double Wald(Vector<double> gap, Peer covariance) => gap * covariance.Solve(gap);

    public Peer Errors() => Side(Units.Select(i => Residuals(Purged(i, 0, panel.K), Purged(i, panel.K, 1))));

    public (Vector<double> Slopes, Peer Covariance) Fit(Peer omega)
    {
        var gls = options.Method is Method.Dsur or Method.RestrictedDsur;
        var oneStep = options.OneStep && gls;
        var x = Diagonal(Units.Select(i => oneStep ? Levels(i, 0, panel.K) : Purged(i, 0, panel.K)));
        var y = Units.Select(i => oneStep ? Levels(i, panel.K, 1) : Purged(i, panel.K, 1)).Aggregate((a, b) => a.Stack(b)).Column(0);
        if (options.Method is Method.RestrictedDsur or Method.PanelDols)
            x *= Peer.Build.Dense(panel.Units, 1, 1).KroneckerProduct(Peer.Build.DenseIdentity(panel.K));
        var count = x.ColumnCount;
        if (oneStep)
            x = Side([x, Diagonal(Units.Select(i => Basis(Controls(i, shifts[i]))))]);

        var identity = Peer.Build.DenseIdentity(_rows);
        var weighted = gls ? omega.Inverse().KroneckerProduct(identity) * x : x;
        var bread = x.TransposeThisAndMultiply(weighted).Inverse();
        var covariance = bread * weighted.TransposeThisAndMultiply(omega.KroneckerProduct(identity) * weighted) * bread;
        return ((bread * weighted.TransposeThisAndMultiply(y)).SubVector(0, count), covariance.SubMatrix(0, count, 0, count));
    }

    /// <summary>One unit's deterministic coefficients and their standard errors.</summary>
    public IEnumerable<(double Estimate, double Error)> Deterministic(int unit, Vector<double> slopes, Peer block, double variance)
    {
        var terms = Fixed(unit).ColumnCount;
        if (terms == 0)
            return [];
        var solver = Controls(unit, shifts[unit]).PseudoInverse().SubMatrix(0, terms, 0, _rows);
        var passed = solver * Levels(unit, 0, panel.K);
        var covariance = (variance * solver.TransposeAndMultiply(solver)) + (passed * block * passed.Transpose());
        return ((solver * Levels(unit, panel.K, 1).Column(0)) - (passed * slopes)).Select((estimate, j) => (estimate, Math.Sqrt(covariance[j, j])));
    }

    private static Peer Basis(Peer z) => z.ColumnCount == 0 ? z : z.Svd().U.SubMatrix(0, z.RowCount, 0, z.Svd().S.Count(s => s > 1e-9));

    private static Peer Side(IEnumerable<Peer> blocks) => blocks.Aggregate((a, b) => b.ColumnCount == 0 ? a : a.ColumnCount == 0 ? b : a.Append(b));

    private static Peer Diagonal(IEnumerable<Peer> blocks)
    {
        var all = blocks.ToList();
        var result = Peer.Build.Dense(all.Sum(b => b.RowCount), all.Sum(b => b.ColumnCount));
        for (int i = 0, column = 0; i < all.Count; column += all[i++].ColumnCount)
        {
            if (all[i].ColumnCount > 0)
                result.SetSubMatrix(i * all[i].RowCount, column, all[i]);
        }

        return result;
    }

    private Peer Levels(int unit, int first, int count) => panel.Data[unit].SubMatrix(_first, _rows, first, count);

    private Peer Purged(int unit, int first, int count) => Residuals(Controls(unit, shifts[unit]), Levels(unit, first, count));

    private Peer Fixed(int unit)
    {
        var trend = Peer.Build.Dense(_rows, options.Trend switch { Trend.None => 0, Trend.Constant => 1, _ => 2 }, (t, j) => j == 0 ? 1 : _first + t + 1);
        return panel.Dummy > 0 ? Side([trend, Levels(unit, panel.K + 1, 1)]) : trend;
    }

    private Peer Controls(int unit, (int Leads, int Lags) pair)
    {
        Peer[] series = options.Controls switch
        {
            ControlSet.All => panel.Data,
            ControlSet.Average => [panel.Data[unit], panel.Data.Aggregate((a, b) => a + b) / panel.Units],
            _ => [panel.Data[unit]],
        };
        var first = options.LeadsOnly ? 1 : -pair.Lags;
        return Side([
            Fixed(unit),
            .. from levels in series
               from shift in Enumerable.Range(first, pair.Leads - first + 1)
               select levels.SubMatrix(_first + shift, _rows, 0, panel.K) - levels.SubMatrix(_first + shift - 1, _rows, 0, panel.K)]);
    }
}
