namespace CointCluster.Core.Tests;

/// <summary>Gregory and Hansen's ADF tests of no cointegration, against a relation that shifts once.</summary>
internal sealed class GregoryHansenTests : BreakSearch
{
    private readonly (string Name, int Terms, bool SlopesShift)[] _models;
    private readonly SeriesTests _tests = new();
    private readonly NestedRegression _regression = new();
    private Scratch _levels, _shifted;

    public GregoryHansenTests(TestFamilySpec spec)
        : base(spec)
    {
        var terms = spec.Trend.Terms();
        (string, int, bool)[] addedTrend = terms == 1 ? [("gregory-hansen-trend", 2, false)] : [];
        _models = [("gregory-hansen", terms, false), .. addedTrend, ("gregory-hansen-regime", terms, true)];
        UnitTests = [.. _models.Select((model, place) => Declare(place, model.Name, _ => Hypothesis.NoCointegrationWithBreak))];
    }

    public override UnitTest[] UnitTests { get; }

    /// <summary>The fewest periods for these tests, and for the <see cref="SupWald"/> test that goes with them.</summary>
    public override long FewestPeriods(bool panel) =>
        Math.Max(ShortestSample, OneStepModel.FewestPeriods(Spec.Trend.Terms() + Spec.Variables, Spec.Variables - 1, Spec.Dummies, Spec.Lags ?? 0));

    public override void Measure(in Matrix series, int unit, Span<double> figures, bool forPanel)
    {
        var levels = SeriesTests.Detrend(series, Trend.Constant, ref _levels);
        foreach (var (model, test) in _models.Zip(UnitTests))
            Search(levels.Rows, test, figures, before => Ratio(levels, model.Terms, model.SlopesShift, before));
    }

    private (double T, int Lags)? Ratio(Matrix levels, int terms, bool slopesShift, int before)
    {
        var regressors = levels.ColumnRange(1, levels.Columns - 1);
        var shifted = _shifted.Shape(levels.Rows, slopesShift ? levels.Columns : 1);
        shifted.Span(0).Fill(1);
        if (slopesShift)
            regressors.CopyTo(shifted.ColumnRange(1, regressors.Columns));
        shifted.RowRange(0, before).Clear();

        _regression.Start(levels.Rows, terms + shifted.Columns + levels.Columns);
        _regression.AddTerms(0, terms);
        _regression.Add(regressors, 0);
        _regression.Add(shifted, 0);
        _regression.Add(levels.Column(0), 0);
        _regression.Fit();
        if (_regression.IsSingular)
            return null;

        var errors = _regression.Residuals();
        if (Spec is { Lags: null, LagCriterion: LagCriterion.Aic })
            return _tests.AdfByAic(errors);
        var lags = Spec.Lags ?? _tests.ChooseLags(errors, Trend.None);
        return _tests.AdfRatio(errors, Trend.None, lags) is { } t ? (t, lags) : null;
    }
}
