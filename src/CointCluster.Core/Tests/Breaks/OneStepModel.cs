using CointCluster.Core.Estimators;

namespace CointCluster.Core.Tests;

/// <summary>Each unit's error-correction regression, written in levels: y on its deterministic terms and x, and on the past of all of them.</summary>
/// <remarks>Its errors are innovations however slowly y reverts, so tests of its stability need no long-run variance.</remarks>
/// <param name="TrendTerms">The constant, and any trend.</param>
/// <param name="Lags">Each unit's lagged differences.</param>
internal sealed record OneStepModel(int TrendTerms, int[] Lags)
{
    private const int MostLags = 4, FewestRows = 15;

    /// <summary>The fewest consecutive periods that leave half of the rows free.</summary>
    /// <param name="terms">The columns that have no lags, but for the regressors' levels.</param>
    public static long FewestPeriods(int terms, int regressors, int dummies, long lags) =>
        lags + 1 + Math.Max(FewestRows, 2 * (terms + regressors + dummies + ((lags + 1) * (regressors + 1))));

    /// <summary>Whether a unit has the rows for so many lags.</summary>
    public static bool Carries(PanelShape shape, int unit, int terms, int lags) =>
        Coverage.Count(shape.RunsOf(unit), before: lags + 1) + lags + 1L >= FewestPeriods(terms, shape.Regressors, shape.Dummies, lags);

    /// <summary>One order for all units that can carry it, from 1 up, by the sum of their corrected AIC.</summary>
    /// <remarks>A sum over units adds up what a missed lag does to each, even one too slight for any criterion to keep.</remarks>
    /// <param name="errors">From <see cref="ErrorsOf"/>.</param>
    /// <param name="terms">As <see cref="TrendTerms"/>.</param>
    /// <param name="lags">Null to choose.</param>
    public static OneStepModel Choose(PanelSample errors, int terms, int? lags)
    {
        var shape = errors.Shape;
        var units = Enumerable.Range(0, shape.Units).ToList();
        if (lags is { } given)
            return new OneStepModel(terms, [.. units.Select(_ => given)]);

        var longest = units.ConvertAll(unit => Enumerable.Range(0, MostLags + 1).LastOrDefault(order => Carries(shape, unit, terms + 1, order)));
        var regression = new OneStepRegression();
        double Criterion(OneStepModel model, int unit)
        {
            regression.Load(errors, model, unit, presample: longest[unit] + 1);
            regression.Fit(shape.Periods);
            double n = regression.Fitted, p = regression.Rank;
            return (n * Math.Log(regression.Squares)) + (2 * p * n / Math.Max(n - p - 1, 1));
        }

        var orders = Enumerable.Range(1, Math.Max(longest.Max(), 1));
        var models = orders.Select(order => new OneStepModel(terms, [.. longest.Select(most => Math.Min(order, most))]));
        return models.OrderBy(model => units.Sum(unit => Criterion(model, unit))).First();
    }

    /// <summary>A sample with each y replaced by its error in a relation, and each x about its mean. No one-step error changes by that.</summary>
    /// <param name="relation">Fitted on the sample, or on its first periods.</param>
    public static PanelSample ErrorsOf(FittedRelation relation, PanelSample sample)
    {
        var k = sample.Shape.Regressors;
        var errors = new PanelSample(sample.Shape, sample.Values.Copy());
        for (var unit = 0; unit < sample.Shape.Units; unit++)
        {
            var data = errors.Unit(unit);
            var fitted = Coverage.CompleteRows(sample.Unit(unit).RowRange(0, relation.Shape.Periods));
            relation.Errors(sample.Unit(unit), unit).CopyTo(data.Column(k));
            for (var j = 0; j < k; j++)
                Dense.Serial.Subtract(data.Column(j), data.Column(j), fitted.Span(j).ToArray().Average());
        }

        return errors;
    }
}
