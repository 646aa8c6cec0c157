using System.Globalization;
using System.Text;
using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using nietras.SeparatedValues;

namespace CointCluster.Data.Csv;

/// <summary>Reads one long-format file into the table: only the model's columns, and only the rows that pass the filter.</summary>
internal sealed class LongCsvReader
{
    private readonly CsvHeader _header;
    private readonly ObservationTable _table;
    private readonly (int Column, RowFilter.Condition Condition)[] _conditions;
    private readonly RowFilter _filter;
    private readonly int[] _columns;
    private readonly int _unit, _time;
    private readonly List<int> _notes = [];
    private readonly DecimalMark _mark;
    private (int Fields, int Line) _firstRow;

    private LongCsvReader(TextSource source, DataOptions options, RowFilter filter, ObservationTable table)
    {
        _header = CsvHeader.Find(source, [.. table.Columns.Concat(filter.Columns).Concat(new[] { options.Unit, options.Time }.OfType<string>()).Distinct()]);
        (_table, _filter, _conditions) = (table, filter, filter.For(_header));
        _columns = Array.ConvertAll(table.Columns, _header.IndexOf);
        _time = _header.TimeColumn(options.Time, options.Unit is null ? [] : [_header.IndexOf(options.Unit)]);
        _unit = _header.UnitColumn(options.Unit, [.. _columns, _time]);
        ModelOptions.Require(
            _columns.Any(column => column >= 0),
            $"The model needs the columns {Wording.List(table.Columns.Select(name => $"'{name}'"))}, but {_header.Describe()}. Mend the formula, or the header.");
        ModelOptions.Require(
            _unit < 0 || (_time >= 0 && _time != _unit), $"It is not plain which column holds the periods: {_header.Describe()}. Name it with `--time`.");
        _mark = options.DecimalMark == DecimalMark.Auto ? DecimalMarks.Settle(_header, _columns) : options.DecimalMark;
        table.BeginFile(_header, Name(_unit), Name(_time), Array.ConvertAll(_columns, column => column >= 0));
    }

    public static void Read(TextSource source, DataOptions options, RowFilter filter, ObservationTable table)
    {
        try
        {
            new LongCsvReader(source, options, filter, table).Read();
        }
        catch (NotSupportedException)
        {
            throw new InvalidInputException($"{source.Name} has a row of over 16 million characters. Look for a quotation mark that is never closed.");
        }
    }

    private string? Name(int column) => column < 0 ? null : _header.Names[column];

    private void Read()
    {
        var values = new double[_columns.Length];
        var (lastUnit, unit, position) = ((string?)null, -1, 0);
        using var rows = _header.Open();
        rows.MoveNext();
        var headerFields = rows.Current.ColCount;
        while (rows.MoveNext())
        {
            var row = rows.Current;
            var line = _header.LinesAbove + row.LineNumberFrom;
            if (!IsObservation(row, line, position > 0))
                continue;

            // Where order alone gives the periods, a row that is filtered out leaves a gap.
            position++;
            CheckWidth(row.ColCount, headerFields, line);
            if (!Passes(row))
                continue;

            var name = _unit < 0 ? ObservationTable.OnlyUnit : Cell.Of(row, _unit);
            if (name.IsEmpty || (_time >= 0 && Cell.Of(row, _time).IsEmpty))
                throw Fault(line, $"the column '{Name(name.IsEmpty ? _unit : _time)}' is blank. Fill it in, or remove the row if it is no observation");
            if (lastUnit is null || !name.SequenceEqual(lastUnit))
                unit = _filter.MayKeep(lastUnit = name.ToString()) ? _table.UnitNumber(lastUnit) : -1;
            if (unit < 0)
                continue;

            for (var j = 0; j < values.Length; j++)
                values[j] = Number(Cell.Of(row, _columns[j]), line, _columns[j]);
            _table.Add(unit, _time < 0 ? position.ToString(CultureInfo.InvariantCulture) : Cell.Of(row, _time), line, values);
        }

        Warn();
    }

