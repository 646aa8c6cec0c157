using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>The rows that agree in every column that describes them.</summary>
/// <param name="unit">The rows' unit, if a column gives it.</param>
/// <param name="descriptors">The cells of <see cref="SeriesReader.Descriptors"/>.</param>
internal sealed class Series(string unit, string[] descriptors)
{
    public string Unit => unit;

    public string[] Descriptors => descriptors;

    /// <summary>Each row's period, if a column gives it, and its place.</summary>
    public List<(string Time, int Line)> Rows { get; } = new(capacity: 1);

    /// <summary>The series' values row by row, one for each column of values. Only a series that is used has them read.</summary>
    public double[] Values { get; set; } = [];
}

/// <summary>Gathers the rows of a table that is not long into series.</summary>
internal sealed class SeriesReader
{
    private readonly Table _table;
    private readonly Arrangement _arrangement;
    private readonly TimeColumn _time;
    private readonly NumberReader _numbers;
    private readonly OrderedDictionary<Series, Series> _series = new(EqualityComparer<Series>.Create(
        (one, other) => one?.Unit == other?.Unit && one?.Descriptors.AsSpan().SequenceEqual(other?.Descriptors) == true,
        series => series.Descriptors.Aggregate(series.Unit.GetHashCode(StringComparison.Ordinal), HashCode.Combine)));

    public SeriesReader(Table table, Arrangement arrangement, DataOptions options, RowFilter filter)
    {
        (_table, _arrangement, _time) = (table, arrangement, new TimeColumn(table, arrangement.Time));
        int[] values = [.. arrangement.Values.Select(value => value.Column)];
        Values = Array.FindAll(arrangement.Values, value => value.Time is null || filter.MayKeepPeriod(value.Time));
        Descriptors = [.. Enumerable.Range(0, table.Names.Length)
            .Except([arrangement.Unit, arrangement.Time, _time.Year, .. values])
            .Where(j => !Headers.IsAttribute(table.Names[j]))];
        if (arrangement.Time >= 0)
            Descriptors = [.. Descriptors.Where(j => !Headers.Times.Contains(Headers.Plain(table.Names[j])))];
        if (arrangement.Layout != TableLayout.Pairs)
            Descriptors = [.. Descriptors.Except(Strays(values.Min()))];
        _numbers = new NumberReader(table, values, options.DecimalMark);
        Seen = Array.ConvertAll(Descriptors, _ => new HashSet<string>());
        Read(filter);
    }

    public ValueColumn[] Values { get; }

    /// <summary>The columns that describe a series.</summary>
    public int[] Descriptors { get; }

    /// <summary>Up to two cells of each column that describes a series, from all rows. A name must not depend on the filter.</summary>
    public HashSet<string>[] Seen { get; }

    public IReadOnlyList<Series> Series => _series.Values;

    public List<string> Warnings { get; } = [];

    /// <summary>Goes through the table again, for the numbers of the given series alone.</summary>
    public void ReadValues(IEnumerable<Series> used)
    {
        Dictionary<int, (Series Series, int Row)> lines = [];
        foreach (var series in used)
        {
            var cells = (long)(lines.Count + series.Rows.Count) * Values.Length;
            Limits.Check(cells, Limits.Cells, $"cells of {_table.Name} or more", "Choose fewer rows with `--where`.");
            series.Values = new double[series.Rows.Count * Values.Length];
            foreach (var (place, (_, line)) in series.Rows.Index())
                lines[line] = (series, place);
        }

        using var row = _table.Open();
        while (lines.Count > 0)
        {
            if (!row.MoveNext())
                throw new InvalidOperationException("A second pass found other rows than the first.");
            if (!lines.Remove(row.Line, out var target))
                continue;
            for (var j = 0; j < Values.Length; j++)
            {
                if (!_numbers.TryRead(row, Values[j].Column, out target.Series.Values[(target.Row * Values.Length) + j]))
                    throw _numbers.NotANumber(row, Values[j].Column);
            }
        }

        Warnings.AddRange(_numbers.Warnings());
    }

