namespace CointCluster.Core.Tests;

/// <summary>Each unit's part in a <see cref="UnitRootScreen"/>: its p-value, and a figure by which to order the units.</summary>
/// <param name="Column">The variable, among a unit's columns.</param>
/// <param name="OfResiduals">Whether to test what the regressors leave of it, and not the variable itself.</param>
/// <param name="Drift">Whether those regressors are said to drift.</param>
internal sealed record UnitRootMeasure(int Column, Trend Trend, bool OfResiduals, bool Drift) : UnitMeasure
{
    public const int PValue = 0, FirstChange = 1;

    /// <remarks>A series that calms looks stationary forwards and explosive backwards, so a variable's t ratio is the mean of both directions.</remarks>
    public override Matrix Of(PanelSample sample)
    {
        var test = OfResiduals ? NullCase.OfResiduals(Tabulated.Tau, Trend, Drift, sample.Shape.Regressors + 1) : new NullCase(Tabulated.Tau, Trend, false, 1);
        var terms = OfResiduals ? Trend.None : Trend;
        var series = Series(sample);
        var figures = new Matrix(2, series.Columns);
        var tests = new SeriesTests();
        var store = default(Scratch);
        Dictionary<int, QuantileNull?> ofLength = [];
        for (var unit = 0; unit < series.Columns; unit++)
        {
            var changes = SeriesTests.CentredChanges(series.Column(unit), ref store);
            figures[FirstChange, unit] = changes[Math.Max(changes.Span(0).IndexOfAnyExcept(0.0), 0)] / Math.Sqrt(changes.Squares);

            var own = Coverage.LongestRun(series.Column(unit));
            var lags = UnitRootScreen.Lags(own.Rows);
            if (!ofLength.TryGetValue(own.Rows, out var distribution))
                ofLength[own.Rows] = distribution = NullTable.Find(test, own.Rows - 1 - lags);
            figures[PValue, unit] = double.NaN;
            if (distribution is null)
                continue;
            var t = tests.AdfRatio(own, terms, lags);
            if (!OfResiduals)
                t = (t + tests.AdfRatio(SeriesTests.Reversed(own, ref store), terms, lags)) / 2;
            figures[PValue, unit] = t is { } ratio ? distribution.Extrapolated(ratio) : 0.5;
        }

        return figures;
    }

    /// <summary>What is tested, with a column for each unit.</summary>
    public Matrix Series(PanelSample sample) => OfResiduals ? Residuals(sample) : sample.Values.EveryNthColumn(Column, sample.Shape.Width);

    private Matrix Residuals(PanelSample sample)
    {
        var shape = sample.Shape;
        var residuals = new Matrix(shape.Periods, shape.Units);
        var regression = new NestedRegression();
        var store = default(Scratch);
        for (var unit = 0; unit < shape.Units; unit++)
        {
            var run = shape.LongestRun(unit);
            var series = SeriesTests.Detrend(run.Of(sample.Unit(unit)), Trend, ref store);
            regression.Start(run.Length, shape.Regressors + shape.Dummies + 1);
            regression.Add(series.ColumnRange(0, shape.Regressors), 0);
            regression.Add(series.ColumnRange(shape.Regressors + shape.Responses, shape.Dummies), 0);
            regression.Add(series.Column(Column), 0);
            regression.Fit();
            regression.Residuals().CopyTo(run.Of(residuals.Column(unit)));
            Coverage.FillGaps(residuals.Column(unit), [run], double.NaN);
        }

        return residuals;
    }
}
