namespace CointCluster.Core.LongRun;

/// <summary>The innovations of each unit's autoregression at a mean square of 1, on the rows that have all its lags, and zero on the others.</summary>
internal sealed class UnbalancedInnovations(Dense dense)
{
    private readonly RowSet _rows = new();
    private Scratch _values, _present, _counts, _scales, _own, _filter, _filtered;

    public Matrix Values { get; private set; }

    /// <summary>1 on the rows that have all of a unit's lags, and 0 on the others.</summary>
    public Matrix Present { get; private set; }

    /// <summary>How many rows with all lags each unit has, as a column.</summary>
    public Matrix Counts { get; private set; }

    /// <summary>Each unit's long-run standard deviation, as a column.</summary>
    public Matrix Scales { get; private set; }

    public UnbalancedInnovations Load(in Matrix errors, in Matrix present, UnitAutoregressions autoregressions)
    {
        Values = _values.Shape(errors.Rows, errors.Columns);
        Present = _present.Shape(errors.Rows, errors.Columns);
        Counts = _counts.Shape(errors.Columns, 1);
        Scales = _scales.Shape(errors.Columns, 1);
        for (var unit = 0; unit < errors.Columns; unit++)
        {
            var order = autoregressions.Orders[unit];
            var filter = autoregressions.Filter(unit, ref _filter);
            var filtered = _filtered.Shape(errors.Rows - order, 1);
            dense.Multiply(filtered, errors.Windows(unit, filtered.Rows), filter);

            _rows.Select(present.Span(unit), before: order);
            var innovations = _rows.Of(filtered, -order, ref _own);
            var deviation = Math.Sqrt(dense.Dot(innovations, innovations) / _rows.Count);
            var scale = deviation > 0 ? 1 / deviation : 0;
            foreach (ref var innovation in innovations.Span(0))
                innovation *= scale;

            _rows.Scatter(innovations, Values.Column(unit));
            _rows.Mark(Present.Span(unit));
            Counts[unit] = _rows.Count;
            Scales[unit] = deviation * autoregressions.Gain(unit);
        }

        return this;
    }
}
