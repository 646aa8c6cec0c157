using CointCluster.Core.Estimators;
using CointCluster.Core.Replication;

namespace CointCluster.Core.Simulation;

/// <summary>The figures of one estimator, each with its Monte Carlo error.</summary>
internal sealed class EstimatorSummary
{
    private const double Size = 0.05;

    private readonly SimulatedEstimator _estimator;
    private readonly SimulatedEstimator? _baseline;
    private readonly int _k;
    private readonly DrawDistribution[] _columns;
    private readonly Accuracy[] _accuracy;

    /// <summary>The errors of the mean of the units' slopes, for each regressor; none unless that mean is reported.</summary>
    private readonly DrawDistribution[] _meanErrors;
    private readonly Accuracy[] _meanAccuracy;
    private readonly double _criticalT = Tails.NormalCritical(1 - Size);
    private readonly double[] _critical;
    private readonly RunningMean[] _rejects;
    private readonly VerdictSummary[] _verdicts;
    private RunningMean _rejectsT;

    public EstimatorSummary(SimulatedEstimator estimator, SimulatedEstimator? baseline, int regressors, int capacity, bool withMean)
    {
        _estimator = estimator;
        _baseline = baseline;
        _k = regressors;
        _columns = [.. Enumerable.Range(0, estimator.End - estimator.Offset).Select(_ => new DrawDistribution(capacity))];
        _accuracy = new Accuracy[estimator.Slopes + regressors];
        _meanAccuracy = new Accuracy[withMean && estimator.Slopes > regressors ? regressors : 0];
        _meanErrors = Array.ConvertAll(_meanAccuracy, _ => new DrawDistribution(capacity));
        _critical = Array.ConvertAll(estimator.Tests, test => Tails.ChiSquareCritical(Size, test.Df));
        _rejects = new RunningMean[estimator.Tests.Length];
        _verdicts = VerdictSummary.For(estimator);
    }

    public void Add(ReadOnlySpan<double> draw)
    {
        var own = draw[_estimator.Offset.._estimator.End];
        for (var i = 0; i < own.Length; i++)
            _columns[i].Add(own[i]);

        var count = _estimator.Slopes;
        var reference = _baseline is null ? own : draw[_baseline.Offset..];
        double units = count / _k;
        for (var j = 0; j < _k; j++)
        {
            double errors = 0, squares = 0, referenceErrors = 0, referenceSquares = 0;
            for (var slope = j; slope < count; slope += _k)
            {
                double error = own[slope], referenceSquare = reference[slope] * reference[slope];
                _accuracy[slope].Add(error, error * error, referenceSquare);
                errors = errors + error;
                squares = squares + (error * error);
                referenceErrors = referenceErrors + reference[slope];
                referenceSquares = referenceSquares + referenceSquare;
            }

            _accuracy[count + j].Add(errors / units, squares / units, referenceSquares / units);
            if (_meanErrors.Length == 0)
                continue;
            _meanErrors[j].Add(errors / units);
            _meanAccuracy[j].Add(errors / units, Math.Pow(errors / units, 2), Math.Pow(referenceErrors / units, 2));
        }

        foreach (var verdicts in _verdicts)
            verdicts.Add(own);
        if (_verdicts.Length > 0)
            return;

        double rejections = 0;
        foreach (var t in own.Slice(count, count))
            rejections += t > _criticalT ? 1 : 0;
        _rejectsT.Add(rejections / count);
        for (var i = 0; i < _critical.Length; i++)
            _rejects[i].Add(own[(2 * count) + i] > _critical[i] ? 1 : 0);
    }

    public IEnumerable<SimulatedEstimate> Estimates()
    {
        // One unit with several slopes numbers those, and has no average over units.
        var pooled = _estimator.Method.IsPooled();
        var alone = _k > 1 && _estimator.Slopes == _k && !_estimator.Method.IsPooled();
        for (var slope = 0; slope < _estimator.Slopes; slope++)
        {
            var term = alone ? $"beta{slope + 1}" : "beta" + (pooled ? "" : $"{(slope / _k) + 1}") + Suffix(slope % _k);
            yield return Estimate(term, _accuracy[slope], _estimator.Truth[slope], _columns[slope..(slope + 1)]);
        }

        for (var j = 0; j < _k && !pooled && !alone; j++)
        {
            var slopes = Enumerable.Range(0, _estimator.Slopes / _k).Select(unit => (unit * _k) + j).ToArray();
            var truth = slopes.Average(slope => _estimator.Truth[slope]);
            yield return Estimate("all" + Suffix(j), _accuracy[_estimator.Slopes + j], truth, Array.ConvertAll(slopes, slope => _columns[slope]));
            if (_meanErrors.Length > 0)
                yield return Estimate("mean" + Suffix(j), _meanAccuracy[j], truth, [_meanErrors[j]]);
        }

        string Suffix(int regressor) => _k > 1 ? $"_{regressor + 1}" : "";
    }

