namespace CointCluster.Core.Tests;

/// <summary>An augmented Dickey-Fuller regression.</summary>
/// <param name="T">The t ratio of the lagged level.</param>
/// <param name="F">The joint test of that level and the last deterministic term.</param>
/// <param name="Slope">The level's coefficient: rho less 1.</param>
/// <param name="LevelSquares">The lagged level's sum of squares, cleared of the other regressors.</param>
internal readonly record struct DickeyFuller(double T, double F, double Slope, int Lags, int Rows, double LevelSquares, double Variance);

/// <summary>Phillips' corrections to a first-order autoregression (Hamilton, 17.6.8 and 17.6.12).</summary>
/// <param name="Short">Its errors' mean square.</param>
/// <param name="Long">Their long-run variance.</param>
internal readonly record struct PhillipsPerron(DickeyFuller Plain, double Short, double Long)
{
    /// <summary>The product of the lagged level and the difference, less the part that serial correlation explains.</summary>
    public double Score => (Plain.Slope * Plain.LevelSquares) - (Plain.Rows * (Long - Short) / 2);

    public double Rho => Plain.Rows * Score / Plain.LevelSquares;

    public double T => (Math.Sqrt(Short / Long) * Plain.T) - (Plain.Rows * (Long - Short) / (2 * Math.Sqrt(Long * Plain.LevelSquares)));
}

/// <summary>The unit-root statistics of a series, on one reusable workspace.</summary>
internal sealed class SeriesTests
{
    /// <summary>The shortest regression that has critical values.</summary>
    public const int FewestRows = 10;

    private readonly NestedRegression _regression = new();
    private Scratch _levels, _changes;

    /// <summary>Schwert's bound, and no more than leaves half of the rows free when each lag takes <paramref name="width"/> columns.</summary>
    public static int MostLags(int periods, int always, int width) =>
        Math.Max(
            0, Math.Min((int)(12 * Math.Pow(periods / 100.0, 0.25)), Math.Min((periods - 1 - (2 * always)) / ((2 * width) + 1), periods - 1 - FewestRows)));

    /// <summary>Bartlett's weights on uncentred autocovariances.</summary>
    public static double LongRunVariance(in Matrix series, int lags)
    {
        var n = series.Rows;
        var sum = Dense.Serial.Dot(series, series);
        for (var lag = 1; lag <= lags && lag < n; lag++)
            sum += 2 * (1 - (lag / (lags + 1.0))) * Dense.Serial.Dot(series.RowRange(lag, n - lag), series.RowRange(0, n - lag));
        return sum / n;
    }

    /// <summary>Each column less its least-squares mean or line.</summary>
    public static Matrix Detrend(in Matrix series, Trend trend, ref Scratch store)
    {
        var result = store.CopyOf(series);
        var middle = (series.Rows - 1) / 2.0;
        for (var j = 0; j < series.Columns && trend != Trend.None; j++)
        {
            var column = result.Span(j);
            double first = column[0], sum = 0, moment = 0;
            for (var t = 0; t < column.Length; t++)
                (sum, moment) = (sum + (column[t] -= first), moment + (column[t] * (t - middle)));
            double mean = sum / column.Length, slope = trend == Trend.Linear ? moment / (column.Length * middle * (middle + 1) / 3) : 0;
            for (var t = 0; t < column.Length; t++)
                column[t] -= mean + (slope * (t - middle));
        }

        return result;
    }

    /// <summary>One series, backwards in time.</summary>
    public static Matrix Reversed(in Matrix series, ref Scratch store)
    {
        var reversed = store.CopyOf(series);
        reversed.Span(0).Reverse();
        return reversed;
    }

    /// <summary>Row t is the change into period t + 1.</summary>
    public static Matrix Differences(in Matrix levels, ref Scratch store)
    {
        var changes = store.Shape(levels.Rows - 1, levels.Columns);
        for (var j = 0; j < levels.Columns; j++)
            Dense.Serial.Difference(changes.Column(j), levels.Column(j), 0);
        return changes;
    }

    /// <summary>Each column's differences less their mean, with zeros where it has none.</summary>
    public static Matrix CentredChanges(in Matrix levels, ref Scratch store)
    {
        var changes = Differences(levels, ref store);
        for (var j = 0; j < changes.Columns; j++)
        {
            var mean = Algebra.MeanOfPresent(changes.Span(j));
            foreach (ref var change in changes.Span(j))
                change = double.IsNaN(change) ? 0 : change - mean;
        }

        return changes;
    }

    /// <param name="lags">Null to choose by BIC on common rows. The test then uses all the rows that its lags leave.</param>
    public DickeyFuller Adf(in Matrix series, Trend trend, int? lags)
    {
        var levels = Detrend(series, trend, ref _levels);
        var terms = trend.Terms();
        var changes = Differences(levels, ref _changes);
        lags ??= ChooseLags(levels, changes, terms);
        return Describe(Regress(levels, changes, terms, lags.Value, toChoose: false), terms, lags.Value);
    }

