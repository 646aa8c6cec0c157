namespace CointCluster.Core.FirstStep;

/// <summary>A reusable workspace for a unit's design, whose last columns are cleared of the earlier ones and of the shared controls.</summary>
internal sealed class ControlledDesign(Dense dense)
{
    private readonly Projection _projection = new(dense);
    private Matrix _shared, _own;

    public DesignMatrix Design { get; } = new(dense);

    /// <summary>Begins a unit's design. In an unbalanced panel the shared basis, not orthonormal on a part of its rows, joins the unit's controls.</summary>
    public void Start(Specification spec, Shifts shifts, int columns, in Matrix sharedBasis, int unit)
    {
        var joined = spec.Shape.Coverage is null ? 0 : sharedBasis.Columns;
        _shared = sharedBasis.ColumnRange(0, sharedBasis.Columns - joined);
        Design.Start(spec, joined + columns, unit, shifts);
        Design.AddBasis(sharedBasis.ColumnRange(0, joined), spec.Before(shifts));
    }

    /// <summary>Clears so many of the last columns, and returns them. Below the data, each holds minus its deterministic coefficients.</summary>
    public Matrix Clear(int columns)
    {
        var rows = Design.Rows.Count;
        _own = Design.Columns.ColumnRange(0, Design.Columns.Columns - columns);
        var cleared = Design.Columns.ColumnRange(_own.Columns, columns);
        _projection.Remove(_shared, Design.Columns, rows);
        if (_own.Columns > 0)
        {
            _projection.Orthonormalize(_own, rows, Design.Floors);
            _projection.Remove(_own, cleared, rows);
        }

        return cleared;
    }

    /// <summary>A deterministic term's entry on the diagonal of the controls' inverse moments.</summary>
    public double InverseMoment(int term) => RowSquares(_shared, Design.Rows.Count + term) + RowSquares(_own, Design.Rows.Count + term);

    private static double RowSquares(in Matrix matrix, int row)
    {
        double sum = 0;
        for (var j = 0; j < matrix.Columns; j++)
            sum += matrix[row, j] * matrix[row, j];
        return sum;
    }
}
