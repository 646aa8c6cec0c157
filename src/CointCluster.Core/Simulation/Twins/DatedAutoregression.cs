using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Simulation;

/// <summary>The random part of one twin that all its units share: a sign for each date, and where dates without shocks of their own borrow one.</summary>
internal sealed class DateDraws(RandomStream stream, int periods)
{
    /// <summary>The dates drawn and discarded before the first period.</summary>
    public const int BurnIn = 50;

    private readonly double[] _uniforms = [.. Enumerable.Range(0, 2 * (BurnIn + periods)).Select(stream.Uniform)];

    /// <summary>The positions of the stream that these draws use.</summary>
    public int Used => _uniforms.Length;

    public double Sign(int date) => _uniforms[2 * date] < 0.5 ? -1 : 1;

    /// <summary>One of the first third of some rows, whose volatility is that of the sample's start.</summary>
    public int EarlyRow(int date, int rows) => (int)(_uniforms[(2 * date) + 1] * ((rows + 2) / 3));
}

/// <summary>One unit's autoregression, which is drawn again from its own dated shocks. So calm, crises and comovement stay where they were.</summary>
internal sealed class DatedAutoregression
{
    /// <summary>The largest root that a fitted process keeps.</summary>
    private const double Cap = 0.98;

    /// <summary>A regression keeps so many degrees of freedom, or takes fewer lags.</summary>
    private const int SpareRows = 5;

    private readonly Matrix _lags, _impacts, _shocks;
    private readonly RowSet _rows;

    /// <param name="series">The variables about their means, with NaN where they are missing.</param>
    /// <param name="drivers">Further regressors of every equation, whose paths a draw is given.</param>
    /// <param name="order">The lags, if the rows can carry them.</param>
    /// <param name="correctsFirstRoot">Whether the first variable is an error that reverts, whose root least squares understates.</param>
    public DatedAutoregression(Matrix series, Matrix drivers, int order, bool correctsFirstRoot)
    {
        var m = series.Columns;
        var runs = Coverage.RunsOf(Join(series, drivers));
        while (order > 0 && Coverage.Count(runs, order) < (order * m) + drivers.Columns + SpareRows)
            order--;
        _rows = new RowSet().Select(runs, before: order);
        var past = Join([_rows.Of(drivers), .. Enumerable.Range(1, order).Select(lag => _rows.Of(series, -lag))]);
        var fit = new LeastSquares(past);
        var coefficients = fit.Coefficients(_rows.Of(series)).T;
        _impacts = coefficients.ColumnRange(0, drivers.Columns);
        _lags = coefficients.ColumnRange(drivers.Columns, order * m);
        _shocks = Math.Sqrt(_rows.Count / Math.Max(_rows.Count - past.Columns - 1.0, 1)) * fit.Residuals(_rows.Of(series)).Centred();
        if (order == 0)
            return;

        // Least squares understates the sum of the own lags by about (2 + 3 sum) / T, and by less where the second lag is negative.
        var second = order > 1 ? _lags[0, m] : 0;
        if (correctsFirstRoot)
            _lags[0, 0] += (2 + (3 * Math.Max(_lags[0, 0] + second, 0))) / series.Rows * (1 + Math.Clamp(second, -0.6, 0));
        new SpectralRadius().Cap(_lags, Cap);
    }

    /// <summary>A path over the burn-in and all periods, with a row for each date.</summary>
    /// <param name="drivers">Their paths over the same dates.</param>
    public Matrix Draw(DateDraws dates, Matrix drivers)
    {
        var m = _shocks.Columns;
        var path = drivers * _impacts.T;
        for (int date = 0, next = 0; date < path.Rows; date++)
        {
            var isOwn = next < _rows.Count && _rows[next] == date - DateDraws.BurnIn;
            var row = isOwn ? next++ : dates.EarlyRow(date, _rows.Count);
            for (var variable = 0; variable < m; variable++)
            {
                path[date, variable] += dates.Sign(date) * _shocks[row, variable];
                for (var column = 0; column < Math.Min(_lags.Columns, date * m); column++)
                    path[date, variable] += _lags[variable, column] * path[date - 1 - (column / m), column % m];
            }
        }

        return path;
    }
}
