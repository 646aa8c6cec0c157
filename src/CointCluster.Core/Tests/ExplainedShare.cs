namespace CointCluster.Core.Tests;

/// <summary>The share of each unit's response, net of its deterministic terms, that the regressors explain.</summary>
/// <param name="Response">Its column: the first of a list of variables, or the one after the regressors.</param>
/// <param name="Trend">The deterministic terms, which always include a constant.</param>
internal sealed record ExplainedShare(int Response, Trend Trend) : UnitMeasure
{
    public override Matrix Of(PanelSample sample)
    {
        var shape = sample.Shape;
        var terms = Algebra.TrendColumns(shape.Periods, Math.Max(Trend.Terms(), 1));
        var first = Response == 0 ? 1 : 0;
        double Explained(Matrix series)
        {
            var response = series.Column(Response);
            var rows = new RowSet().Select(Coverage.RunsOf(response));
            double Left(Matrix columns) => new LeastSquares(rows.Of(columns)).Residuals(rows.Of(response)).Squares;
            return 1 - (Left(Algebra.Join(terms, series.ColumnRange(first, shape.Regressors - first))) / Left(terms));
        }

        return Algebra.Build(1, shape.Units, (_, unit) => Explained(sample.Unit(unit)));
    }
}
