using MathNet.Numerics.Statistics;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Hierarchy;

/// <summary>The choices that make a hierarchical model of a panel, as plain data.</summary>
/// <param name="Means">The means over units that are controls; null for none.</param>
internal sealed record HierarchicalSpec(PanelShape Shape, Trend Trend, MeanControls? Means, int Lags, int Factors, Priors Priors)
{
    /// <summary>A third factor gave the same coverage on twins of real panels, and took twice the sweeps.</summary>
    private const int UsualFactors = 2;

    public static HierarchicalSpec Of(Specification spec) => new(spec.Shape, spec.Trend, spec.Means, spec.Longest.Lags, UsualFactors, new Priors());
}

/// <summary>A panel as the sampler sees it.</summary>
/// <param name="Stationary">The standard regressors that are plainly stationary.</param>
/// <param name="TypicalSlopes">The medians of the units' least-squares slopes. A unit's gap at these slopes must close.</param>
internal sealed record StandardPanel(
    ModelColumns Columns, bool HasConstant, bool HasTrend, StandardScale Scale, StandardUnit[] Units, int[] Stationary, double[] TypicalSlopes)
{
    /// <summary>Dickey and Fuller's critical value at 10%, with a constant. A regressor is plainly stationary if the median unit lies below it.</summary>
    private const double StationaryBelow = -2.57;

    public int Periods => Units[0].Series.Rows;

    /// <summary>The relation's coefficients before its slopes: the controls', and then any constant.</summary>
    public int Levels => Columns.Controls + (HasConstant ? 1 : 0);

    /// <summary>The controls other than a trend, whose changes are constant.</summary>
    public IEnumerable<int> MovingControls => Enumerable.Range(Columns.Equations, Columns.Controls).Skip(HasTrend ? 1 : 0);

    /// <summary>The controls whose levels vary more than their changes, as steps and means over units do, and seasons and pulses do not.</summary>
    public IEnumerable<int> PersistentControls =>
        from control in MovingControls
        where Units.Sum(unit => unit.Deviations[Columns.Level(control)] - unit.Deviations[Columns.Change(control, 0)]) > 0
        select control;

    public static StandardPanel Of(PanelSample sample, HierarchicalSpec spec)
    {
        var k = sample.Shape.Regressors;
        var hasConstant = spec.Trend != Trend.None;
        var hasTrend = spec.Trend == Trend.Linear;
        var trend = TrendColumns(sample.Shape.Periods, 2).ColumnRange(1, hasTrend ? 1 : 0);
        var means = PeriodMeans.OfLevels(sample, spec.Means);
        var columns = new ModelColumns(k, trend.Columns + sample.Shape.Dummies + means.Columns, spec.Lags, spec.Factors);
        var scale = StandardScale.Of(sample);

        StandardUnit Standardize(int unit)
        {
            var own = sample.Unit(unit);
            var variables = Join(own.ColumnRange(0, k + 1), trend, own.ColumnRange(k + 1, sample.Shape.Dummies), means);
            return StandardUnit.Of(variables, sample.Shape.RunsOf(unit), scale, columns, hasConstant);
        }

        StandardUnit[] units = [.. Enumerable.Range(0, sample.Shape.Units).Select(Standardize)];

        // Slowing growth looks like a return to a mean, until a trend is allowed for.
        bool Reverts(int regressor, int trendTerms) => units.Select(unit => DickeyFuller(unit, columns, regressor, trendTerms)).Median() < StationaryBelow;
        int[] stationary = [.. Enumerable.Range(0, k).Where(regressor => Reverts(regressor, trendTerms: 1) && Reverts(regressor, trendTerms: 2))];
        double[] slopes = [.. Enumerable.Range(0, k).Select(regressor => units.Select(unit => unit.Start[unit.Start.Rows - k + regressor]).Median())];
        return new StandardPanel(columns, hasConstant, hasTrend, scale, units, stationary, slopes);
    }

    /// <summary>The t ratio of a regressor's level in a regression of its change on that, its lagged changes, a constant and perhaps a trend.</summary>
    private static double DickeyFuller(StandardUnit unit, ModelColumns columns, int regressor, int trendTerms)
    {
        var cells = columns.Of(unit.Series, unit.Rows);
        var lagged = cells.ColumnRange(columns.Change(regressor, 0) + 1, columns.Lags);
        var fit = new LeastSquares(Join(cells.ColumnRange(ModelColumns.One, trendTerms), lagged, cells.Column(columns.Level(regressor))));
        var change = cells.Column(columns.Change(regressor, 0));
        var variance = fit.Residuals(change).Squares / (cells.Rows - fit.Basis.Columns);
        return variance > 0 ? fit.Basis.Column(fit.Basis.Columns - 1).Cross(change)[0] / Math.Sqrt(variance) : 0;
    }
}
