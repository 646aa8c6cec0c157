namespace CointCluster.Core.Numerics;

/// <summary>Least-squares projection by way of an orthonormal basis (Cholesky QR).</summary>
/// <remarks>
/// Inner products use only the first <c>rows</c> rows, while column operations act on all. Rows beyond
/// the data therefore record those operations: start a basis column with a 1 in such a row, and any
/// column cleared of the basis ends with minus its regression coefficient there.
/// </remarks>
internal sealed class Projection(Dense dense)
{
    /// <summary>The ratio of pivot to diagonal below which one pass leaves the basis visibly short of orthogonal.</summary>
    private const double SecondPassBelow = 1e-4;

    private Scratch _gram, _coordinates, _diagonal;

    /// <summary>Replaces columns by an orthonormal basis of their span; redundant ones become zero.</summary>
    public void Orthonormalize(in Matrix columns, int rows, ReadOnlySpan<double> floors)
    {
        var gram = _gram.Shape(columns.Columns, columns.Columns);
        dense.LowerGram(gram, columns.RowRange(0, rows));
        Orthonormalize(columns, rows, floors, gram);
    }

    /// <summary>Replaces columns by an orthonormal basis, given the lower triangle of their moments, which is overwritten.</summary>
    public void Orthonormalize(in Matrix columns, int rows, ReadOnlySpan<double> floors, in Matrix gram)
    {
        var diagonal = _diagonal.Shape(gram.Rows, 1).Span(0);
        for (var j = 0; j < diagonal.Length; j++)
            diagonal[j] = gram[j, j];
        dense.Factor(gram, floors);
        dense.DivideByTranspose(columns, gram);

        var again = false;
        for (var j = 0; j < diagonal.Length; j++)
            again |= gram[j, j] != 0 && gram[j, j] * gram[j, j] < SecondPassBelow * diagonal[j];
        if (again)
        {
            dense.LowerGram(gram, columns.RowRange(0, rows));
            dense.Factor(gram);
            dense.DivideByTranspose(columns, gram);
        }
    }

    /// <summary>Replaces columns by their residuals on an orthonormal basis.</summary>
    public void Remove(in Matrix basis, in Matrix columns, int rows)
    {
        if (basis.Columns == 0)
            return;

        var coordinates = _coordinates.Shape(basis.Columns, columns.Columns);
        dense.Cross(coordinates, basis.RowRange(0, rows), columns.RowRange(0, rows));
        dense.AddProduct(columns, basis, coordinates, -1);
    }
}
