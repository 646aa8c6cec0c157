using MathNet.Numerics.Distributions;

namespace CointCluster.Core.Tests;

/// <summary>A quick test that one series has a unit root in every unit, with no draws.</summary>
/// <param name="UnitPValues">Each unit's own test, on its longest run. It is not a number if that is too short.</param>
/// <param name="PValue">The panel's.</param>
internal sealed record UnitRootScreen(double[] UnitPValues, double PValue)
{
    private const int UnitsCompared = 100;

    /// <summary>Small errors in the units' p-values add up as a common shock does, so some dependence is always allowed for.</summary>
    private const double LeastDependence = 0.05;

    /// <summary>Lagged differences. They are fixed, since a search would distort the units' p-values.</summary>
    public static int Lags(int periods) => Math.Max(1, Roots.Cube(periods) - 2);

    /// <summary>The Dickey-Fuller test of one regressor. Null outside the table's range.</summary>
    /// <remarks>A series that calms looks stationary forwards and explosive backwards, so its t ratio is the mean of both directions.</remarks>
    public static UnitRootScreen? OfRegressor(PanelSample sample, int j, Trend trend) => Of(sample.Values.EveryNthColumn(j, sample.Shape.Width), trend);

    /// <summary>The same for any variable, with a column for each unit.</summary>
    public static UnitRootScreen? Of(Matrix series, Trend trend) => Combine(series, trend, new NullCase(Tabulated.Tau, trend, false, 1), bothWays: true);

    /// <summary>The Engle-Granger test of one equation's residuals. Null outside the table's range.</summary>
    public static UnitRootScreen? OfResiduals(PanelSample sample, int equation, Trend trend, bool drift)
    {
        var shape = sample.Shape;
        var residuals = new Matrix(shape.Periods, shape.Units);
        var regression = new NestedRegression();
        var store = default(Scratch);
        for (var unit = 0; unit < shape.Units; unit++)
        {
            var run = shape.LongestRun(unit);
            var series = SeriesTests.Detrend(run.Of(sample.Unit(unit)), trend, ref store);
            regression.Start(run.Length, shape.Regressors + shape.Dummies + 1);
            regression.Add(series.ColumnRange(0, shape.Regressors), 0);
            regression.Add(series.ColumnRange(shape.Regressors + shape.Responses, shape.Dummies), 0);
            regression.Add(series.Column(shape.Regressors + equation), 0);
            regression.Fit();
            regression.Residuals().CopyTo(run.Of(residuals.Column(unit)));
            Coverage.FillGaps(residuals.Column(unit), [run], double.NaN);
        }

        return Combine(residuals, Trend.None, NullCase.OfResiduals(Tabulated.Tau, trend, drift, shape.Regressors + 1), bothWays: false);
    }

    /// <summary>The mean of the units' normal scores, with a variance that allows for their correlation, as in Hartung's combination.</summary>
    private static UnitRootScreen? Combine(Matrix series, Trend trend, NullCase test, bool bothWays)
    {
        var tests = new SeriesTests();
        var pValues = new double[series.Columns];
        var store = default(Scratch);
        Dictionary<int, QuantileNull?> ofLength = [];
        for (var unit = 0; unit < pValues.Length; unit++)
        {
            var own = Coverage.LongestRun(series.Column(unit));
            var lags = Lags(own.Rows);
            if (!ofLength.TryGetValue(own.Rows, out var distribution))
                ofLength[own.Rows] = distribution = NullTable.Find(test, own.Rows - 1 - lags);
            pValues[unit] = double.NaN;
            if (distribution is null)
                continue;
            var t = tests.AdfRatio(own, trend, lags);
            if (bothWays)
                t = (t + tests.AdfRatio(SeriesTests.Reversed(own, ref store), trend, lags)) / 2;
            pValues[unit] = t is { } ratio ? distribution.Extrapolated(ratio) : 0.5;
        }

        var tested = Array.FindAll(pValues, double.IsFinite);
        if (tested.Length == 0)
            return null;
        var meanScore = tested.Average(p => Normal.InvCDF(0, 1, Math.Clamp(p, 1e-6, 1 - 1e-6)));
        var variance = (1 + ((tested.Length - 1) * Dependence(series))) / tested.Length;
        return new UnitRootScreen(pValues, tested.Length == 1 ? tested[0] : Normal.CDF(0, 1, meanScore / Math.Sqrt(variance)));
    }

    /// <summary>The correlation of two units' t ratios is about the square of that of their differences.</summary>
    private static double Dependence(Matrix series)
    {
        var store = default(Scratch);
        double FirstChange(int unit)
        {
            var changes = SeriesTests.CentredChanges(series.Column(unit), ref store);
            return changes[Math.Max(changes.Span(0).IndexOfAnyExcept(0.0), 0)] / Math.Sqrt(changes.Squares);
        }

        // Many units are thinned out in an order that their values give, and not their names.
        var step = (series.Columns + UnitsCompared - 1) / UnitsCompared;
        var ordered = Enumerable.Range(0, series.Columns).OrderBy(FirstChange);
        var compared = Algebra.Join([.. ordered.Where((_, place) => place % step == 0).Select(unit => series.Column(unit))]);
        var moments = SeriesTests.CentredChanges(compared, ref store).Moments();
        var squares =
            from j in Enumerable.Range(0, moments.Rows)
            from i in Enumerable.Range(0, j)
            where moments[i, i] * moments[j, j] > 0
            select moments[i, j] * moments[i, j] / (moments[i, i] * moments[j, j]);
        return Math.Max(squares.DefaultIfEmpty().Average() - (1.0 / series.Rows), LeastDependence);
    }
}
