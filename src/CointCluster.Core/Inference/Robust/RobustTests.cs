using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>One slope's robust test. An open end of its interval is infinite, as both are if no interval was asked for.</summary>
internal sealed record RobustTest(double Statistic, double? PValue, double Low = double.NegativeInfinity, double High = double.PositiveInfinity);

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
        var (low, high) = _ratios[slope].Interval(critical);
        return test with { Low = low, High = high };
    }

    /// <summary>The null's own world has the last word, where an interpolated end falls on the wrong side of it.</summary>
    private static RobustTest Reconcile(RobustTest test, double hypothesis, double centre, double level)
    {
        var rejected = test.PValue <= 1 - level + 1e-12;
        if (!rejected)
            return test with { Low = Math.Min(test.Low, hypothesis), High = Math.Max(test.High, hypothesis) };
        return hypothesis < centre
            ? test with { Low = Math.Max(test.Low, Math.BitIncrement(hypothesis)) }
            : test with { High = Math.Min(test.High, Math.BitDecrement(hypothesis)) };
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
        PooledNull NullAt(int j, double slope) => new(j, [.. estimates.Select((estimate, other) => other == j ? slope : estimate)]);
        double Score(int j, double slope) => score.Statistic(input, NullAt(j, slope).Slopes, j);

        double[] statistics = [.. hypothesis.Select((slope, j) => Math.Abs(Score(j, slope)))];
        var draws = Draw([.. hypothesis.Select((slope, j) => NullAt(j, slope))], statistics);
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
            Settle([low, high], slope => NullAt(regressor, slope), level);
            Pooled[j] = Reconcile(Pooled[j] with { Low = low.End, High = high.End }, hypothesis[j], centre, level);
        }
    }

    /// <summary>The search makes do with few draws. All of them are then made once, at the ends that it found.</summary>
    private void Settle(PooledInterval[] ends, Func<double, PooledNull> nullAt, double level)
    {
        double[] Criticals(PooledInterval[] open, int most)
        {
            var draws = Draw(Array.ConvertAll(open, end => nullAt(end.End)), new double[open.Length], most);
            return [.. open.Select((_, i) => draws.CriticalValue(i, level) ?? double.PositiveInfinity)];
        }

        var few = (int)Math.Max(Resampler.FewDraws, Math.Min(DrawsInTail / (1 - level), _resampler.Draws));
        for (var round = 0; round < PooledInterval.MostRounds && Array.FindAll(ends, end => end.IsUnsettled) is { Length: > 0 } open; round++)
        {
            foreach (var (end, critical) in open.Zip(Criticals(open, few)))
                end.Update(critical);
        }

        if (few < _resampler.Draws && Array.FindAll(ends, end => double.IsFinite(end.End)) is { Length: > 0 } finite)
        {
            foreach (var (end, critical) in finite.Zip(Criticals(finite, _resampler.Draws)))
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
