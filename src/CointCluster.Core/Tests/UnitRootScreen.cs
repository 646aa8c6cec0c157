using MathNet.Numerics.Distributions;

namespace CointCluster.Core.Tests;

/// <summary>A quick test that one series has a unit root in every unit, with no draws.</summary>
/// <param name="UnitPValues">Each unit's own test, on its longest run. It is not a number if that is too short.</param>
internal sealed record UnitRootScreen(double[] UnitPValues, double PValue)
{
    private const int UnitsCompared = 100;

    /// <summary>Small errors in the units' p-values add up as a common shock does, so some dependence is always allowed for.</summary>
    private const double LeastDependence = 0.05;

    /// <summary>Lagged differences. They are fixed, since a search would distort the units' p-values.</summary>
    public static int Lags(int periods) => Math.Max(1, Roots.Cube(periods) - 2);

    /// <summary>The Dickey-Fuller test of one of the units' columns. Null outside the table's range.</summary>
    public static UnitRootScreen? OfVariable(PanelSample sample, int column, Trend trend) =>
        Combine(sample, new UnitRootMeasure(column, trend, OfResiduals: false, Drift: false));

    /// <summary>The Engle-Granger test of one equation's residuals. Null outside the table's range.</summary>
    public static UnitRootScreen? OfResiduals(PanelSample sample, int equation, Trend trend, bool drift) =>
        Combine(sample, new UnitRootMeasure(sample.Shape.Regressors + equation, trend, OfResiduals: true, drift));

    /// <summary>The mean of the units' normal scores, with a variance that allows for their correlation, as in Hartung's combination.</summary>
    private static UnitRootScreen? Combine(PanelSample sample, UnitRootMeasure measure)
    {
        var figures = sample.Measure(measure);
        var units = Enumerable.Range(0, figures.Columns);
        double[] pValues = [.. units.Select(unit => figures[UnitRootMeasure.PValue, unit])];
        var tested = Array.FindAll(pValues, double.IsFinite);
        if (tested.Length == 0)
            return null;

        // Many units are thinned out in an order that their values give, and not their names.
        var step = (figures.Columns + UnitsCompared - 1) / UnitsCompared;
        int[] compared = [.. units.OrderBy(unit => figures[UnitRootMeasure.FirstChange, unit]).Where((_, place) => place % step == 0)];
        var meanScore = tested.Average(p => Normal.InvCDF(0, 1, Math.Clamp(p, 1e-6, 1 - 1e-6)));
        var variance = (1 + ((tested.Length - 1) * Dependence(measure.Series(sample.Pick(compared))))) / tested.Length;
        return new UnitRootScreen(pValues, tested.Length == 1 ? tested[0] : Normal.CDF(0, 1, meanScore / Math.Sqrt(variance)));
    }

    /// <summary>The correlation of two units' t ratios is about the square of that of their differences.</summary>
    private static double Dependence(Matrix series)
    {
        var store = default(Scratch);
        var moments = SeriesTests.CentredChanges(series, ref store).Moments();
        var squares =
            from j in Enumerable.Range(0, moments.Rows)
            from i in Enumerable.Range(0, j)
            where moments[i, i] * moments[j, j] > 0
            select moments[i, j] * moments[i, j] / (moments[i, i] * moments[j, j]);
        return Math.Max(squares.DefaultIfEmpty().Average() - (1.0 / series.Rows), LeastDependence);
    }
}
