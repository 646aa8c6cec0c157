namespace CointCluster.Core.LongRun;

/// <summary>A symmetric matrix with a row and a column for each unit: a long-run covariance, or its inverse.</summary>
internal abstract class UnitMatrix
{
    public abstract double this[int row, int column] { get; }

    /// <summary>The inverse, valid until this matrix is set again.</summary>
    /// <exception cref="InvalidInputException">The matrix is not positive definite.</exception>
    public abstract UnitMatrix Inverse(Labels labels);

    /// <summary>result = series times this matrix, for series with one column for each unit.</summary>
    public abstract void Weigh(in Matrix result, in Matrix series);

    /// <summary>Gives it these variances, in one row, and keeps its correlations.</summary>
    public void SetDiagonal(Matrix variances) =>
        Scale([.. Enumerable.Range(0, variances.Columns).Select(unit => Math.Sqrt(variances[0, unit] / this[unit, unit]))]);

    protected abstract void Scale(double[] factors);
}
