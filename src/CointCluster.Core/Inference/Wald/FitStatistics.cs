using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>Everything that is tested in one fit, in one fixed order, for the sample and its bootstrap draws alike.</summary>
/// <remarks>Coefficients come first (slopes, their mean, deterministic terms), then Wald statistics.</remarks>
internal sealed class FitStatistics
{
    private readonly WaldTests _wald;
    private readonly Restriction[] _restrictions;
    private readonly int _terms;
    private readonly UnitSummary _summary;

    public FitStatistics(Dense dense, Plan plan, Restriction[] restrictions)
    {
        var shape = plan.Spec.Shape;
        var k = plan.Spec.SlopesPerUnit;
        var several = !plan.Method.IsPooled() && shape.Units > 1;
        _wald = new WaldTests(dense);
        _restrictions = restrictions;
        _terms = plan.Spec.TermsPerUnit;
        _summary = plan.Method.Estimator().Summary;
        FirstMean = several ? shape.Units * k : k;
        FirstDeterministic = FirstMean + (several ? k : 0);
        Estimates = new double[FirstDeterministic + (shape.Units * _terms)];
        StdErrors = new double[Estimates.Length];
        List<(EstimateTest, int)> tests = several ? [(EstimateTest.Homogeneity, FirstMean - k)] : [];
        tests.AddRange(plan.Method.Estimator().OwnTests(shape));
        tests.Add((EstimateTest.Joint, FirstMean));
        if (restrictions.Length > 0)
            tests.Add((EstimateTest.Restriction, restrictions.Length));
        Tests = [.. tests];
        Statistics = new double[Estimates.Length + Tests.Length];
    }

    public int FirstMean { get; }

    public int FirstDeterministic { get; }

    public double[] Estimates { get; }

    /// <summary>The coefficients' standard errors; zero for a deterministic term that is not identified.</summary>
    public double[] StdErrors { get; }

    /// <summary>The covariance of the slopes' summary over units, or of the one set of slopes, valid until the fit's next use.</summary>
    public Matrix CommonCovariance { get; private set; }

    public (EstimateTest Kind, int Df)[] Tests { get; }

    /// <summary>The absolute t ratios, then the Wald statistics.</summary>
    public double[] Statistics { get; }

    /// <param name="hypothesis">The slopes under test, one for each regressor; null for a draw, in which all is zero.</param>
    public void Collect(in FitInput input, SlopeFit fit, double[]? hypothesis)
    {
        ReadOnlySpan<double> centre = hypothesis is null ? [0] : hypothesis;
        _wald.Compute(fit, centre);
        var gls = (_wald.Mean, _wald.MeanCovariance);
        (var mean, CommonCovariance) = fit.Groups > 1 ? _summary.Of(fit, centre, gls) : (_wald.Mean, fit.Blocks);
        for (var slope = 0; slope < FirstMean; slope++)
            Set(slope, fit.Slopes[slope], fit.StdError(slope), centre[slope % centre.Length]);
        for (var j = 0; j < FirstDeterministic - FirstMean; j++)
            Set(FirstMean + j, mean[j] + centre[j % centre.Length], Math.Sqrt(CommonCovariance[j, j]), centre[j % centre.Length]);
        for (var index = FirstDeterministic; index < Estimates.Length; index++)
        {
            var (unit, term) = Math.DivRem(index - FirstDeterministic, _terms);
            var error = DeterministicFit.IsIdentified(input.Purged, unit, term) ? DeterministicFit.StdError(input, fit, unit, term) : 0;
            Set(index, DeterministicFit.Estimate(input.Purged, fit.Slopes.Span(0), unit, term), error, 0);
        }

        var next = Estimates.Length;
        if (fit.Groups > 1)
            Statistics[next++] = _wald.Homogeneity;
        foreach (var statistic in fit.OwnStatistics)
            Statistics[next++] = statistic;
        Statistics[next++] = _wald.Joint;
        if (_restrictions.Length > 0)
            Statistics[next] = _wald.Restriction(fit, _restrictions, fromZero: hypothesis is null);
    }

    private void Set(int index, double estimate, double error, double centre)
    {
        Estimates[index] = estimate;
        StdErrors[index] = error;
        Statistics[index] = error == 0 ? 0 : Math.Abs(estimate - centre) / error;
    }
}
