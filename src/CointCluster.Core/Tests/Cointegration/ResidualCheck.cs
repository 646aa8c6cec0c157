namespace CointCluster.Core.Tests;

/// <summary>The Engle-Granger test that every estimate makes of each unit, since without cointegration its output is spurious.</summary>
/// <param name="HasCriticalValue">Whether the table covers this model.</param>
/// <param name="Doubtful">The units in which the test does not reject.</param>
internal sealed record ResidualCheck(bool HasCriticalValue, List<string> Doubtful)
{
    /// <summary>The test has little power, so only a p-value above this counts as no sign of cointegration.</summary>
    private const double Size = 0.10;

    public static ResidualCheck? Run(Panel panel, EstimationOptions options)
    {
        var shape = panel.Sample.Shape;
        if (!options.Checks || panel.Labels.Equation is not null)
            return null;

        var trend = options.Trend.Terms() switch { 0 => Trend.None, 1 => Trend.Constant, _ => Trend.Linear };
        var test = NullCase.OfResiduals(Tabulated.Tau, trend, options.Drift, shape.Regressors + 1);
        if (NullTable.Find(test, shape.Periods - 1)?.Critical(Size) is not { } critical)
            return new ResidualCheck(HasCriticalValue: false, []);

        var tests = new SeriesTests();
        var regression = new NestedRegression();
        var store = default(Scratch);
        bool HasUnitRoot(Matrix series, int equation)
        {
            regression.Start(shape.Periods, shape.Regressors + shape.Dummies + 1);
            regression.Add(series.ColumnRange(0, shape.Regressors), 0);
            regression.Add(series.ColumnRange(shape.Regressors + shape.Responses, shape.Dummies), 0);
            regression.Add(series.Column(shape.Regressors + equation), 0);
            regression.Fit();
            try
            {
                return !regression.IsSingular && tests.Adf(regression.Residuals(), Trend.None, null).T > critical;
            }
            catch (InvalidInputException)
            {
                // Errors that follow exactly from their past say nothing either way.
                return false;
            }
        }

        var doubtful = panel.Units.Where((_, unit) => SeriesTests.Detrend(panel.Sample.Unit(unit), trend, ref store) is var series
            && Enumerable.Range(0, shape.Responses).Any(equation => HasUnitRoot(series, equation))).ToList();
        return new ResidualCheck(HasCriticalValue: true, doubtful);
    }
}
