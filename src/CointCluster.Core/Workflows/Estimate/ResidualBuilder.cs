namespace CointCluster.Core.Workflows;

/// <summary>Puts an estimate's coefficients back into its long-run relation.</summary>
internal static class ResidualBuilder
{
    public static Residuals Build(Panel panel, EstimationResult result, MeanControls? means)
    {
        var labels = panel.Labels;
        var shape = panel.Sample.Shape;
        var trend = Algebra.TrendColumns(shape.Periods, result.Settings.Used.Trend.Terms());
        var termNames = labels.InEachEquation([.. Labels.TrendNames[..trend.Columns], .. labels.Dummies]);
        var reported = result.Deterministic.ToLookup(term => (term.Unit, term.Term), term => term.Estimate);
        var common = PeriodMeans.OfLevels(panel.Sample, means);

        UnitResiduals Of(int unit, int equation)
        {
            var series = panel.Sample.Unit(unit);
            var terms = Algebra.Join(trend, series.ColumnRange(shape.Width - shape.Dummies, shape.Dummies));
            var first = ((unit * shape.Responses) + equation) * shape.Regressors;
            var slopes = Algebra.Build(shape.Regressors, 1, (j, _) => result.Coefficients[(first + j) % result.Coefficients.Count].Estimate);
            string Name(int term) => termNames[(equation * terms.Columns) + term];
            var estimates = Enumerable.Range(0, terms.Columns).Select(j => reported[(labels.Units[unit], Name(j))]).ToList();
            var ofTerms = Algebra.Build(terms.Columns, 1, (j, _) => estimates[j].FirstOrDefault());
            var errors = series.Column(shape.Regressors + equation) - (series.ColumnRange(0, shape.Regressors) * slopes) - (terms * ofTerms);

            // The terms of an error-correction equation, and the means over units, have no coefficient in the relation, but they move it.
            var free = Enumerable.Range(0, terms.Columns).Where(j => !estimates[j].Any() && !panel.Origin.Stationary.Contains(Name(j)));
            if (means is not null || result.Method.Uses(Takes.RestrictedTrend) || result.Method.Takes(nameof(ModelOptions.Ardl)))
                errors = Without(Algebra.Join([.. free.Select(terms.Column), common]), errors);
            var fitted = (panel.Observed ?? panel).Sample.Unit(unit).Column(shape.Regressors + equation) - errors;
            return new UnitResiduals(labels.Units[unit], labels.Responses[equation], fitted.Span(0).ToArray(), errors.Span(0).ToArray());
        }

        var all = from unit in Enumerable.Range(0, shape.Units) from equation in Enumerable.Range(0, shape.Responses) select Of(unit, equation);
        return new Residuals(panel.Header.Periods, [.. all]);
    }

    /// <summary>One series less its least-squares fit on some terms. What is missing stays so.</summary>
    public static Matrix Without(Matrix terms, Matrix series)
    {
        var rows = new RowSet().Select(Coverage.RunsOf(series));
        var cleared = new Matrix(series.Rows, 1);
        rows.Scatter(new LeastSquares(rows.Of(terms)).Residuals(rows.Of(series)), cleared, double.NaN);
        return cleared;
    }
}
