namespace CointCluster.Core.LongRun;

/// <summary>A symmetric matrix with a row and a column for each unit: a long-run covariance, or its inverse.</summary>
internal abstract class UnitMatrix : IUnitWeights
{
    private UnitMatrix? _inverse;
    private IUnitWeights? _inverseByPeriod;

    public abstract double this[int row, int column] { get; }

    /// <summary>The inverse, valid until this matrix is set again.</summary>
    /// <exception cref="InvalidInputException">The matrix is not positive definite.</exception>
    public UnitMatrix Inverse(Labels labels) => _inverse ??= Invert(labels);

    /// <summary>The weights of GLS: at each period, the inverse of the submatrix of the units that are present.</summary>
    /// <param name="present">Ones and zeros, with a column for each unit; none if all units are always present.</param>
    public IUnitWeights Weights(in Matrix present, Labels labels) =>
        present.Columns == 0 ? Inverse(labels) : _inverseByPeriod ??= InvertByPeriod(present, labels);

    public abstract void Weigh(in Matrix result, in Matrix series);

    public void LowerMoments(Dense kernels, in Matrix result, in Matrix x, int k)
    {
        kernels.LowerGram(result, x);
        for (var j = 0; j < x.Columns / k; j++)
        {
            for (var i = j; i < x.Columns / k; i++)
            {
                var entry = this[i, j];
                for (var column = j * k; column < (j + 1) * k; column++)
                {
                    for (var row = i * k; row < (i + 1) * k; row++)
                        result[row, column] *= entry;
                }
            }
        }
    }

    /// <summary>Gives the matrix new variances, in one row, and keeps its correlations.</summary>
    public void SetDiagonal(Matrix variances) =>
        Scale([.. Enumerable.Range(0, variances.Columns).Select(unit => Math.Sqrt(variances[0, unit] / this[unit, unit]))]);

    /// <summary>Drops the inverses, which a subclass must do whenever its entries or the units' rows change.</summary>
    protected void Forget() => (_inverse, _inverseByPeriod) = (null, null);

    protected abstract UnitMatrix Invert(Labels labels);

    protected abstract IUnitWeights InvertByPeriod(in Matrix present, Labels labels);

    protected abstract void Scale(double[] factors);
}
