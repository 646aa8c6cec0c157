using CointCluster.Core.FirstStep;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>The error-correction model by ML. Its rank is the number of left-hand variables, on which the vectors are normalized.</summary>
internal sealed class Johansen : UnitRegression
{
    private const int MostSwitches = 20_000;

    public override SampleNeeds Sample { get; } = new() { SeveralResponses = true, RestrictedTrend = true };

    /// <summary>Resampled dates stand for the first release, in which it had no draws.</summary>
    public override bool CanBootstrap(PanelShape shape, Resampling resample) => shape.Responses == 1 && resample == Resampling.Wild;

    /// <summary>The lags of the differences that the options fix: one fewer than the order of the VAR.</summary>
    public override int? GivenLags(ModelOptions options)
    {
        var lags = (options.VarOrder - 1) ?? options.Lags;
        ModelOptions.Require(
            options.Lags is null or ModelOptions.Auto || options.Lags == lags,
            $"`--lags {options.Lags}` means `--var-order {options.Lags + 1}`. Give only one of them.");
        return lags;
    }

    public override LagSearch? Search(Specification shortest, bool leads, bool lags) =>
        lags ? new LagSearch(shortest with { Longest = new Shifts(0, VarOrder.Longest(shortest) - 1) }, default) : null;

    public override ILagSelector CreateLagSelector(Dense dense) => new VarLagSelector();

    protected override long Columns(Specification spec) =>
        spec.DeterministicTerms + Math.Max((spec.Longest.Lags + 2L) * (spec.Shape.Regressors + spec.Shape.Responses), spec.SlopesPerUnit);

    public override UnitFit Fit(UnitData data)
    {
        var model = new ReducedRank(data, data.Shifts.Lags);
        var fit = GivenAdjustment(data, model, Normalized(model, data.Spec.Shape.Responses));
        fit.Order = data.Shifts.Lags + 1;
        fit.ReportedTerms = (data.Spec.TrendTerms - model.RestrictedTerms, model.RestrictedTerms);
        return fit;
    }

    public override PanelDetails Describe(Panel panel, Plan plan, EstimationOptions options, Restriction[] restrictions) =>
        PanelDetails.Of(panel, plan, options, restrictions, (data, own) => DescribeUnit(data, own, panel.Labels, options));

    private static UnitDetails DescribeUnit(UnitData data, Restriction[] restrictions, Labels labels, EstimationOptions options)
    {
        var model = new ReducedRank(data, data.Shifts.Lags);
        var vectors = Normalized(model, data.Spec.Shape.Responses);
        var details = new UnitDetails { Model = Representations.Describe(data, model, vectors, labels, options) };
        if (restrictions.Length == 0)
            return details;

        // The likelihood is maximized over the vectors and over the rest in turn; each step can only raise it.
        double Misfit() => model.Adjust(vectors).Innovations.Moments().LogDeterminant();
        double free = Misfit(), last = double.PositiveInfinity;
        for (var step = 0; step < MostSwitches; step++)
        {
            var fit = GivenAdjustment(data, model, vectors);
            var restricted = fit.Restrict(restrictions);
            var term = fit.Others(restricted.Slopes).RowRange(data.Spec.TrendTerms - model.RestrictedTerms, model.RestrictedTerms);
            vectors = Join(Identity(vectors.Columns), -1 * restricted.Slopes.T, -1 * term.T).T;
            var now = Misfit();
            if (now > last - 1e-15)
            {
                var ratio = Math.Max(data.Rows * (now - free), 0);
                return details with { Restricted = restricted, Test = (EstimateTest.LikelihoodRatio, ratio, restrictions.Length) };
            }

            last = now;
        }

        throw new InvalidInputException(
            "the likelihood has no maximum under `--restrict` with these left-hand variables. Put others on the left, or test fewer restrictions.");
    }

    private static Matrix Normalized(ReducedRank model, int rank)
    {
        var vectors = model.Vectors(rank);
        var normalized = vectors.RowRange(0, rank).T.SolveGeneral(vectors.T).T;
        ModelOptions.Require(double.IsFinite(normalized.Squares), "the cointegrating vectors leave out a left-hand variable. Put another on the left.");
        normalized.RowRange(0, rank).SetIdentity();
        return normalized;
    }

    /// <summary>Given the loadings a and the covariance S, ML for the vectors is the regression of y(t-1) - inv(a'inv(S)a) a'inv(S) dz(t) on x(t-1).</summary>
    private static UnitFit GivenAdjustment(UnitData data, ReducedRank model, Matrix vectors)
    {
        var (loadings, innovations) = model.Adjust(vectors);
        var weighted = innovations.Moments().Solve(loadings);
        var variance = loadings.Cross(weighted).Inverse();
        return new UnitFit(Join(data.Deterministic(), model.Lagged), data.X(1), data.Y(1) - (model.Changes * (weighted * variance))) { Variance = variance };
    }

    private sealed class VarLagSelector : ILagSelector
    {
        public double[] Score(LagSearch search, in Matrix series, int unit)
        {
            var run = search.Spec.Shape.LongestRun(unit);
            var own = search.Spec.Balanced(run.Length, search.Spec.Longest);
            var longest = VarOrder.Longest(own);
            var beyond = Enumerable.Repeat(double.PositiveInfinity, search.Spec.Longest.Lags + 1 - longest);
            return [.. VarOrder.Bic(new UnitData(own, default, run.Of(series), []), longest), .. beyond];
        }
    }
}
