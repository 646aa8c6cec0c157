using CointCluster.Core.Estimators;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Tests an observed panel for a break at one date, with the slopes on either side of it, and for a common trend that would pass for one.</summary>
internal sealed class CommonBreakRun(Panel panel, TestSetting setting)
{
    private static readonly string[] Shifting = ["constants and slopes", "constants"];

    private readonly TestOptions _options = setting.Options;
    private readonly PanelShape _shape = panel.Sample.Shape;

    public (List<HypothesisTest> Tests, List<RegimeSlope> Regimes) Run()
    {
        var errors = OneStepModel.ErrorsOf(FittedRelation.ByLeastSquares(panel, _options.Trend.Terms()), panel.Sample);
        var model = OneStepModel.Choose(errors, _options.Trend.Terms(), _options.Lags);
        var found = new SupWald(model).Measure(errors);
        var bootstrap = new Bootstrap(errors, new DrawSettings(_options.Seed), _options.Bootstrap ?? 0, setting.Context.On(_options.Threads));
        var drawn = bootstrap.Keep(new StableRelation(model), new StabilityStatistic(model));
        setting.Warnings.AddRange(bootstrap.Warnings());
        HypothesisTest Describe(int row, string name, Hypothesis hypothesis, double statistic, double sum)
        {
            var distribution = drawn[row].Length == 0 ? null : new DrawnNull(drawn[row], rightTail: true);
            return hypothesis.Test(name, statistic, distribution, distribution?.PValue(statistic).Value) with { Lags = model.Lags.Max(), RawStatistic = sum };
        }

        List<HypothesisTest> tests = [];
        foreach (var (i, shifting) in Shifting.Index())
        {
            var period = panel.Header.Periods[found[i].LastBefore];
            tests.Add(Describe(i, SupWald.Names[i], Hypothesis.Stability(shifting, period), found[i].Statistic, found[i].Sum) with { BreakAfter = period });
        }

        if (CommonTrendTest.Applies(_shape) && new CommonTrendTest(model).Measure(errors) is var trend)
            tests.Add(Describe(found.Length, CommonTrendTest.Name, Hypothesis.NoCommonTrend, trend.Statistic, trend.Sum));
        return (tests, _options.Wants(SupWald.Names[0]) ? Regimes(model, found[0].LastBefore) : []);
    }

    private List<RegimeSlope> Regimes(OneStepModel model, int lastBefore)
    {
        var ofUnits = Enumerable.Range(0, _shape.Units).SelectMany(unit => Slopes(unit, model.Lags[unit], lastBefore)).ToList();
        var means =
            from slope in ofUnits
            group slope by slope.Term into term
            select new RegimeSlope(null, term.Key, term.Average(slope => slope.Before), term.Average(slope => slope.After));
        return _shape.Units == 1 ? ofUnits : [.. means, .. ofUnits];
    }

    /// <summary>A unit's slopes in both regimes, by dynamic OLS with a constant for each. A unit that lacks the rows for one regime has none.</summary>
    private IEnumerable<RegimeSlope> Slopes(int unit, int lags, int lastBefore)
    {
        var k = _shape.Regressors;
        var data = panel.Sample.Unit(unit);
        var levels = data.ColumnRange(0, k);
        var rows = new RowSet().Select(_shape.RunsOf(unit), before: lags + 1);
        var before = Enumerable.Range(0, rows.Count).Count(row => rows[row] <= lastBefore);
        if (Math.Min(before, rows.Count - before) < k + 2)
            return [];

        var relation = Algebra.Join(Algebra.TrendColumns(rows.Count, 1), rows.Of(levels));
        Matrix InRegime(bool first) => Algebra.Build(rows.Count, k + 1, (row, j) => row < before == first ? relation[row, j] : 0);
        var trend = Algebra.Build(rows.Count, _options.Trend.Terms() - 1, (row, _) => rows[row]);
        var changes = Enumerable.Range(0, lags + 1).Select(lag => rows.Of(levels, -lag) - rows.Of(levels, -lag - 1));
        var fit = new LeastSquares(Algebra.Join([InRegime(true), InRegime(false), trend, rows.Of(data.ColumnRange(k + 1, _shape.Dummies)), .. changes]));
        var slopes = fit.Coefficients(rows.Of(data.Column(k)));
        return fit.FirstDropped >= 0 && fit.FirstDropped < 2 * (k + 1)
            ? []
            : panel.Labels.Regressors.Select((term, j) => new RegimeSlope(panel.Units[unit], term, slopes[1 + j], slopes[k + 2 + j]));
    }
}
