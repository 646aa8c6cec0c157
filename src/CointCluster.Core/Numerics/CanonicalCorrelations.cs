namespace CointCluster.Core.Numerics;

/// <summary>The canonical correlations of two sets of columns, largest first.</summary>
internal sealed class CanonicalCorrelations
{
    private readonly LeastSquares _right;
    private readonly SymmetricEigen _eigen = new(Dense.Serial);

    public CanonicalCorrelations(LeastSquares left, LeastSquares right)
    {
        var cosines = left.Basis.Cross(right.Basis);
        _right = right;
        _eigen.Decompose(cosines.Cross(cosines));
        Squared = [.. Enumerable.Range(0, Math.Min(cosines.Rows, cosines.Columns)).Select(rank => Math.Clamp(_eigen[rank], 0, 1))];
    }

    public double[] Squared { get; }

    /// <summary>The leading combinations of the right-hand columns.</summary>
    public Matrix Directions(int count) => count == 0 ? new Matrix(_right.Root.Rows, 0) : _right.FromCoordinates(_eigen.Leading(count));
}
