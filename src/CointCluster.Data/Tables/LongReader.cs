using System.Globalization;
using System.Text;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;

namespace CointCluster.Data.Tables;

/// <summary>Reads a table with a row for each unit and period: only the wanted columns, and only the rows that pass the filter.</summary>
internal sealed class LongReader
{
    private readonly Table _source;
    private readonly ObservationTable _table;
    private readonly (int Column, RowFilter.Condition Condition)[] _conditions;
    private readonly RowFilter _filter;
    private readonly int[] _columns;
    private readonly int _unit, _time;
    private readonly List<int> _notes = [];
    private readonly NumberReader _numbers;

    public LongReader(Table source, int[] columns, DataOptions options, RowFilter filter, ObservationTable table)
    {
        (_source, _table, _filter, _conditions) = (source, table, filter, filter.For(source));
        _columns = columns;
        (_unit, _time) = source.Keys(options, _columns);
        ModelOptions.Require(
            _unit < 0 || (_time >= 0 && _time != _unit),
            $"It is not plain which column holds the periods: {source.Describe()}. " +
            "Name it with `--time`, or add `--layout periods-across` if each has its own. If those are not its columns, give `--header-rows`.");
        _numbers = new NumberReader(source, _columns, options.DecimalMark);
        table.BeginFile(source, source.OwnUnit?.Key ?? Name(_unit, "unit"), Name(_time, "time"), Array.ConvertAll(_columns, column => column >= 0));
    }

    public static IEnumerable<string> Skipped(Table table, List<int> lines) =>
        lines.Count == 0
            ? []
            : [$"{table.Name}: skipped text with no period and no values, on {table.LineWord} {Wording.List(lines.Select(line => $"{line}"))}."];

    public void Read()
    {
        var (values, widths, periods) = (new double[_columns.Length], new RowWidths(_source), new TimeColumn(_source, _time));
        var (lastUnit, unit, position) = ((string?)null, -1, 0);
        using var row = _source.Open();
        while (row.MoveNext())
        {
            if (_source.IsFreeForm && !IsObservation(row, position > 0))
                continue;

            // Where order alone gives the periods, a row that is filtered out leaves a gap.
            position++;
            widths.Check(row);
            if (!RowFilter.Passes(_conditions, row))
                continue;

            var name = _unit < 0 ? _source.OwnUnit?.Name ?? ObservationTable.OnlyUnit : row.Text(_unit);
            var time = _time < 0 ? position.ToString(CultureInfo.InvariantCulture) : periods.Read(row);
            if (name.IsEmpty || time.IsEmpty)
            {
                throw new InvalidInputException(
                    $"{_source.Place(row.Line)}: the column '{_source.Names[name.IsEmpty ? _unit : _time]}' is blank. " +
                    $"Name another with `--{(name.IsEmpty ? "unit" : "time")}`, or leave the row out with `--where` or `--range`.");
            }

            if (lastUnit is null || !name.SequenceEqual(lastUnit))
                unit = _filter.MayKeep(lastUnit = name.ToString()) ? _table.UnitNumber(lastUnit) : -1;
            if (unit < 0 || !_filter.MayKeepPeriod(time))
                continue;

            for (var j = 0; j < values.Length; j++)
            {
                if (!_numbers.TryRead(row, _columns[j], out values[j]))
                    throw _numbers.NotANumber(row, _columns[j]);
            }

            _table.Add(unit, time, row.Line, values);
        }

        Warn();
    }

    private string? Name(int column, string ifBlank) => column < 0 ? null : _source.Names[column] is { Length: > 0 } name ? name : ifBlank;

    private void Warn()
    {
        var name = _source.Name;
        _table.Warnings.AddRange([.. Skipped(_source, _notes), .. _numbers.Warnings()]);
        if (_source.EncodingAssumed && _table.Units.Any(unit => !Ascii.IsValid(unit)))
            _table.Warnings.Add($"{name} is not UTF-8, and was read as Windows-1252. If names look wrong, give its code page with `--encoding`.");
        if (_time < 0 && _source.Names.Length > _columns.Length + _conditions.Length)
        {
            _table.Warnings.Add(
                $"{name} has no column with a usual name for units or periods, so its rows are read as one series, in order. " +
                "If that is wrong, name the columns with `--unit` and `--time`.");
        }
    }

    private bool HasNoValue(RowReader row, int filled) => Array.TrueForAll(
        _columns,
        column => column < 0 || column >= filled
            || ((column > 0 || row.Fields == 1) && filled < _source.Names.Length && !NumberReader.TryAny(row, column, out _)));

    /// <summary>Whether a row is an observation, and not a blank line, a note or a repeated header.</summary>
    private bool IsObservation(RowReader row, bool afterData)
    {
        var (names, fields) = (_source.Names, row.Fields);
        if (fields == names.Length && names.Length > 1 && row.Text(names.Length - 1) is { IsEmpty: false } last && !last.SequenceEqual(names[^1]))
            return true;

        var filled = fields;
        while (filled > 0 && row.Text(filled - 1).IsEmpty)
            filled--;

        // Where order alone gives the periods, a row of empty fields is a period with nothing observed.
        if (filled == 0)
            return _time < 0 && afterData && fields > 1;
        var mayBeData = _time < 0 ? filled > 1 || fields >= names.Length : _time < filled && Period.InHeader(row.Text(_time).ToString()) is not null;
        if (!mayBeData && filled <= 3 && HasNoValue(row, filled))
        {
            _notes.Add(row.Line);
            return false;
        }

        return Enumerable.Range(0, names.Length).Any(j => !row.Text(j).SequenceEqual(names[j]));
    }
}
