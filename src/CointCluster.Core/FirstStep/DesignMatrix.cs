namespace CointCluster.Core.FirstStep;

/// <summary>Builds the columns of a first-step regression, centred so that large levels cost no precision.</summary>
/// <remarks>
/// Below the data lies one row for each deterministic term, in which <see cref="Projection"/> records that
/// term's coefficient. Centring counts as subtracting a multiple of the constant, and is recorded too.
/// </remarks>
internal sealed class DesignMatrix(Dense dense)
{
    private Scratch _store, _gathered;
    private ColumnScale[] _scales = [];
    private double[] _floors = [];
    private int _rows, _count;
    private Stretch[]? _runs;
    private bool _hasConstant;

    public Matrix Columns { get; private set; }

    /// <summary>The periods of the data's rows.</summary>
    public RowSet Rows { get; } = new();

    public ReadOnlySpan<double> Floors => _floors.AsSpan(0, _count);

    public ColumnScale Scale(int column) => _scales[column];

    /// <summary>Begins a design on the system's rows; in an unbalanced panel, on the rows that a unit has under its shifts.</summary>
    public void Start(Specification spec, int columns, int unit = 0, Shifts shifts = default)
    {
        _rows = spec.SelectRows(Rows, unit, shifts).Count;
        _runs = spec.Shape.Coverage?.Runs[unit];
        _hasConstant = spec.HasConstant;
        _count = 0;
        Columns = _store.Shape(_rows + spec.DeterministicTerms, columns);
        if (_scales.Length < columns)
            (_scales, _floors) = (new ColumnScale[columns], new double[columns]);
    }

    public void AddTrend(Specification spec)
    {
        if (!_hasConstant)
            return;

        Columns.Span(_count)[.._rows].Fill(1);
        Finish(new ColumnScale(0, _rows, 0), term: 0);
        if (spec.TrendTerms == 1)
            return;

        var trend = Columns.Span(_count)[.._rows];
        var reach = (Rows[_rows - 1] - Rows.First) / 2.0;
        var middle = Rows.First + reach;
        for (var row = 0; row < trend.Length; row++)
            trend[row] = Rows[row] - middle;
        Finish(new ColumnScale(middle + 1, _rows * reach * reach / 3, 0), term: 1);
    }

    /// <summary>Adds the unit's rows of a basis whose data start at some period, with what that basis has recorded.</summary>
    public void AddBasis(in Matrix basis, int firstPeriod)
    {
        var terms = Columns.Rows - _rows;
        for (var j = 0; j < basis.Columns; j++, _count++)
        {
            Rows.Gather(basis.Span(j), -firstPeriod, Columns.Span(_count));
            basis.Span(j)[^terms..].CopyTo(Columns.Span(_count)[_rows..]);
            _floors[_count] = Cholesky.RankTolerance;
        }
    }

    /// <summary>Adds the dummies among one unit's columns.</summary>
    public void AddDummies(Specification spec, in Matrix unit)
    {
        for (var j = 0; j < spec.Shape.Dummies; j++)
            AddLevels(unit.Column(spec.Shape.Regressors + 1 + j), spec.TrendTerms + j);
    }

    /// <summary>Adds each column as it stands: regressors, or the response.</summary>
    public void AddSeries(in Matrix series)
    {
        for (var j = 0; j < series.Columns; j++)
            AddLevels(series.Column(j), term: -1);
    }

    /// <summary>Adds one series as it stood some periods earlier.</summary>
    public void AddLagged(in Matrix series, int lag) => AddLevels(series, term: -1, lag);

    /// <summary>Adds lags 1 to <paramref name="lags"/> of one differenced series.</summary>
    public void AddLags(Differences differences, int lags)
    {
        for (var lag = 1; lag <= lags; lag++)
            AddDifference(differences, 0, lag);
    }

    /// <summary>Adds one of the differenced series as it stood some periods earlier; a lead is a negative lag.</summary>
    public void AddDifference(Differences differences, int series, int lag)
    {
        Rows.Gather(differences.Values.Span(series), -1 - lag, Columns.Span(_count));
        Finish(differences.Scale(series), term: -1);
    }

    /// <summary>Keeps the place of a term that this unit lacks.</summary>
    public void AddZeros()
    {
        Columns.Span(_count).Clear();
        Finish(default, term: -1);
    }

    /// <summary>Adds the means over units with their lags, if the model has any.</summary>
    public void AddMeans(Specification spec, in Matrix means, Shifts shifts)
    {
        if (spec.Means?.LagsWithin(spec.Before(shifts)) is not var (responseLags, regressorLags))
            return;
        for (var j = 0; j < means.Columns; j++)
        {
            for (var lag = 0; lag <= (j < spec.Shape.Regressors ? regressorLags : responseLags); lag++)
                AddLagged(means.Column(j), lag);
        }
    }

    /// <summary>Adds the differences shift by shift, from the longest lag to the longest lead.</summary>
    public void AddShifts(Specification spec, Differences differences, Shifts shifts)
    {
        for (var shift = spec.FirstShift(shifts); shift <= shifts.Leads; shift++)
        {
            for (var j = 0; j < differences.Values.Columns; j++)
                AddDifference(differences, j, -shift);
        }
    }

    /// <summary>Adds the controls of one unit that the shared ones do not cover.</summary>
    public void AddOwnControls(Specification spec, Differences workspace, in Matrix unit, ReadOnlySpan<double> drift, Shifts shifts)
    {
        if (spec.OwnDummies > 0)
            AddDummies(spec, unit);
        if (!spec.HasOwnShifts || spec.ShiftCount(shifts) == 0)
            return;

        workspace.Reset(spec, spec.Shape.Regressors);
        for (var j = 0; j < spec.Shape.Regressors; j++)
            workspace.Set(j, unit.Column(j), drift.IsEmpty ? 0 : drift[j], _runs);
        AddShifts(spec, workspace, shifts);
    }

    private void AddLevels(in Matrix series, int term, int lag = 0)
    {
        // Any value from within the series serves as a centre, since the constant takes up the rest.
        var source = Rows.Of(series, -lag, ref _gathered);
        var centre = _hasConstant ? source[_rows / 2] : 0;
        var squares = dense.Subtract(Columns.Block(0, _count, _rows, 1), source, centre);
        Finish(ColumnScale.Of(centre, squares, centre, _rows), term);
    }

    private void Finish(ColumnScale scale, int term)
    {
        var record = Columns.Span(_count)[_rows..];
        for (var i = 0; i < record.Length; i++)
            record[i] = i == term ? 1 : 0;
        if (_hasConstant)
            record[0] -= scale.Centre;
        _scales[_count] = scale;
        _floors[_count] = scale.Floor;
        _count++;
    }
}