    private void Warn()
    {
        var name = _header.Source.Name;
        if (_notes.Count > 0)
            _table.Warnings.Add($"{name}: skipped text with no period and no values, on line {Wording.List(_notes.Select(line => $"{line}"))}.");
        if (_header.Source.EncodingAssumed && _table.Units.Any(unit => !Ascii.IsValid(unit)))
            _table.Warnings.Add($"{name} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.");
        if (_time < 0 && _header.Names.Length > _columns.Length + _conditions.Length)
        {
            _table.Warnings.Add(
                $"{name} has no column with a usual name for units or periods, so its rows are read as one series, in order. " +
                "If that is wrong, name the columns with `--unit` and `--time`.");
        }
    }

    /// <summary>Passes over blank lines, notes and repeated headers, and refuses rows whose fields may have slipped.</summary>
    private bool IsObservation(in SepReader.Row row, int line, bool afterData)
    {
        if (row.LineNumberToExcl - row.LineNumberFrom > 1 && !QuotesAreSound(row.Span))
            throw Fault(line, "a quotation mark is never closed, or stands inside a field. Close it, or double it inside a quoted field");

        var names = _header.Names;
        if (row.ColCount == names.Length && names.Length > 1 && Cell.Of(row, names.Length - 1) is { IsEmpty: false } last && !last.SequenceEqual(names[^1]))
            return true;

        var filled = row.ColCount;
        while (filled > 0 && Cell.Of(row, filled - 1).IsEmpty)
            filled--;

        // Where order alone gives the periods, a row of empty fields is a period with nothing observed.
        if (filled == 0)
            return _time < 0 && afterData && row.ColCount > 1;
        var mayBePeriod = _time < 0 ? row.ColCount >= names.Length : _time == 0 && Period.TryParse(Cell.Of(row, 0), out _);
        if (filled == 1 && !_columns.Contains(0) && !mayBePeriod)
        {
            _notes.Add(line);
            return false;
        }

        if (filled > names.Length || row.ColCount < names.Length)
            throw Slipped(line, row.ColCount);

        for (var j = 0; j < names.Length; j++)
        {
            if (!Cell.Of(row, j).SequenceEqual(names[j]))
                return true;
        }

        return false;
    }

    /// <summary>Empty fields past the header's end are harmless on every row, but on some rows they hide a slip.</summary>
    private void CheckWidth(int fields, int headerFields, int line)
    {
        if (_firstRow.Fields == 0)
            _firstRow = (fields, line);
        var widest = fields > _firstRow.Fields ? (Fields: fields, Line: line) : _firstRow;
        if (fields != _firstRow.Fields && widest.Fields > headerFields)
            throw Slipped(widest.Line, widest.Fields);
    }

    /// <summary>A stray quotation mark would otherwise swallow the rows after it without a word.</summary>
    private bool QuotesAreSound(ReadOnlySpan<char> row)
    {
        var inside = false;
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] != '"')
                continue;
            var beside = inside ? row[(i + 1)..].TrimStart(' ') : row[..i].TrimEnd(' ');
            if (!beside.IsEmpty && beside[inside ? 0 : ^1] is var next && next != '"' && next != _header.Separator)
                return false;
            inside = !inside;
        }

        return !inside;
    }

    private bool Passes(in SepReader.Row row)
    {
        var passes = true;
        foreach (var (column, condition) in _conditions)
            passes &= condition.Matches(Cell.Of(row, column));
        return passes;
    }

    private double Number(ReadOnlySpan<char> text, int line, int column)
    {
        if (Cell.TryNumber(text, _mark, out var value))
            return value;
        var (mark, other) = _mark == DecimalMark.Point ? ("point", DecimalMark.Comma) : ("comma", DecimalMark.Point);
        var kind = Cell.TryNumber(text, other, out _) ? $" with a decimal {mark}, like the file's others" : "";
        throw Fault(
            line,
            $"'{Cell.Excerpt(text)}' in the column '{_header.Names[column]}' is not a number{kind}. " +
            "Write a plain number, or leave the field empty if the value is missing");
    }

    private InvalidInputException Slipped(int line, int fields) => Fault(
        line,
        $"the row has {Wording.Count(fields, "field")}, and the header has {_header.Names.Length}. " +
        $"Give every row one field for each column, and quote any that holds a '{_header.Separator}'");

    private InvalidInputException Fault(int line, string what) => new($"{_header.Source.Name}, line {line}: {what}.");
}
