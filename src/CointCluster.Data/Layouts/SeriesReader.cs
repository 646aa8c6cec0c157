using System.Text;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>The rows that agree in every column that describes them.</summary>
/// <param name="unit">Their unit, if a column gives it.</param>
/// <param name="descriptors">The cells of <see cref="SeriesReader.Descriptors"/>.</param>
internal sealed class Series(string unit, string[] descriptors)
{
    public string Unit => unit;

    public string[] Descriptors => descriptors;

    /// <summary>Each row's period, if a column gives it, and its place.</summary>
    public List<(string Time, int Line)> Rows { get; } = [];

    /// <summary>Row by row, one for each column of values.</summary>
    public List<double> Values { get; } = [];

    /// <summary>The first cell that is no number. It matters only if the series is used.</summary>
    public InvalidInputException? Fault { get; set; }
}

/// <summary>Gathers the rows of a table that is not long into series.</summary>
internal sealed class SeriesReader
{
    private readonly Table _table;
    private readonly Arrangement _arrangement;
    private readonly TimeColumn _time;
    private readonly NumberReader _numbers;
    private readonly OrderedDictionary<string, Series> _series = [];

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

    /// <summary>Up to two cells of each of those columns, from all rows. A name must not depend on the filter.</summary>
    public HashSet<string>[] Seen { get; }

    public IReadOnlyList<Series> Series => _series.Values;

    public List<string> Warnings { get; } = [];

    /// <summary>
    /// The columns among the values that have no name, or hold numbers. Passing one over could lose a period or a unit, so that is never silent.
    /// </summary>
    private List<int> Strays(int firstValue)
    {
        var (sample, names, across) = (_table.Sample, _table.Names, _arrangement.Layout == TableLayout.PeriodsAcross ? "period" : "unit");
        var numeric = Descriptors.Where(
            j => j > firstValue && sample[j].Exists(cell => NumberReader.TryAny(cell, out var value) && !double.IsNaN(value))).ToList();
        if (numeric.FindIndex(j => names[j].Length == 0 || j < _arrangement.Values[^1].Column || char.IsAsciiDigit(names[j][0])) is >= 0 and var found
            && numeric[found] is var column)
        {
            throw new InvalidInputException(
                $"{_table.Name}: column {column + 1} holds numbers, " +
                $"but {(names[column].Length == 0 ? "has no name" : $"its name '{Cell.Excerpt(names[column])}' is no {across}")}. " +
                $"Give each column its whole {across} in one row of the header{(across == "period" ? ", as in 1990Q1" : "")}, or remove the column.");
        }

        if (numeric.Count > 0)
            Warnings.Add($"{_table.Name}: passed over columns that are no {across}: {Wording.List(numeric.Select(j => names[j]))}.");
        return [.. numeric, .. Descriptors.Where(j => j > firstValue && names[j].Length == 0)];
    }

    private void Read(RowFilter filter)
    {
        var (conditions, cells, key, pool, notes) = (filter.For(_table), new double[Values.Length], new StringBuilder(), new TextPool(), new List<int>());
        var (width, held, cellsOfTable) = (new RowWidths(_table), 0L, $"cells of {_table.Name} or more");
        using var row = _table.Open();
        while (row.MoveNext())
        {
            var (numbers, fault) = ReadCells(row, cells);
            var unit = _arrangement.Unit < 0 ? ObservationTable.OnlyUnit : row.Text(_arrangement.Unit).TrimStart("·•\u2007\u00A0 ");
            var time = _arrangement.Time < 0 ? "-" : _time.Read(row);
            if (IsHeader(row) || (numbers == 0 && !IsBlankObservation(row, unit, time, fault is not null, notes)))
                continue;
            width.Check(row);
            if (unit.IsEmpty || time.IsEmpty)
            {
                throw new InvalidInputException(
                    $"{_table.Place(row.Line)}: the row has values, but no {(unit.IsEmpty ? "unit" : "period")}. Fill that in, or remove the row.");
            }

            key.Clear().Append(unit);
            foreach (var (d, column) in Descriptors.Index())
            {
                key.Append('\0').Append(row.Text(column));
                if (Seen[d].Count < 2)
                    Seen[d].GetAlternateLookup<ReadOnlySpan<char>>().Add(row.Text(column));
            }

            if (!RowFilter.Passes(conditions, row) || (_arrangement.Time >= 0 && !filter.MayKeepPeriod(time)))
                continue;
            if (key.ToString() is var text && !_series.TryGetValue(text, out var series))
                _series[text] = series = new Series(pool.Get(unit), [.. Descriptors.Select(column => pool.Get(row.Text(column)))]);
            Limits.Check(held += cells.Length, Limits.Cells, cellsOfTable, "Choose fewer rows with `--where`.");
            series.Rows.Add((pool.Get(time), row.Line));
            series.Values.AddRange(cells);
            series.Fault ??= fault;
        }

        Warnings.AddRange([.. _numbers.Warnings(), .. LongReader.Skipped(_table, notes)]);
    }

    private (int Numbers, InvalidInputException? Fault) ReadCells(RowReader row, double[] cells)
    {
        var (numbers, fault) = (0, default(InvalidInputException));
        for (var j = 0; j < cells.Length; j++)
        {
            if (!_numbers.TryRead(row, Values[j].Column, out cells[j]))
                (cells[j], fault) = (double.NaN, fault ?? _numbers.NotANumber(row, Values[j].Column));
            numbers += double.IsNaN(cells[j]) ? 0 : 1;
        }

        return (numbers, fault);
    }

    /// <summary>The header may come again. Another one starts a table whose columns mean something else.</summary>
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
            $"{_table.Place(row.Line)} starts another table, with other columns. Put each table in a file or sheet of its own.");
    }

    /// <summary>A row with no number is a heading, a footer or an empty series, unless it has a period.</summary>
    private bool IsBlankObservation(RowReader row, ReadOnlySpan<char> unit, ReadOnlySpan<char> time, bool hasText, List<int> notes)
    {
        if (_arrangement.Time >= 0 && !unit.IsEmpty && Period.InHeader(time.ToString()) is not null)
            return true;
        if (hasText && !unit.IsEmpty && !time.IsEmpty && _arrangement.Time < 0)
            notes.Add(row.Line);
        return false;
    }
}
