namespace CointCluster.Core.Tests;

/// <summary>Zivot and Andrews' tests of a unit root, against stationarity about a trend that breaks once: in its level, its slope, or both.</summary>
internal sealed class ZivotAndrewsTests(TestFamilySpec spec) : BreakSearch(spec)
{
    private static readonly (string Name, bool Level, bool Slope)[] Models =
        [("zivot-andrews", true, false), ("zivot-andrews-trend", false, true), ("zivot-andrews-both", true, true)];

    private readonly SeriesTests _tests = new();
    private readonly NestedRegression _regression = new();
    private Scratch _levels, _changes, _shifts;

    public static IEnumerable<string> Names => Models.Select(model => model.Name);

    public override UnitTest[] UnitTests { get; } = [.. Names.Select((name, place) => Declare(place, name, Hypothesis.UnitRootAgainstBreak))];

    public override long FewestPeriods(bool panel) => ShortestSample + (2L * (Spec.Lags ?? 0));

    /// <summary>The lags are chosen once, in the regression without a break.</summary>
    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var levels = SeriesTests.Detrend(series, Trend.Linear, ref _levels);
        var changes = SeriesTests.Differences(levels, ref _changes);
        var lags = Spec.Lags ?? _tests.ChooseLags(levels, Trend.Linear);
        foreach (var (model, test) in Models.Zip(UnitTests))
            Search(levels.Rows, test, figures, before => Ratio(levels, changes, lags, Shifts(levels.Rows, before, model.Level, model.Slope)));
    }

    private Matrix Shifts(int periods, int before, bool level, bool slope)
    {
        var shifts = _shifts.Zeros(periods, 2);
        for (var t = before; t < periods; t++)
        {
            shifts[t, 0] = 1;
            shifts[t, 1] = t + 1 - before;
        }

        return shifts.ColumnRange(level ? 0 : 1, level && slope ? 2 : 1);
    }

    private (double T, int Lags)? Ratio(Matrix levels, Matrix changes, int lags, Matrix shifts)
    {
        _regression.Start(changes.Rows - lags, shifts.Columns + lags + 4);
        _regression.AddTerms(0, 2);
        _regression.Add(shifts, lags + 1);
        _regression.AddLags(changes, lags);
        _regression.Add(levels, lags);
        _regression.Add(changes, lags);
        _regression.Fit();
        return _regression.IsSingular ? null : (_regression.LastT, lags);
    }
}
