using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>An estimate with a standard error whose t ratio has Student's distribution.</summary>
internal readonly record struct StudentEstimate(double Value, double StdError, double Df)
{
    public double T(double hypothesis) => (Value - hypothesis) / StdError;

    public double PValue(double hypothesis) => Tails.StudentTwoSided(T(hypothesis), Df);

    /// <summary>Half of the interval's width.</summary>
    public double Reach(double level) => Tails.StudentCritical(level, Df) * StdError;
}

/// <summary>The plain mean of the units' slopes, as an estimate of the mean in the population that the units stand for.</summary>
/// <remarks>
/// Its variance is that of its sampling error, which units partly share, plus that of the true slopes over N. The second is what the
/// spread between the estimates exceeds the spread of their errors by. Draws give both sampling parts where there are any.
/// </remarks>
internal sealed class MeanSlopes
{
    private readonly int _units;
    private readonly double[] _means, _samplingVariances, _noiseSpreads;
    private Scratch _stack;

    public MeanSlopes(Plan plan)
    {
        _units = plan.Spec.Shape.Units;
        Count = _units > 1 && !plan.Method.IsPooled() ? plan.Spec.SlopesPerUnit : 0;
        _means = new double[Count];
        _samplingVariances = new double[Count];
        _noiseSpreads = new double[Count];
        Moments = new double[2 * Count];
    }

    /// <summary>One for each regressor; none with one set of slopes.</summary>
    public int Count { get; }

    /// <summary>Each mean's squared ratio to its sampling error, and then each variance between the units' estimates.</summary>
    public double[] Moments { get; }

    public void Collect(SlopeFit fit)
    {
        if (Count == 0)
            return;
        var covariances = _stack.Shape(fit.Slopes.Rows, Count);
        SlopeFit.Stack(covariances);
        fit.ApplyCovariance(covariances);

        for (var j = 0; j < Count; j++)
        {
            double sum = 0, allCovariances = 0, ownVariances = 0, squares = 0;
            for (var slope = j; slope < fit.Slopes.Rows; slope += Count)
            {
                sum += fit.Slopes[slope];
                allCovariances += covariances[slope, j];
                ownVariances += fit.Blocks[j, slope];
            }

            var mean = _means[j] = sum / _units;
            for (var slope = j; slope < fit.Slopes.Rows; slope += Count)
                squares += (fit.Slopes[slope] - mean) * (fit.Slopes[slope] - mean);
            _samplingVariances[j] = allCovariances / _units / _units;
            _noiseSpreads[j] = (ownVariances - (allCovariances / _units)) / (_units - 1);
            Moments[j] = mean * mean / _samplingVariances[j];
            Moments[Count + j] = squares / (_units - 1);
        }
    }

    public StudentEstimate Asymptotic(int j) => Combine(j, _samplingVariances[j], _noiseSpreads[j]);

    /// <summary>The draws' mean squared t ratio says how far the asymptotic variance falls short, bias included.</summary>
    /// <param name="j">The regressor.</param>
    /// <param name="draws">A tally whose last statistics are the <see cref="Moments"/>.</param>
    public StudentEstimate Bootstrap(int j, BootstrapTally draws)
    {
        var first = draws.Width - Moments.Length;
        return Combine(j, _samplingVariances[j] * draws.Mean(first + j), draws.Mean(first + Count + j));
    }

    /// <summary>The degrees of freedom are Satterthwaite's, for a variance of which only the spread is estimated from the units.</summary>
    private StudentEstimate Combine(int j, double samplingVariance, double noiseSpread)
    {
        var spread = Moments[Count + j];
        var variance = samplingVariance + (Math.Max(spread - noiseSpread, 0) / _units);
        var fromSpread = Math.Min(spread / _units / variance, 1);
        return new StudentEstimate(_means[j], Math.Sqrt(variance), (_units - 1) / (fromSpread * fromSpread));
    }
}
