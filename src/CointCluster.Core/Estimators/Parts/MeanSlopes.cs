using CointCluster.Core.Replication;

namespace CointCluster.Core.Estimators;

/// <summary>An estimate with a standard error whose t ratio has Student's distribution.</summary>
internal readonly record struct StudentEstimate(double Value, double StdError, double Df)
{
    public double T(double hypothesis) => (Value - hypothesis) / StdError;

    public double PValue(double hypothesis) => Tails.StudentTwoSided(T(hypothesis), Df);

    public double HalfWidth(double level) => Tails.StudentCritical(level, Df) * StdError;
}

/// <summary>The plain mean of the units' slopes, as an estimate of the mean in the population that the units stand for.</summary>
/// <remarks>
/// Its variance is that of its sampling error, which units partly share, plus that of the true slopes over N. The second is what the
/// spread between the estimates exceeds the spread of their errors by. Draws give both sampling parts where there are any.
/// </remarks>
internal class MeanSlopes
{
    private readonly int _units;
    private readonly double[] _means;

    /// <summary>Lower triangles: the covariance of the means' errors, that between the units' estimates, and the part of that which is their errors'.</summary>
    private readonly Matrix _sampling, _spread, _noise;
    private Scratch _stack;

    public MeanSlopes(int units, int slopesPerUnit)
    {
        _units = units;
        Count = units > 1 ? slopesPerUnit : 0;
        _means = new double[Count];
        _sampling = new Matrix(Count, Count);
        _spread = new Matrix(Count, Count);
        _noise = new Matrix(Count, Count);
        Moments = new double[2 * Count];
    }

    /// <summary>How many means there are: one for each regressor, or none with one set of slopes.</summary>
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
            double sum = 0;
            for (var slope = j; slope < fit.Slopes.Rows; slope += Count)
                sum += fit.Slopes[slope];
            _means[j] = sum / _units;
            for (var i = 0; i <= j; i++)
                CollectPair(fit, covariances, j, i);
            Moments[j] = _means[j] * _means[j] / _sampling[j, j];
            Moments[Count + j] = _spread[j, j];
        }
    }

    /// <summary>The means' asymptotic covariance, which has their standard errors. The true slopes' part is kept from being negative.</summary>
    public virtual Matrix Covariance()
    {
        if (Count == 0)
            return _sampling;
        var errors = Algebra.Build(Count, 1, (j, _) => Asymptotic(j).StdError);
        Matrix Standardized(Matrix lower) => Algebra.Build(Count, Count, (i, j) => lower[Math.Max(i, j), Math.Min(i, j)] / errors[i] / errors[j]);
        var eigen = new SymmetricEigen(Dense.Serial);
        eigen.Decompose(Standardized((_spread - _noise) / _units));
        var vectors = eigen.Leading(Count);
        var sum = Standardized(_sampling) + (Algebra.Build(Count, Count, (i, j) => vectors[i, j] * Math.Max(eigen[j], 0)) * vectors.T);
        return Algebra.Build(Count, Count, (i, j) => errors[i] * errors[j] * sum[Math.Max(i, j), Math.Min(i, j)] / Math.Sqrt(sum[i, i] * sum[j, j]));
    }

    public virtual StudentEstimate Asymptotic(int j) => Combine(j, _sampling[j, j], _noise[j, j]);

    /// <summary>The draws' mean squared t ratio says how far the asymptotic variance falls short, bias included.</summary>
    /// <param name="draws">A tally whose last statistics are the <see cref="Moments"/>.</param>
    public StudentEstimate Bootstrap(int j, BootstrapTally draws)
    {
        var first = draws.Width - Moments.Length;
        return Combine(j, _sampling[j, j] * draws.Mean(first + j), draws.Mean(first + Count + j));
    }

    protected Matrix SpreadOverUnits() => Algebra.Build(Count, Count, (i, j) => _spread[Math.Max(i, j), Math.Min(i, j)] / _units);

    private void CollectPair(SlopeFit fit, in Matrix covariances, int j, int i)
    {
        double allCovariances = 0, ownCovariances = 0, products = 0;
        for (var first = 0; first < fit.Slopes.Rows; first += Count)
        {
            allCovariances += covariances[first + j, i];
            ownCovariances += fit.Blocks[i, first + j];
            products += (fit.Slopes[first + j] - _means[j]) * (fit.Slopes[first + i] - _means[i]);
        }

        _sampling[j, i] = allCovariances / _units / _units;
        _noise[j, i] = (ownCovariances - (allCovariances / _units)) / (_units - 1);
        _spread[j, i] = products / (_units - 1);
    }

    /// <summary>The degrees of freedom are Satterthwaite's, for a variance of which only the spread is estimated from the units.</summary>
    protected StudentEstimate Combine(int j, double samplingVariance, double noiseSpread)
    {
        var spread = Moments[Count + j];
        var variance = samplingVariance + (Math.Max(spread - noiseSpread, 0) / _units);
        var fromSpread = Math.Min(spread / _units / variance, 1);
        return new StudentEstimate(_means[j], Math.Sqrt(variance), (_units - 1) / (fromSpread * fromSpread));
    }
}

/// <summary>The mean of the units' slopes, whose asymptotic variance comes from the spread between them alone.</summary>
internal sealed class MeanSlopesBySpread(int units, int slopesPerUnit) : MeanSlopes(units, slopesPerUnit)
{
    public override Matrix Covariance() => SpreadOverUnits();

    public override StudentEstimate Asymptotic(int j) => Combine(j, 0, 0);
}
