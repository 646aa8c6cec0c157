using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>What the second step works from. Only one-step GLS looks at the sample again. A bias is taken off the right side of GLS.</summary>
internal readonly record struct FitInput(PanelSample Sample, Plan Plan, FirstSteps Purged, UnitMatrix Omega, Matrix? Bias = null)
{
    /// <summary>Gives the normal equations under a weight, where the purged series stay with their blocks of units.</summary>
    public Func<ILowRankWeights, NormalEquations>? Summed { get; init; }
}

/// <summary>The second step: slopes and their covariance C, which is applied to vectors rather than formed.</summary>
internal abstract class SlopeFit(Dense dense)
{
    private Scratch _slopes, _blocks;

    /// <summary>The slopes in one column: unit by unit, or a single group when pooled.</summary>
    public Matrix Slopes { get; private set; }

    /// <summary>The k x k diagonal blocks of C, side by side.</summary>
    public Matrix Blocks { get; private set; }

    public int K => Blocks.Rows;

    /// <summary>The number of units, or 1 when pooled.</summary>
    public int Groups => Slopes.Rows / K;

    /// <summary>The statistic of each of the <see cref="Estimator.OwnTests"/>.</summary>
    public virtual ReadOnlySpan<double> OwnStatistics => [];

    protected Dense Dense => dense;

    protected NormalEquationsFactory Equations { get; } = new(dense);

    /// <summary>J: one identity matrix for each group, stacked.</summary>
    public static void Stack(in Matrix j)
    {
        j.Clear();
        for (var row = 0; row < j.Rows; row++)
            j[row, row % j.Columns] = 1;
    }

    public double StdError(int slope) => Math.Sqrt(Blocks[slope % K, slope]);

    public double TRatio(int slope) => Slopes[slope] / StdError(slope);

    /// <summary>The long-run variance of the errors in the equation that has a given deterministic term.</summary>
    public virtual double ErrorVariance(in FitInput input, int unit, int term) => input.Omega[unit, unit];

    public abstract void Estimate(in FitInput input);

    /// <summary>How the last estimate's units return to their relation; null if the model does not say.</summary>
    public virtual Dynamics? DescribeDynamics(FitInput input, Labels names) => null;

    /// <summary>v = C v.</summary>
    public abstract void ApplyCovariance(in Matrix v);

    /// <summary>v = inv(C) v.</summary>
    public abstract void ApplyPrecision(in Matrix v);

    protected void Reset(int groups, int k)
    {
        Slopes = _slopes.Shape(groups * k, 1);
        Blocks = _blocks.Shape(k, groups * k);
    }
}
