using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>The panel statistics of cointegration, and of the regressor that looks least integrated. Low values reject a unit root.</summary>
internal sealed record CheckStatistics(Labels Labels, ErrorCorrectionPlan Model) : Statistic
{
    public override int Width => 2;

    public override MeasureSample Create()
    {
        var step = new ErrorCorrectionStep(Dense.Serial, Labels);
        var gls = new DsurFit(Dense.Serial, Labels);
        var dickeyFuller = new MeanDickeyFuller(Model.Plan.Spec.Trend);
        return (sample, values) =>
        {
            gls.Estimate(step.Prepare(sample, Model));
            values[0] = MeanAdjustment(gls);
            values[1] = dickeyFuller.Least(sample).Ratio;
        };
    }

    /// <summary>Westerlund's group mean of the error-correction t ratios. GLS takes the common shocks out, which adds power in short panels.</summary>
    private static double MeanAdjustment(SlopeFit fit)
    {
        double sum = 0;
        for (var unit = 0; unit < fit.Groups; unit++)
            sum += SlopeRatio.Of(fit, unit * (fit.K - 1)).Adjustment;
        return sum / fit.Groups;
    }
}

/// <summary>The mean over units of Leybourne's t ratios: the larger of those forwards and backwards in time, which has more power than either.</summary>
internal sealed class MeanDickeyFuller(Trend ofModel)
{
    private readonly Trend _trend = AssumptionChecks.RegressorTrend(ofModel);
    private readonly SeriesTests _tests = new();
    private Scratch _reversed;

    /// <summary>The regressor that looks least integrated, with its mean ratio.</summary>
    public (int Regressor, double Ratio) Least(PanelSample sample) =>
        Enumerable.Range(0, sample.Shape.Regressors).Select(j => (j, Ratio: Of(sample, j))).MinBy(regressor => regressor.Ratio);

    private double Of(PanelSample sample, int j)
    {
        double sum = 0;
        for (var unit = 0; unit < sample.Shape.Units; unit++)
        {
            var series = sample.Shape.LongestRun(unit).Of(sample.Unit(unit).Column(j));
            var lags = UnitRootScreen.Lags(series.Rows);
            if (series.Rows < (2 * lags) + _trend.Terms() + 3)
                continue;
            var reversed = SeriesTests.Reversed(series, ref _reversed);
            sum += Math.Max(_tests.AdfRatio(series, _trend, lags) ?? 0, _tests.AdfRatio(reversed, _trend, lags) ?? 0);
        }

        return sum / sample.Shape.Units;
    }
}
