namespace CointCluster.Core.Tests;

/// <summary>Whether the mean of x over units, in levels, enters the units' <see cref="OneStepModel"/>.</summary>
/// <remarks>A trend that biases the slopes moves x as well as the errors, so that mean stands in for it. It has no place in a relation that is whole.</remarks>
internal sealed class CommonTrendTest(OneStepModel model)
{
    public const string Name = "common-trend";

    private readonly OneStepRegression _regression = new();
    private Scratch _means;

    /// <summary>Whether the panel has a mean of x, over as many units as the estimators need that take it as a control.</summary>
    public static bool Applies(PanelShape shape) => shape.Units >= MeanControls.FewestUnits && shape.UsedUp != UsedUp.PeriodMeans;

    /// <summary>The sum of the units' Wald statistics, standardized as that of independent chi-squares, and the sum itself.</summary>
    public (double Statistic, double Sum) Measure(PanelSample errors)
    {
        var shape = errors.Shape;
        var means = _means.Shape(shape.Periods, shape.Regressors);
        for (var j = 0; j < shape.Regressors; j++)
            PeriodMeans.Chain(errors.Values.EveryNthColumn(j, shape.Width), means.Column(j), []);

        double sum = 0, df = 0;
        for (var unit = 0; unit < shape.Units; unit++)
        {
            _regression.Load(errors, model, unit);
            _regression.Fit(shape.Periods);
            var (squares, rank) = (_regression.Squares, _regression.Rank);
            _regression.Add(means, 0);
            _regression.Fit(shape.Periods);
            sum += _regression.Rank == rank ? 0 : (_regression.Fitted - _regression.Rank) * (squares - _regression.Squares) / _regression.Squares;
            df += _regression.Rank - rank;
        }

        return (df == 0 ? 0 : (sum - df) / Math.Sqrt(2 * df), sum);
    }
}