    public IEnumerable<SimulatedTest> Tests() => _verdicts.Length == 0 ? WaldTests() : _verdicts.Select(verdicts =>
        Test(verdicts.Name, verdicts.Asymptotic, verdicts.Bootstrap, [.. verdicts.StatisticCells.Select(cell => _columns[cell])]));

    private IEnumerable<SimulatedTest> WaldTests()
    {
        var count = _estimator.Slopes;
        for (var i = 0; i < _rejects.Length; i++)
            yield return WaldTest(_estimator.Tests[i].Kind.Name(), _rejects[i], (2 * count) + i, 1);
        yield return WaldTest("t", _rejectsT, count, count);
    }

    /// <summary>The mean of several figures. The mean of their errors bounds its error, whatever their correlation.</summary>
    private static Simulated Average(IEnumerable<Simulated> figures)
    {
        var all = figures.ToList();
        return new Simulated(all.Average(figure => figure.Value), all.Average(figure => figure.McError));
    }

    /// <summary>A function of a quantile. Its error is its spread over the quantile's 95% range of order statistics.</summary>
    private static Simulated AtQuantile(DrawDistribution draws, double probability, Func<double, double> function)
    {
        var halfWidth = 1.96 * Math.Sqrt(probability * (1 - probability) / draws.Count);
        var spread = function(draws.Quantile(probability + halfWidth)) - function(draws.Quantile(probability - halfWidth));
        return new Simulated(function(draws.Quantile(probability)), Math.Abs(spread) / (2 * 1.96));
    }

    private static Simulated Quantile(DrawDistribution[] columns, double probability, double shift = 0) =>
        Average(columns.Select(draws => AtQuantile(draws, probability, value => value + shift)));

    /// <summary>The warp-speed rejection rate: the statistics against the quantile of all samples' single draws.</summary>
    private static Simulated WarpSize(DrawDistribution statistics, DrawDistribution draws)
    {
        var (size, fromQuantile) = AtQuantile(draws, 1 - Size, statistics.ShareAbove);
        return new Simulated(size, Math.Sqrt((size * (1 - size) / statistics.Count) + (fromQuantile * fromQuantile)));
    }

    private SimulatedEstimate Estimate(string term, Accuracy accuracy, double truth, DrawDistribution[] errors) => new()
    {
        Estimator = _estimator.Name,
        Term = term,
        Mean = accuracy.Bias.Result with { Value = truth + accuracy.Bias.Result.Value },
        Bias = accuracy.Bias.Result,
        Mse = accuracy.Mse.Result,
        RelativeMse = _baseline is null ? null : accuracy.Relative.Result,
        Q05 = Quantile(errors, 0.05, truth),
        Median = Quantile(errors, 0.5, truth),
        Q95 = Quantile(errors, 0.95, truth),
    };

    private SimulatedTest WaldTest(string name, RunningMean rejections, int first, int count)
    {
        var statistics = _columns[first..(first + count)];
        var warpSizes = statistics.Select((sampled, i) => WarpSize(sampled, _columns[first + i + _estimator.Statistics]));
        return Test(name, rejections.Result, _estimator.Draws == 1 ? Average(warpSizes) : null, statistics);
    }

    private SimulatedTest Test(string name, Simulated size, Simulated? bootstrapSize, DrawDistribution[] statistics) => new()
    {
        Estimator = _estimator.Name,
        Name = name,
        Size = size,
        BootstrapSize = bootstrapSize,
        Q90 = Quantile(statistics, 0.9),
        Q95 = Quantile(statistics, 0.95),
        Q99 = Quantile(statistics, 0.99),
    };

    private struct Accuracy
    {
        public RunningMean Bias, Mse;
        public RunningRatio Relative;

        public void Add(double error, double square, double referenceSquare)
        {
            Bias.Add(error);
            Mse.Add(square);
            Relative.Add(square, referenceSquare);
        }
    }
}
