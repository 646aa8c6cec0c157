namespace CointCluster.Core.LongRun;

/// <summary>The innovations of the units' autoregressions, from which the factors are taken.</summary>
internal sealed class UnitInnovations(Dense dense)
{
    private Scratch _values, _scales, _filter, _column;

    /// <summary>The innovations, in a column of length 1 for each unit.</summary>
    public Matrix Values { get; private set; }

    /// <summary>Each unit's long-run standard deviation, in one column.</summary>
    public Matrix Scales { get; private set; }

    public UnitInnovations Load(in Matrix errors, UnitAutoregressions autoregressions)
    {
        var rows = errors.Rows - autoregressions.Longest;
        Values = _values.Shape(rows, errors.Columns);
        Scales = _scales.Shape(errors.Columns, 1);
        for (var i = 0; i < errors.Columns; i++)
            Scales[i] = Standardize(Values.Column(i), errors.Windows(i, rows), autoregressions.Filter(i, ref _filter)) * autoregressions.Gain(i);
        return this;
    }

    /// <summary>Writes one unit's innovations at unit length. Returns their root mean square.</summary>
    private double Standardize(in Matrix target, in Matrix windows, in Matrix filter)
    {
        var raw = _column.Shape(target.Rows, 1);
        dense.Multiply(raw, windows.ColumnRange(windows.Columns - filter.Rows, filter.Rows), filter);

        var length = Math.Sqrt(dense.Dot(raw, raw));
        filter[0] = length > 0 ? 1 / length : 0;
        dense.Multiply(target, raw, filter.RowRange(0, 1));
        return length / Math.Sqrt(target.Rows);
    }
}