    /// <summary>One Dickey-Fuller regression for several series without deterministic terms, which share all coefficients.</summary>
    /// <param name="series">As columns.</param>
    /// <param name="runs">Each one's periods. The shortest bounds the search for lags.</param>
    /// <param name="lags">Null to choose.</param>
    public DickeyFuller PooledAdf(Matrix series, Stretch[] runs, int? lags)
    {
        NestedRegression Pool(int order, bool toChoose)
        {
            foreach (var (j, run) in runs.Index())
            {
                var levels = run.Of(series.Column(j));
                Load(levels, Differences(levels, ref _changes), 0, order, toChoose);
                _regression.Take(pooled: j > 0);
            }

            _regression.Factor();
            return _regression;
        }

        lags ??= Pool(MostLags(runs.Min(run => run.Length), 1, 1), toChoose: true).BestGroups(1, 1);
        return Describe(Pool(lags.Value, toChoose: false), 0, lags.Value);
    }

    /// <summary>The lags that <see cref="Adf"/> would choose for a series that is detrended already.</summary>
    public int ChooseLags(in Matrix levels, Trend trend) => ChooseLags(levels, Differences(levels, ref _changes), trend.Terms());

    /// <summary>The t ratio of a series without deterministic terms, with the best of 1 to 12 lags by AIC, on the rows that the longest leaves.</summary>
    public (double T, int Lags)? AdfByAic(in Matrix series)
    {
        const int Longest = 12;
        var most = Math.Clamp(MostLags(series.Rows, 1, 1), 1, Longest);
        var fit = Regress(series, Differences(series, ref _changes), 0, most, toChoose: true);
        var lags = Enumerable.Range(1, most).MinBy(order => (fit.Rows * Math.Log(fit.Squares(1 + order))) + (2 * order));
        return fit.IsSingular ? null : (fit.FirstT(1 + lags), lags);
    }

    /// <summary>The t ratio alone; null for a series that follows exactly from its past, which says nothing either way.</summary>
    public double? AdfRatio(in Matrix series, Trend trend, int lags)
    {
        var levels = Detrend(series, trend, ref _levels);
        var fit = Regress(levels, Differences(levels, ref _changes), trend.Terms(), lags, toChoose: false);
        return fit.IsSingular ? null : fit.LastT;
    }

    public PhillipsPerron Corrected(in Matrix series, Trend trend, int autocovariances)
    {
        var plain = Adf(series, trend, 0);
        var errors = _regression.Residuals();
        return new PhillipsPerron(plain, LongRunVariance(errors, 0), LongRunVariance(errors, autocovariances));
    }

    public double Kpss(in Matrix series, Trend trend, int autocovariances)
    {
        var errors = Detrend(series, trend, ref _levels);
        double partial = 0, squares = 0;
        foreach (var error in errors.Span(0))
            squares += (partial += error) * partial;
        return squares / errors.Rows / errors.Rows / LongRunVariance(errors, autocovariances);
    }

    private static DickeyFuller Describe(NestedRegression fit, int terms, int lags)
    {
        ModelOptions.Require(!fit.IsSingular, "a series follows exactly from its own past. Remove the variable.");
        var f = terms == 0 ? 0 : (fit.Squares(fit.Regressors - 2) - fit.Squares(fit.Regressors)) / 2 / fit.Variance;
        return new DickeyFuller(fit.LastT, f, fit.LastSlope, lags, fit.Rows, fit.LastSquares, fit.Variance);
    }

    private int ChooseLags(in Matrix levels, in Matrix changes, int terms) =>
        Regress(levels, changes, terms, MostLags(levels.Rows, terms + 1, 1), toChoose: true).BestGroups(terms + 1, 1);

    private NestedRegression Regress(in Matrix levels, in Matrix changes, int terms, int lags, bool toChoose)
    {
        Load(levels, changes, terms, lags, toChoose);
        _regression.Fit();
        return _regression;
    }

    /// <summary>To choose, the lags come last. To test, the level comes last, just after the last deterministic term.</summary>
    private void Load(in Matrix levels, in Matrix changes, int terms, int lags, bool toChoose)
    {
        _regression.Start(changes.Rows - lags, terms + lags + 2);
        _regression.AddTerms(0, toChoose ? terms : terms - 1);
        if (toChoose)
            _regression.Add(levels, lags);
        _regression.AddLags(changes, lags);
        if (!toChoose)
        {
            _regression.AddTerms(terms - 1, terms);
            _regression.Add(levels, lags);
        }

        _regression.Add(changes, lags);
    }
}
