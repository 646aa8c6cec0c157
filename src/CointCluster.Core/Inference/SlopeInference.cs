using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>What to test.</summary>
/// <param name="Hypothesis">The slopes under test, one for each regressor.</param>
/// <param name="Restrictions">Linear restrictions to test jointly.</param>
/// <param name="Robust">Whether to run the robust tests, where the estimator has them and there are draws.</param>
/// <param name="Level">The coverage of the robust intervals; null for none, which spares their draws.</param>
/// <param name="Checks">Whether to check the model's assumptions.</param>
/// <param name="Drift">Whether the regressors are said to drift.</param>
internal sealed record InferenceRequest(double[] Hypothesis, Restriction[] Restrictions, bool Robust, double? Level, bool Checks, bool Drift);

/// <summary>Every test of one fitted sample. An estimate and a simulation with full draws both run this.</summary>
/// <param name="Statistics">Coefficients and Wald statistics.</param>
/// <param name="Draws">Their bootstrap; null without draws.</param>
/// <param name="Means">The means of the units' slopes.</param>
/// <param name="Homogeneity">Null for one unit, and for a pooled estimator without checks.</param>
/// <param name="Robust">Null unless asked for and possible.</param>
/// <param name="Checks">Null unless asked for, and for a structural VAR.</param>
internal sealed record SlopeInference(
    FitStatistics Statistics, BootstrapTally? Draws, MeanSlopes Means, HomogeneityTest? Homogeneity, RobustTests? Robust, AssumptionChecks? Checks)
{
    /// <summary>The most bootstraps that one sample's tests can take.</summary>
    public static int MostBootstraps(InferenceRequest request, Estimator estimator)
    {
        const int WaldAndHomogeneity = 2, UnitsAndPooledNull = 2;
        var robust = request.Robust ? UnitsAndPooledNull + ((PooledInterval.MostRounds + 2) * request.Hypothesis.Length) : 0;
        var checks = !request.Checks ? 0 : estimator.RemovesDependence ? 2 : 1;
        return WaldAndHomogeneity + robust + checks;
    }

    /// <param name="sample">The fitted sample.</param>
    /// <param name="request">What to test.</param>
    /// <param name="bootstrap">Null for no draws.</param>
    /// <param name="watch">As <see cref="RunContext.Watch"/>.</param>
    public static SlopeInference Run(FittedSample sample, InferenceRequest request, Bootstrap? bootstrap, Func<string, IDisposable>? watch = null)
    {
        var statistics = new FitStatistics(sample.Dense, sample.Plan, request.Restrictions);
        statistics.Collect(sample.Input, sample.Fit, request.Hypothesis);
        ModelOptions.Require(
            statistics.Statistics.All(double.IsFinite),
            "The slopes' covariance is not positive under this long-run covariance. Use another `--lrv` or `--kernel`.");
        var means = new MeanSlopes(sample.Plan);
        means.Collect(sample.Fit);

        var draws = bootstrap?.Run(
            new KnownSlopes(sample.Plan.Spec, sample.Slopes, SieveRules.Fitted),
            new WaldStatistics(sample.Labels, sample.Plan, sample.LagRule, request.Restrictions),
            [.. statistics.Statistics, .. means.Moments],
            intervals: statistics.Estimates.Length);
        var homogeneity = TestHomogeneity(sample, request, statistics, draws, bootstrap);

        var wantsRobust = request.Robust && sample.Estimator.HasRobustTests;
        var wantsChecks = request.Checks && sample.Labels.Equation is null;
        var errorCorrection = bootstrap is not null && (wantsRobust || wantsChecks) ? ErrorCorrectionPlan.Choose(sample) : null;
        var robust = wantsRobust && errorCorrection is not null && bootstrap is not null
            ? RobustTests.Run(sample, errorCorrection, CommonSlopes(sample, statistics), request, bootstrap)
            : null;

        using var stage = watch?.Invoke("checks");
        var checks = wantsChecks ? AssumptionChecks.Run(sample, errorCorrection, request.Drift, bootstrap) : null;
        return new SlopeInference(statistics, draws, means, homogeneity, robust, checks);
    }

    private static HomogeneityTest? TestHomogeneity(
        FittedSample sample, InferenceRequest request, FitStatistics statistics, BootstrapTally? draws, Bootstrap? bootstrap)
    {
        if (sample.Shape.Units == 1)
            return null;
        if (sample.Estimator.IsPooled)
            return request.Checks ? TestPooling(sample, bootstrap) : null;
        if (bootstrap is { Settings.Resample: Resampling.Wild })
            return HomogeneityTest.Run(sample, sample.Fit, bootstrap);

        // Resampled dates take it from the draws of the unrestricted fit, in which it is the first Wald statistic.
        var index = statistics.Estimates.Length;
        return new HomogeneityTest(statistics.Statistics[index], statistics.Tests[0].Df, draws, index);
    }

    private static HomogeneityTest? TestPooling(FittedSample sample, Bootstrap? bootstrap)
    {
        var unitFit = sample.Estimator.CreateUnitFit(sample.Dense, sample.Labels);
        try
        {
            unitFit.Estimate(sample.Input);
        }
        catch (InvalidInputException)
        {
            // A pooled estimate needs no system as large as the units' slopes do, and stands without this check.
            return null;
        }

        return HomogeneityTest.Run(sample, unitFit, bootstrap);
    }

    /// <summary>The pooled slopes, or the summary of the units'; null for one unit's own.</summary>
    private static double[]? CommonSlopes(FittedSample sample, FitStatistics statistics) =>
        sample.Estimator.IsPooled ? sample.Slopes
        : sample.Shape.Units > 1 ? statistics.Estimates[statistics.FirstMean..statistics.FirstDeterministic]
        : null;
}
