using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>What to test.</summary>
/// <param name="Robust">Whether to run the robust tests, where the estimator has them and there are draws.</param>
/// <param name="Level">The coverage of the robust intervals; null for none, which spares their draws.</param>
internal sealed record InferenceRequest(double[] Hypothesis, Restriction[] Restrictions, bool Robust, double? Level, bool Checks, bool Drift);

/// <summary>Every test of one fitted sample. An estimate and a simulation with full draws both run this.</summary>
internal sealed class SlopeInference : ISlopeTests
{
    private readonly FittedSample _sample;
    private readonly InferenceRequest _request;
    private readonly Lazy<ErrorCorrectionPlan?> _errorCorrection;

    /// <param name="watch">As <see cref="RunContext.Watch"/>.</param>
    public SlopeInference(FittedSample sample, InferenceRequest request, Bootstrap? bootstrap, Func<string, IDisposable>? watch = null)
    {
        _sample = sample;
        _request = request;
        _errorCorrection = new(() => bootstrap is null ? null : ErrorCorrectionPlan.Choose(sample));
        Bootstrap = bootstrap;
        Statistics = new FitStatistics(sample.Dense, sample.Plan, request.Restrictions);
        Statistics.Collect(sample.Input, sample.Fit, request.Hypothesis);
        ModelOptions.Require(
            Statistics.Statistics.All(double.IsFinite),
            "The slopes' covariance is not positive under this long-run covariance. Use another `--lrv` or `--kernel`.");
        Means = sample.Estimator.Summary.CreateMeans(sample.Plan.Spec);
        Means.Collect(sample.Fit);
        Draws = bootstrap?.Run(
            new KnownSlopes(sample.Plan.Spec, sample.Slopes, SieveRules.Fitted),
            new WaldStatistics(sample.Labels, sample.Plan, sample.LagRule, request.Restrictions),
            [.. Statistics.Statistics, .. Means.Moments],
            intervals: Statistics.Estimates.Length);
        Homogeneity = TestHomogeneity();
        sample.Estimator.Test(this);

        using var stage = watch?.Invoke("checks");
        if (request.Checks && sample.Labels.Equation is null)
            Checks = new AssumptionChecks(sample, _errorCorrection.Value, request.Drift, bootstrap);
    }

    /// <summary>What made the draws, and knows those that failed; null without draws.</summary>
    public Bootstrap? Bootstrap { get; }

    /// <summary>The coefficients and the Wald statistics.</summary>
    public FitStatistics Statistics { get; }

    /// <summary>The draws of the <see cref="WaldStatistics"/>; null without a bootstrap.</summary>
    public BootstrapTally? Draws { get; }

    public MeanSlopes Means { get; }

    /// <summary>The test of equal slopes; null for one unit, and for a pooled estimator without checks.</summary>
    public HomogeneityTest? Homogeneity { get; }

    /// <summary>The robust tests; null unless they were asked for and possible.</summary>
    public RobustTests? Robust { get; private set; }

    /// <summary>Whether robust tests were due, and their regression could not be estimated.</summary>
    public bool LacksRobustTests { get; private set; }

    /// <summary>For each regressor, the sum of the units' t ratios over the root of their number; none unless the estimator has it.</summary>
    public double[] GroupT { get; private set; } = [];

    /// <summary>The checks of the model's assumptions; null unless asked for, and for a structural VAR.</summary>
    public AssumptionChecks? Checks { get; }

    /// <summary>The findings of all checks that were asked for and could be made, in the order of a result.</summary>
    public IEnumerable<Finding> Findings()
    {
        var drawn = Homogeneity?.Draws?.Count >= AssumptionChecks.FewestDraws ? Homogeneity.BootstrapPValue : null;
        var homogeneity = !_request.Checks || Homogeneity is null ? null
            : new HomogeneityFinding(drawn ?? Homogeneity.PValue, _sample.Estimator.Summary.IfSlopesDiffer) { Bootstrap = drawn is not null };
        return new Finding?[] { Checks?.Cointegration, Checks?.Integration, homogeneity, Checks?.Dependence }.OfType<Finding>();
    }

    /// <summary>The most bootstraps that one sample's tests can take.</summary>
    public static int MostBootstraps(InferenceRequest request)
    {
        const int WaldAndHomogeneity = 2, UnitsAndPooledNull = 2, UnitRootsAndDependence = 2;
        var robust = request.Robust ? UnitsAndPooledNull + ((PooledInterval.MostRounds + 2) * request.Hypothesis.Length) : 0;
        return WaldAndHomogeneity + robust + (request.Checks ? UnitRootsAndDependence : 0);
    }

    void ISlopeTests.Robust()
    {
        if (!_request.Robust || Bootstrap is null)
            return;
        Robust = _errorCorrection.Value is { } model ? new RobustTests(_sample, model, CommonSlopes(), _request, Bootstrap) : null;
        LacksRobustTests = Robust is null;
    }

    void ISlopeTests.GroupT()
    {
        var units = _sample.Shape.Units;
        var k = Means.Count;
        double Ratio(int slope) => (Statistics.Estimates[slope] - _request.Hypothesis[slope % k]) / Statistics.StdErrors[slope];
        GroupT = [.. Enumerable.Range(0, k).Select(j => Enumerable.Range(0, units).Sum(unit => Ratio((unit * k) + j)) / Math.Sqrt(units))];
    }

    private HomogeneityTest? TestHomogeneity()
    {
        if (_sample.Shape.Units == 1)
            return null;
        if (_sample.Estimator.IsPooled)
            return _request.Checks ? TestPooling() : null;
        if (Bootstrap is { Settings.Resample: Resampling.Wild })
            return HomogeneityTest.Run(_sample, _sample.Fit, Bootstrap);

        // Resampled dates take it from the draws of the unrestricted fit, in which it is the first Wald statistic.
        var index = Statistics.Estimates.Length;
        return new HomogeneityTest(Statistics.Statistics[index], Statistics.Tests[0].Df, Draws, index);
    }

    private HomogeneityTest? TestPooling()
    {
        var unitFit = _sample.Estimator.CreateUnitFit(_sample.Dense, _sample.Labels);
        try
        {
            unitFit.Estimate(_sample.Input);
        }
        catch (InvalidInputException)
        {
            // A pooled estimate needs no system as large as the units' slopes do, and stands without this check.
            return null;
        }

        return HomogeneityTest.Run(_sample, unitFit, Bootstrap);
    }

    /// <summary>The pooled slopes, or the summary of the units'; null for one unit's own.</summary>
    private double[]? CommonSlopes() =>
        _sample.Estimator.IsPooled ? _sample.Slopes
        : _sample.Shape.Units > 1 ? Statistics.Estimates[Statistics.FirstMean..Statistics.FirstDeterministic]
        : null;
}
