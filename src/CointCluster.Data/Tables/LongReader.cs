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
    private readonly DecimalMark _mark;
    private (int Fields, int Line) _firstRow;

    public LongReader(Table source, DataOptions options, RowFilter filter, ObservationTable table)
    {
        (_source, _table, _filter, _conditions) = (source, table, filter, filter.For(source));
        _columns = Array.ConvertAll(table.Columns, source.IndexOf);
        (_unit, _time) = source.Keys(options, _columns);
        ModelOptions.Require(
            _columns.Any(column => column >= 0),
            $"The model needs the columns {Wording.List(table.Columns.Select(name => $"'{name}'"))}, but {source.Describe()}. Mend the formula, or the header.");
        ModelOptions.Require(
            _unit < 0 || (_time >= 0 && _time != _unit), $"It is not plain which column holds the periods: {source.Describe()}. Name it with `--time`.");
        _mark = options.DecimalMark == DecimalMark.Auto ? DecimalMarks.Settle(source, _columns) : options.DecimalMark;
        table.BeginFile(source, Name(_unit), Name(_time), Array.ConvertAll(_columns, column => column >= 0));
    }

    public void Read()
    {
        var values = new double[_columns.Length];
        var (lastUnit, unit, position) = ((string?)null, -1, 0);
        using var row = _source.Open();
        for (var typed = _source.Separator is null; row.MoveNext();)
        {
            if (!typed && !IsObservation(row, position > 0))
                continue;

            // Where order alone gives the periods, a row that is filtered out leaves a gap.
            position++;
            CheckWidth(row);
            if (!Passes(row))
                continue;

            var name = _unit < 0 ? ObservationTable.OnlyUnit : row.Text(_unit);
            var time = _time < 0 ? position.ToString(CultureInfo.InvariantCulture) : row.Text(_time);
            if (name.IsEmpty || time.IsEmpty)
                throw Fault(row.Line, $"the column '{Name(name.IsEmpty ? _unit : _time)}' is blank. Fill it in, or remove the row if it is no observation");
            if (lastUnit is null || !name.SequenceEqual(lastUnit))
                unit = _filter.MayKeep(lastUnit = name.ToString()) ? _table.UnitNumber(lastUnit) : -1;
            if (unit < 0)
                continue;

            for (var j = 0; j < values.Length; j++)
            {
                if (!row.TryNumber(_columns[j], _mark, out values[j]))
                    throw NotANumber(row, _columns[j]);
            }

            _table.Add(unit, time, row.Line, values);
        }

        Warn();
    }

    private string? Name(int column) => column < 0 ? null : _source.Names[column];

    private void Warn()
    {
        var name = _source.Name;
        if (_notes.Count > 0)
            _table.Warnings.Add($"{name}: skipped text with no period and no values, on line {Wording.List(_notes.Select(line => $"{line}"))}.");
        if (_source.EncodingAssumed && _table.Units.Any(unit => !Ascii.IsValid(unit)))
            _table.Warnings.Add($"{name} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.");
        if (_time < 0 && _source.Names.Length > _columns.Length + _conditions.Length)
        {
            _table.Warnings.Add(
                $"{name} has no column with a usual name for units or periods, so its rows are read as one series, in order. " +
                "If that is wrong, name the columns with `--unit` and `--time`.");
        }
    }

    /// <summary>Passes over blank lines, notes and repeated headers, and refuses rows whose fields may have slipped.</summary>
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
        var mayBePeriod = _time < 0 ? fields >= names.Length : _time == 0 && Period.TryParse(row.Text(0), out _);
        if (filled == 1 && !_columns.Contains(0) && !mayBePeriod)
        {
            _notes.Add(row.Line);
            return false;
        }

        if (filled > names.Length || fields < names.Length)
            throw Slipped(row.Line, fields);
        for (var j = 0; j < names.Length; j++)
        {
            if (!row.Text(j).SequenceEqual(names[j]))
                return true;
        }

        return false;
    }

    /// <summary>Empty fields past the header's end are harmless on every row, but on some rows they hide a slip.</summary>
    private void CheckWidth(RowReader row)
    {
        var fields = row.Fields;
        if (_firstRow.Fields == 0)
            _firstRow = (fields, row.Line);
        if (fields == _firstRow.Fields)
            return;
        var widest = fields > _firstRow.Fields ? (Fields: fields, row.Line) : _firstRow;
        if (widest.Fields > row.HeaderFields)
            throw Slipped(widest.Line, widest.Fields);
    }

    private bool Passes(RowReader row)
    {
        var passes = true;
        foreach (var (column, condition) in _conditions)
            passes &= condition.Matches(row.Text(column));
        return passes;
    }

    private InvalidInputException NotANumber(RowReader row, int column)
    {
        var (mark, other) = _mark == DecimalMark.Point ? ("point", DecimalMark.Comma) : ("comma", DecimalMark.Point);
        var kind = row.TryNumber(column, other, out _) ? $" with a decimal {mark}, like the file's others" : "";
        return Fault(
            row.Line,
            $"'{Cell.Excerpt(row.Text(column))}' in the column '{Name(column)}' is not a number{kind}. " +
            "Write a plain number, or leave the field empty if the value is missing");
    }

    private InvalidInputException Slipped(int line, int fields) => Fault(
        line,
        $"the row has {Wording.Count(fields, "field")}, and the header has {_source.Names.Length}. " +
        $"Give every row one field for each column, and quote any that holds a '{_source.Separator}'");

    private InvalidInputException Fault(int line, string what) => new($"{_source.Place(line)}: {what}.");
}
