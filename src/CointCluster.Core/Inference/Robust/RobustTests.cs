using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>One slope's robust test. An open end is infinite. There is no interval unless one was asked for, and the draws suffice.</summary>
internal sealed record RobustTest(double Statistic, double? PValue, (double Low, double High)? Interval = null);

/// <summary>Tests of the slopes in error-correction form, which keep their size however slowly the errors revert.</summary>
internal sealed class RobustTests
{
    /// <summary>How many draws must lie beyond a critical value, for a first look at it.</summary>
    private const double DrawsInTail = 9;

    private readonly FittedSample _sample;
    private readonly ErrorCorrectionPlan _model;
    private readonly Bootstrap _bootstrap;
    private readonly double? _level;
    private SlopeRatio[] _ratios = [];
    private BootstrapTally? _unitDraws;

    /// <param name="pooledSlopes">The estimates over all units, if there are any.</param>
    public RobustTests(FittedSample sample, ErrorCorrectionPlan model, double[]? pooledSlopes, InferenceRequest request, Bootstrap bootstrap)
    {
        _sample = sample;
        _model = model;
        _level = request.Level;
        _bootstrap = bootstrap;
        var input = new ErrorCorrectionStep(sample.Dense, sample.Labels).Prepare(sample.Data, model);
        if (!sample.Estimator.IsPooled)
            TestUnits(input);
        if (pooledSlopes is not null)
            TestPooled(input, pooledSlopes, request.Hypothesis);
    }

    /// <summary>The test of each regressor's pooled slope; none for one unit's own slopes.</summary>
    public RobustTest[] Pooled { get; private set; } = [];

    /// <summary>The test that one unit's slope has a given value.</summary>
    public RobustTest OfUnit(int slope, double hypothesis)
    {
        var statistic = _ratios[slope].Statistic(hypothesis);
        var test = new RobustTest(statistic, _unitDraws?.PValueAt(slope, statistic));
        if (_level is not { } level || _unitDraws?.CriticalValue(slope, level) is not { } critical)
            return test;
        return test with { Interval = _ratios[slope].Interval(critical) };
    }

    /// <summary>The null's own bootstrap has the last word, where an interpolated end falls on the wrong side of it.</summary>
    private static (double Low, double High) Reconcile(double low, double high, double centre, double hypothesis, bool rejected)
    {
        if (!rejected)
            return (Math.Min(low, hypothesis), Math.Max(high, hypothesis));
        if (hypothesis < centre)
            return (double.IsFinite(low) ? Math.Max(low, Math.BitIncrement(hypothesis)) : low, high);
        return (low, double.IsFinite(high) ? Math.Min(high, Math.BitDecrement(hypothesis)) : high);
    }

    private void TestUnits(FitInput input)
    {
        var fit = _sample.Estimator.CreateFit(_sample.Dense, _sample.Labels);
        fit.Estimate(input);
        _ratios = [.. Enumerable.Range(0, _sample.Shape.Slopes).Select(slope => SlopeRatio.Of(fit, slope))];
        var unrestricted = new KnownSlopes(_model.Plan.Spec, _sample.Slopes, SieveRules.Unbiased(_model.Plan.Spec));
        _unitDraws = _bootstrap.Run(unrestricted, new UnitScores(_sample.Labels, _model, _sample.Plan.Method), new double[_ratios.Length]);
    }

    private void TestPooled(FitInput input, double[] estimates, double[] hypothesis)
    {
        var score = new PooledScore(_sample.Dense, _sample.Labels, _sample.Estimator);
        var nulls = new PooledNulls(_sample.Data, _model.Plan.Spec, estimates);
        double Score(int j, double slope) => score.Fit(input, [.. estimates.Select((estimate, other) => other == j ? slope : estimate)]).TRatio(j);
        double[] statistics = [.. hypothesis.Select((slope, j) => Math.Abs(Score(j, slope)))];
        var draws = Draw([.. hypothesis.Select((slope, j) => nulls.At(j, slope))], statistics);
        Pooled = [.. statistics.Select((statistic, j) => new RobustTest(statistic, draws.PValue(Place(j, j))))];
        if (_level is not { } level || !draws.Supports(level))
            return;

        for (var j = 0; j < estimates.Length; j++)
        {
            var regressor = j;
            double ScoreAt(double slope) => Score(regressor, slope);
            var step = TypicalStdError(j);
            var centre = PooledInterval.Centre(ScoreAt, estimates[j], step);
            PooledInterval low = new(ScoreAt, centre, -step, level), high = new(ScoreAt, centre, step, level);
            Settle([low, high], nulls, j, level);
            var rejected = Pooled[j].PValue <= 1 - level + 1e-12;
            Pooled[j] = Pooled[j] with { Interval = Reconcile(low.End, high.End, centre, hypothesis[j], rejected) };
        }
    }

    /// <summary>The search makes do with few draws. All of them are then made once, at the ends that it found.</summary>
    private void Settle(PooledInterval[] ends, PooledNulls nulls, int j, double level)
    {
        double[] Criticals(IEnumerable<double> slopes, int most)
        {
            Generator[] generators = [.. slopes.Select(slope => nulls.At(j, slope))];
            var draws = Draw(generators, new double[_sample.Shape.Regressors], most);
            return [.. generators.Select((_, i) => draws.CriticalValue(Place(i, j), level) ?? double.PositiveInfinity)];
        }

        var few = (int)Math.Max(Bootstrap.FewDraws, Math.Min(DrawsInTail / (1 - level), _bootstrap.Draws));
        foreach (var (end, critical) in ends.Zip(Criticals(ends.Select(end => end.Beyond), few)))
            end.SetFurthest(nulls.TypicalReach(j), critical);

        for (var round = 0; round < PooledInterval.MostRounds && Array.FindAll(ends, end => end.IsUnsettled) is { Length: > 0 } open; round++)
        {
            foreach (var (end, critical) in open.Zip(Criticals(open.Select(end => end.End), few)))
                end.Update(critical);
        }

        if (few < _bootstrap.Draws && Array.FindAll(ends, end => double.IsFinite(end.End)) is { Length: > 0 } finite)
        {
            foreach (var (end, critical) in finite.Zip(Criticals(finite.Select(end => end.End), _bootstrap.Draws)))
                end.Refine(critical);
        }
    }

    /// <summary>Draws every regressor's score under each null, and compares it with that regressor's observed score.</summary>
    private BootstrapTally Draw(Generator[] nulls, double[] observed, int most = int.MaxValue) =>
        _bootstrap.Run(nulls, new PooledScores(_sample.Labels, _model, _sample.Plan.Method), [.. nulls.SelectMany(_ => observed)], most);

    private int Place(int generator, int regressor) => (generator * _sample.Shape.Regressors) + regressor;

    /// <summary>The standard error of the pooled slope if units were independent, which sets the scale of the search.</summary>
    private double TypicalStdError(int j)
    {
        var fit = _sample.Fit;
        var precision = Enumerable.Range(0, fit.Groups).Sum(group => 1 / fit.Blocks[j, (group * fit.K) + j]);
        return 1 / Math.Sqrt(precision);
    }
}
