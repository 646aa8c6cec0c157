namespace CointCluster.Core.Numerics;

/// <summary>Regression on a few columns, by Gram-Schmidt done twice, which large levels and unlike scales do not upset.</summary>
/// <remarks>Columns are taken in order. One that adds nothing to those before it is dropped, and gets a zero coefficient.</remarks>
internal sealed class LeastSquares
{
    /// <summary>The share of y's variation below which a residual is rounding noise.</summary>
    public const double ExactFitShare = 1e-18;

    /// <summary>The shares of a column's squares, about its mean and about zero, that rounding could explain.</summary>
    private const double OfVariation = 1e-13, OfLevel = 1e-28;

    /// <param name="before">What the columns were before other columns were taken out of them, by which their remainder is judged.</param>
    public LeastSquares(Matrix columns, Matrix? before = null)
    {
        var dense = Dense.Serial;
        (Basis, Root) = (columns.Copy(), new Matrix(columns.Columns, columns.Columns));
        var shares = new Matrix(columns.Columns, 1);
        for (var j = 0; j < columns.Columns; j++)
        {
            var column = Basis.Column(j);
            for (var pass = 0; pass < 2 && j > 0; pass++)
            {
                dense.Cross(shares.RowRange(0, j), Basis.ColumnRange(0, j), column);
                dense.AddProduct(column, Basis.ColumnRange(0, j), shares.RowRange(0, j), -1);
                for (var i = 0; i < j; i++)
                    Root[j, i] += shares[i];
            }

            var squares = dense.Dot(column, column);
            Root[j, j] = IsNoise(squares, (before ?? columns).Column(j), OfVariation) ? 0 : Math.Sqrt(squares);
            var scale = Root[j, j] == 0 ? 0 : 1 / Root[j, j];
            foreach (ref var value in column.Span(0))
                value *= scale;
        }
    }

    /// <summary>Orthonormal columns with the same nested spans.</summary>
    public Matrix Basis { get; }

    /// <summary>The Cholesky factor of the columns' moments.</summary>
    public Matrix Root { get; }

    /// <summary>The first column that was dropped, or -1.</summary>
    public int FirstDropped => Cholesky.FirstDropped(Root);

    /// <summary>Whether a sum of squares is no more than a share of a column's variation, or the rounding of its level.</summary>
    public static bool IsNoise(double squares, Matrix column, double share)
    {
        var level = column.Squares;
        return squares <= (share + OfLevel) * level && squares <= (share * column.Centred().Squares) + (OfLevel * level);
    }

    public Matrix Residuals(Matrix y)
    {
        var residuals = y.Copy();
        for (var pass = 0; pass < 2 && Basis.Columns > 0 && y.Columns > 0; pass++)
            Dense.Serial.AddProduct(residuals, Basis, Basis.Cross(residuals), -1);
        return residuals;
    }

    public Matrix Coefficients(Matrix y) => FromCoordinates(Basis.Cross(y));

    /// <summary>The coefficients on the columns that give these combinations of the basis.</summary>
    public Matrix FromCoordinates(Matrix coordinates)
    {
        var coefficients = coordinates.Copy();
        for (var j = 0; j < coefficients.Columns; j++)
            Cholesky.SolveUpper(Root, coefficients.Span(j));
        return coefficients;
    }

    /// <summary>The inverse of the columns' moments, times b.</summary>
    public Matrix Solve(Matrix b)
    {
        var result = b.Copy();
        Cholesky.Solve(Root, result);
        return result;
    }

    public Matrix InverseMoments() => Solve(Algebra.Identity(Root.Rows));
}
