using CointCluster.Core.Tests;

namespace CointCluster.Core.Inference;

/// <summary>A panel test of a unit root, with the units in which their own test speaks against the model.</summary>
internal sealed record AssumptionTest(double PValue, bool ByBootstrap, int[] DoubtfulUnits);

/// <summary>Tests of what every cointegrating regression assumes. One that the sample is too short for is null.</summary>
/// <param name="Cointegration">Of no cointegration, which the model needs to be rejected.</param>
/// <param name="Integration">Of a unit root in the regressor that looks least integrated, with Bonferroni's allowance for the others.</param>
/// <param name="LeastIntegrated">That regressor.</param>
internal sealed record AssumptionChecks(AssumptionTest? Cointegration, AssumptionTest? Integration, int LeastIntegrated)
{
    public const double Size = 0.05;

    /// <summary>A unit's own test has little power, so only a p-value above this counts as no sign of cointegration.</summary>
    private const double UnitSize = 0.10;

    /// <param name="sample">The fitted sample.</param>
    /// <param name="model">Its error-correction form; null if there is none, and then no draws are made.</param>
    /// <param name="drift">Whether the regressors are said to drift.</param>
    /// <param name="resampler">Null for no draws.</param>
    public static AssumptionChecks Run(FittedSample sample, ErrorCorrectionPlan? model, bool drift, Resampler? resampler)
    {
        var shape = sample.Shape;
        var trend = sample.Plan.Spec.TrendTerms switch { 0 => Trend.None, 1 => Trend.Constant, _ => Trend.Linear };
        var draws = model is null ? null : Draw(sample, model, resampler);

        var residuals = Enumerable.Range(0, shape.Responses).Select(equation => UnitRootScreen.OfResiduals(sample.Data, equation, trend, drift));
        var cointegration = Test(draws?.PValue(0), residuals.MaxBy(screen => screen?.PValue), p => p > UnitSize);

        var regressors = Enumerable.Range(0, shape.Regressors)
            .Select(j => Test(draws?.PValue(1 + j), UnitRootScreen.OfRegressor(sample.Data, j, RegressorTrend(trend)), p => p <= Size));
        var (least, integration) = regressors.Index().MinBy(test => test.Item?.PValue);
        if (integration is not null)
            integration = integration with { PValue = Math.Min(integration.PValue * shape.Regressors, 1) };
        return new AssumptionChecks(cointegration, integration, least);
    }

    /// <summary>A regressor has a level of its own, even in a model with no constant.</summary>
    public static Trend RegressorTrend(Trend ofModel) => ofModel == Trend.Linear ? Trend.Linear : Trend.Constant;

    private static BootstrapTally? Draw(FittedSample sample, ErrorCorrectionPlan model, Resampler? resampler)
    {
        var observed = new double[1 + sample.Shape.Regressors];
        new CheckStatistics(sample.Dense, sample.Labels, model).Write(sample.Data, observed);
        return resampler?.Run(new CheckJob(sample.Labels, model, resampler.Settings), observed, most: Resampler.FewDraws);
    }

    private static AssumptionTest? Test(double? bootstrap, UnitRootScreen? screen, Func<double, bool> isDoubtful)
    {
        var doubtful = (screen?.UnitPValues ?? []).Index().Where(unit => isDoubtful(unit.Item)).Select(unit => unit.Index);
        return (bootstrap ?? screen?.PValue) is { } p ? new AssumptionTest(p, bootstrap is not null, [.. doubtful]) : null;
    }
}
