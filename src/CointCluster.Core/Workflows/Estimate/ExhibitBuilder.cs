namespace CointCluster.Core.Workflows;

internal static class ExhibitBuilder
{
    private const int MostUnits = 200, MostPeriods = 600, MostQuantiles = 999;

    public static Exhibits Build(Panel panel, FittedModel model, EstimationResult result)
    {
        var shape = panel.Sample.Shape;
        var omega = model.Input.Omega;
        var figures = model.Statistics;
        var tally = model.Bootstrap?.Tally;
        var hasMean = figures.FirstDeterministic > figures.FirstMean;
        int[] units = Pick(shape.Units, MostUnits), periods = Pick(shape.Periods, MostPeriods);
        double[][] correlations = [.. units.Select(i => Array.ConvertAll(units, j => omega[i, j] / Math.Sqrt(omega[i, i] * omega[j, j])))];
        double[] Errors(int unit)
        {
            var series = panel.Sample.Unit(unit);
            var k = shape.Regressors;
            var slopes = Algebra.Build(k, 1, (j, _) => result.Coefficients[((unit * k) + j) % result.Coefficients.Count].Estimate);
            var terms = Algebra.Join(Algebra.TrendColumns(shape.Periods, result.Settings.Used.Trend.Terms()), series.ColumnRange(k + 1, shape.Dummies));
            var errors = new LeastSquares(terms).Residuals(series.Column(k) - (series.ColumnRange(0, k) * slopes));
            return Array.ConvertAll(periods, t => errors[t]);
        }

        List<(string Name, int? Df, int Index)> statistics = [.. figures.Tests.Select((test, i) => (test.Name, (int?)test.Df, figures.Estimates.Length + i))];
        if (result.Headline is { } slope)
            statistics.Insert(0, (slope.Term, null, hasMean ? figures.FirstMean : 0));
        var count = Math.Min(tally?.Count ?? 0, MostQuantiles);
        return new Exhibits(
            Array.ConvertAll(units, unit => panel.Units[unit]),
            correlations.Sum(row => row.Count(value => value != 0)) > units.Length ? correlations : [],
            Array.ConvertAll(periods, t => panel.Periods[t]),
            shape.Responses == 1 && panel.Labels.Equation is null && model.Plan.Spec.SlopesPerUnit == shape.Regressors ? Array.ConvertAll(units, Errors) : [],
            tally is null || count < 2 ? [] : [.. statistics.Select(statistic => new DrawExhibit(
                statistic.Name,
                statistic.Df,
                figures.Statistics[statistic.Index],
                [.. Enumerable.Range(0, count).Select(i => tally.Quantile(statistic.Index, i / (count - 1.0)))]))]);
    }

    private static int[] Pick(int count, int most) =>
        count <= most ? [.. Enumerable.Range(0, count)] : [.. Enumerable.Range(0, most).Select(i => (int)(i * (count - 1L) / (most - 1)))];
}
