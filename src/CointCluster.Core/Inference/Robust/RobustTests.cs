using CointCluster.Core.Estimators;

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
    private readonly Resampler _resampler;
    private readonly double? _level;
    private SlopeRatio[] _ratios = [];
    private BootstrapTally? _unitDraws;

    private RobustTests(FittedSample sample, ErrorCorrectionPlan model, double? level, Resampler resampler)
    {
        _sample = sample;
        _model = model;
        _level = level;
        _resampler = resampler;
    }

    /// <summary>One for each regressor; none for one unit's own slopes.</summary>
    public RobustTest[] Pooled { get; private set; } = [];

    /// <param name="sample">The fitted sample.</param>
    /// <param name="model">Its error-correction form.</param>
    /// <param name="pooledSlopes">The estimates over all units, if there are any.</param>
    /// <param name="request">The slopes under test, and the level.</param>
    /// <param name="resampler">The draws.</param>
    public static RobustTests Run(FittedSample sample, ErrorCorrectionPlan model, double[]? pooledSlopes, InferenceRequest request, Resampler resampler)
    {
        var tests = new RobustTests(sample, model, request.Level, resampler);
        var step = new ErrorCorrectionStep(sample.Dense, sample.Labels);
        var input = step.Prepare(sample.Data, model);
        if (!sample.Estimator.IsPooled)
            tests.TestUnits(step.Solve(input, sample.Estimator.IsGls));
        if (pooledSlopes is not null)
            tests.TestPooled(input, pooledSlopes, request.Hypothesis);
        return tests;
    }

    /// <summary>The test that one unit's slope has a given value.</summary>
    public RobustTest OfUnit(int slope, double hypothesis)
    {
        var statistic = _ratios[slope].Statistic(hypothesis);
        var test = new RobustTest(statistic, _unitDraws?.PValue(slope, statistic));
        if (_level is not { } level || _unitDraws?.CriticalValue(slope, level) is not { } critical)
            return test;
        return test with { Interval = _ratios[slope].Interval(critical) };
    }

    /// <summary>The null's own world has the last word, where an interpolated end falls on the wrong side of it.</summary>
    private static (double Low, double High) Reconcile(double low, double high, double centre, double hypothesis, bool rejected)
    {
        if (!rejected)
            return (Math.Min(low, hypothesis), Math.Max(high, hypothesis));
        if (hypothesis < centre)
            return (double.IsFinite(low) ? Math.Max(low, Math.BitIncrement(hypothesis)) : low, high);
        return (low, double.IsFinite(high) ? Math.Min(high, Math.BitDecrement(hypothesis)) : high);
    }

    private void TestUnits(SlopeFit fit)
    {
        _ratios = [.. Enumerable.Range(0, _sample.Shape.Slopes).Select(slope => SlopeRatio.Of(fit, slope))];
        var job = new UnitScoreJob(_sample.Labels, _model, _sample.Estimator.IsGls, _sample.Slopes, _resampler.Settings);
        _unitDraws = _resampler.Run(job, new double[_ratios.Length]);
    }

    private void TestPooled(FitInput input, double[] estimates, double[] hypothesis)
    {
        var score = new PooledScore(_sample.Dense, _sample.Labels, _sample.Estimator);
        var worlds = new NullWorlds(_sample.Data, estimates);
        double Score(int j, double slope) => score.Statistic(input, [.. estimates.Select((estimate, other) => other == j ? slope : estimate)], j);

        double[] statistics = [.. hypothesis.Select((slope, j) => Math.Abs(Score(j, slope)))];
        var draws = Draw([.. hypothesis.Select((slope, j) => worlds.At(j, slope))], statistics);
        Pooled = [.. statistics.Select((statistic, j) => new RobustTest(statistic, draws.PValue(j)))];
        if (_level is not { } level || !draws.Supports(level))
            return;

        for (var j = 0; j < estimates.Length; j++)
        {
            var regressor = j;
            double ScoreAt(double slope) => Score(regressor, slope);
            var step = TypicalStdError(j);
            var centre = PooledInterval.Centre(ScoreAt, estimates[j], step);
            PooledInterval low = new(ScoreAt, centre, -step, level), high = new(ScoreAt, centre, step, level);
            Settle([low, high], worlds, j, level);
            var rejected = Pooled[j].PValue <= 1 - level + 1e-12;
            Pooled[j] = Pooled[j] with { Interval = Reconcile(low.End, high.End, centre, hypothesis[j], rejected) };
        }
    }

    /// <summary>The search makes do with few draws. All of them are then made once, at the ends that it found.</summary>
    private void Settle(PooledInterval[] ends, NullWorlds worlds, int j, double level)
    {
        double[] Criticals(IEnumerable<double> slopes, int most)
        {
            PooledNull[] nulls = [.. slopes.Select(slope => worlds.At(j, slope))];
            var draws = Draw(nulls, new double[nulls.Length], most);
            return [.. nulls.Select((_, i) => draws.CriticalValue(i, level) ?? double.PositiveInfinity)];
        }

        var few = (int)Math.Max(Resampler.FewDraws, Math.Min(DrawsInTail / (1 - level), _resampler.Draws));
        foreach (var (end, critical) in ends.Zip(Criticals(ends.Select(end => end.Beyond), few)))
            end.SetFurthest(worlds.TypicalReach(j), critical);

        for (var round = 0; round < PooledInterval.MostRounds && Array.FindAll(ends, end => end.IsUnsettled) is { Length: > 0 } open; round++)
        {
            foreach (var (end, critical) in open.Zip(Criticals(open.Select(end => end.End), few)))
                end.Update(critical);
        }

        if (few < _resampler.Draws && Array.FindAll(ends, end => double.IsFinite(end.End)) is { Length: > 0 } finite)
        {
            foreach (var (end, critical) in finite.Zip(Criticals(finite.Select(end => end.End), _resampler.Draws)))
                end.Refine(critical);
        }
    }

    private BootstrapTally Draw(PooledNull[] nulls, double[] observed, int most = int.MaxValue) =>
        _resampler.Run(new PooledScoreJob(_sample.Labels, _model, _sample.Plan.Method, nulls, _resampler.Settings), observed, most: most);

    /// <summary>That of the pooled slope if units were independent, which sets the scale of the search.</summary>
    private double TypicalStdError(int j)
    {
        var fit = _sample.Fit;
        var precision = Enumerable.Range(0, fit.Groups).Sum(group => 1 / fit.Blocks[j, (group * fit.K) + j]);
        return 1 / Math.Sqrt(precision);
    }
}
