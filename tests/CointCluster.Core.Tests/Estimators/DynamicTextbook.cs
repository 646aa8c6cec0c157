using MathNet.Numerics.LinearAlgebra;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>Regressions on lagged levels, differences and means over units, written out with dense matrices.</summary>
/// <param name="panel">The data, before any go missing.</param>
/// <param name="lacks">Given a unit and a period, whether it is missing.</param>
/// <param name="trend">The deterministic terms, beside the panel's dummy.</param>
/// <param name="lost">The periods lost at the start of each run.</param>
internal sealed class DynamicTextbook(RandomPanel panel, Func<int, int, bool> lacks, Trend trend, int lost)
{
    public int[] Rows(int unit) => [.. Enumerable.Range(lost, panel.Periods - lost).Where(t => Enumerable.Range(t - lost, lost + 1).All(s => !lacks(unit, s)))];

    public Vector<double> Level(int unit, int variable, int lag = 0) => Column(unit, t => panel.Data[unit][t - lag, variable]);

    public Vector<double> Change(int unit, int variable, int lag = 0) => Level(unit, variable, lag) - Level(unit, variable, lag + 1);

    public IEnumerable<Vector<double>> Regressors(int unit) => Enumerable.Range(0, panel.K).Select(j => Level(unit, j));

    /// <summary>A variable's mean over the units present, at lags 0 to <paramref name="lags"/>.</summary>
    public IEnumerable<Vector<double>> Means(int unit, int variable, int lags) =>
        from lag in Enumerable.Range(0, lags + 1)
        select Column(unit, t => panel.Data.Where((_, other) => !lacks(other, t - lag)).Average(data => data[t - lag, variable]));

    public IEnumerable<(string Name, Vector<double> Values)> Deterministic(int unit)
    {
        if (trend != Trend.None)
            yield return ("constant", Column(unit, _ => 1));
        if (trend == Trend.Linear)
            yield return ("trend", Column(unit, t => t + 1));
        if (panel.Dummy > 0)
            yield return ("step", Level(unit, panel.K + 1));
    }

    /// <summary>The differences of ARDL(p, q, ..., q), and then the deterministic terms.</summary>
    public List<(string Name, Vector<double> Values)> ShortRun(int unit, int p, int q)
    {
        static string Name(string variable, int lag) => lag == 0 ? $"diff({variable})" : $"lag(diff({variable}), {lag})";
        return
        [
            .. from j in Enumerable.Range(0, panel.K) from lag in Enumerable.Range(0, q) select (Name($"x{j}", lag), Change(unit, j, lag)),
            .. from lag in Enumerable.Range(1, p - 1) select (Name("y", lag), Change(unit, panel.K, lag)),
            .. Deterministic(unit),
        ];
    }

    public static (Vector<double> Coefficients, Peer Covariance, Vector<double> Residuals) Regress(Vector<double> y, IEnumerable<Vector<double>> columns)
    {
        var x = Peer.Build.DenseOfColumnVectors(columns);
        var qr = x.QR();
        var coefficients = qr.Solve(y);
        var residuals = y - (x * coefficients);
        var inverse = qr.R.Inverse();
        return (coefficients, residuals * residuals / (x.RowCount - x.ColumnCount) * inverse.TransposeAndMultiply(inverse), residuals);
    }

    private Vector<double> Column(int unit, Func<int, double> value) => Vector<double>.Build.DenseOfEnumerable(Rows(unit).Select(value));
}