    /// <summary>
    /// The columns among the values that have no name, or hold numbers. Passing one over could lose a period or a unit, so that is never silent.
    /// </summary>
    private List<int> Strays(int firstValue)
    {
        var (sample, names, across) = (_table.Sample, _table.Names, _arrangement.Layout == TableLayout.PeriodsAcross ? "period" : "unit");
        bool Precedes(int j) => j == firstValue - 1 && names[j].Any(char.IsAsciiDigit) && sample[j].Exists(cell => cell.Contains('.') && Cell.IsNumber(cell));
        var numeric = Descriptors.Where(j => Precedes(j) || (j > firstValue && sample[j].Exists(Cell.IsNumber))).ToList();
        if (numeric.FindIndex(j => names[j].Length == 0 || j < _arrangement.Values[^1].Column || char.IsAsciiDigit(names[j][0])) is >= 0 and var found
            && numeric[found] is var column)
        {
            throw new InvalidInputException(
                $"{_table.Name}: column {column + 1} holds numbers, " +
                $"but {(names[column].Length == 0 ? "has no name" : $"its name '{Cell.Excerpt(names[column])}' is no {across}")}. " +
                "Name the rows that head it with `--header-rows`, or leave it out with `--range`.");
        }

        if (numeric.Count > 0)
            Warnings.Add($"{_table.Name}: passed over columns that are no {across}: {Wording.List(numeric.Select(j => names[j]))}.");
        return [.. numeric, .. Descriptors.Where(j => j > firstValue && names[j].Length == 0)];
    }

    private void Read(RowFilter filter)
    {
        var conditions = filter.For(_table);
        var pool = new TextPool();
        var width = new RowWidths(_table);
        List<int> notes = [];
        using var row = _table.Open();
        while (row.MoveNext())
        {
            var (hasNumber, hasText) = Glance(row);
            var unit = _arrangement.Unit < 0 ? ObservationTable.OnlyUnit : row.Text(_arrangement.Unit).TrimStart("·•\u2007\u00A0 ");
            var time = _arrangement.Time < 0 ? "-" : _time.Read(row);
            if (IsHeader(row) || (!hasNumber && !IsBlankObservation(row, unit, time, hasText, notes)))
                continue;
            width.Check(row);
            if (unit.IsEmpty || time.IsEmpty)
            {
                throw new InvalidInputException(
                    $"{_table.Place(row.Line)}: the row has values, but no {(unit.IsEmpty ? "unit" : "period")}. " +
                    $"Name another column with `--{(unit.IsEmpty ? "unit" : "time")}`, or leave the row out with `--range`.");
            }

            for (var d = 0; d < Descriptors.Length; d++)
            {
                if (Seen[d].Count < 2)
                    Seen[d].GetAlternateLookup<ReadOnlySpan<char>>().Add(row.Text(Descriptors[d]));
            }

            if (!RowFilter.Passes(conditions, row) || (_arrangement.Time >= 0 && !filter.MayKeepPeriod(time)))
                continue;
            var described = new Series(pool.Get(unit), Array.ConvertAll(Descriptors, column => pool.Get(row.Text(column))));
            if (!_series.TryGetValue(described, out var series))
                _series[described] = series = described;
            series.Rows.Add((pool.Get(time), row.Line));
        }

        Warnings.AddRange(LongReader.Skipped(_table, notes));
    }

    /// <summary>Looks at a row's values up to its first number.</summary>
    private (bool HasNumber, bool HasText) Glance(RowReader row)
    {
        var hasText = false;
        foreach (var column in Values)
        {
            var isRead = NumberReader.TryAny(row, column.Column, out var value);
            if (isRead && !double.IsNaN(value))
                return (true, hasText);
            hasText |= !isRead;
        }

        return (false, hasText);
    }

    /// <summary>Whether a row repeats the header. A different header starts a table whose columns mean something else.</summary>
    private bool IsHeader(RowReader row)
    {
        var key = Math.Max(Math.Max(_arrangement.Unit, _arrangement.Time), 0);
        if (!row.Text(key).SequenceEqual(_table.Names[key]))
            return false;
        if (Array.TrueForAll(_arrangement.Values, value => row.Text(value.Column).SequenceEqual(_table.Names[value.Column])))
        {
            if (Descriptors.Length == 0 && Warnings.Count == 0)
                Warnings.Add($"{_table.Place(row.Line)} repeats the header, and the rows below it were read as more of the same variable.");
            return true;
        }

        return _table.Names[key].Length == 0 ? false : throw new InvalidInputException(
            $"{_table.Place(row.Line)} starts another table, with other columns. Read one at a time, as with `--range 1:{row.Line - 1}`.");
    }

    /// <summary>Whether a row with no number is an observation, as one with a period is. Any other is a heading, a footer or an empty series.</summary>
    private bool IsBlankObservation(RowReader row, ReadOnlySpan<char> unit, ReadOnlySpan<char> time, bool hasText, List<int> notes)
    {
        if (_arrangement.Time >= 0 && !unit.IsEmpty && Period.InHeader(time.ToString()) is not null)
            return true;
        if (hasText && !unit.IsEmpty && !time.IsEmpty && _arrangement.Time < 0)
            notes.Add(row.Line);
        return false;
    }
}
