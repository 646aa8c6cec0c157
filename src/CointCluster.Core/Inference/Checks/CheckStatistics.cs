using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>The panel statistics of the checks, with the sign at which large values reject a unit root.</summary>
internal sealed class CheckStatistics(Dense dense, Labels labels, ErrorCorrectionPlan model)
{
    public const int Count = 2;

    private readonly ErrorCorrectionStep _step = new(dense, labels);
    private readonly SeriesTests _tests = new();
    private Scratch _reversed;

    /// <summary>Writes that of cointegration, and then that of the regressor which looks least integrated. Returns that regressor.</summary>
    public int Write(PanelSample sample, Span<double> statistics)
    {
        statistics[0] = -MeanAdjustment(sample);
        statistics[1] = double.NegativeInfinity;
        var least = 0;
        for (var j = 0; j < sample.Shape.Regressors; j++)
        {
            var statistic = -MeanDickeyFuller(sample, j);
            if (statistic <= statistics[1])
                continue;
            statistics[1] = statistic;
            least = j;
        }

        return least;
    }

    /// <summary>Westerlund's group mean of the error-correction t ratios. GLS takes the common shocks out, which adds power in short panels.</summary>
    private double MeanAdjustment(PanelSample sample)
    {
        var fit = _step.Solve(_step.Prepare(sample, model), gls: true);
        double sum = 0;
        for (var unit = 0; unit < sample.Shape.Units; unit++)
            sum += SlopeRatio.Of(fit, unit * sample.Shape.Regressors).Adjustment;
        return sum / sample.Shape.Units;
    }

    /// <summary>The mean of Leybourne's t ratios: the larger of those forwards and backwards in time, which has more power than either.</summary>
    private double MeanDickeyFuller(PanelSample sample, int j)
    {
        var trend = AssumptionChecks.RegressorTrend(model.Plan.Spec.Trend);
        double sum = 0;
        for (var unit = 0; unit < sample.Shape.Units; unit++)
        {
            var series = sample.Shape.LongestRun(unit).Of(sample.Unit(unit).Column(j));
            var lags = UnitRootScreen.Lags(series.Rows);
            if (series.Rows < (2 * lags) + trend.Terms() + 3)
                continue;
            var reversed = SeriesTests.Reversed(series, ref _reversed);
            sum += Math.Max(_tests.AdfRatio(series, trend, lags) ?? 0, _tests.AdfRatio(reversed, trend, lags) ?? 0);
        }

        return sum / sample.Shape.Units;
    }
}
