using CointCluster.Data.Tables;

namespace CointCluster.Data.Shaping;

/// <summary>The rows read from all files, in file order, with units and period labels numbered as they first appear.</summary>
internal sealed class ObservationTable(string[] columns)
{
    /// <summary>The unit's name when the data are one series.</summary>
    public const string OnlyUnit = "series";

    private const int MostCellsReserved = 1 << 25;

    private readonly List<SourceFile> _files = [];
    private readonly Dictionary<string, int> _unitNumbers = [], _timeNumbers = [];

    public string[] Columns => columns;

    public List<string> Units { get; } = [];

    /// <summary>The period labels as written, each with the first row that has it.</summary>
    public List<(string Label, int Row)> Times { get; } = [];

    public List<(int Unit, int Time, int Line)> Rows { get; } = [];

    /// <summary>Row by row; NaN where missing.</summary>
    public List<double> Values { get; } = [];

    public List<string> Warnings { get; } = [];

    public SourceFile FirstFile => _files[0];

    public bool IsOneFile => _files.Count == 1;

    /// <summary>The units that the options keep.</summary>
    public HashSet<string> Chosen { get; private set; } = [];

    /// <summary>The names that a header should hold, for these variables and options.</summary>
    public static string[] HeaderNames(IEnumerable<string> variables, DataOptions options) =>
        [.. variables.Concat(new RowFilter(options).Columns).Concat(new[] { options.Unit, options.Time }.OfType<string>()).Distinct()];

    public static ObservationTable Read(IEnumerable<Table> sources, string[] columns, DataOptions options)
    {
        var (table, filter) = (new ObservationTable(columns), new RowFilter(options));
        foreach (var source in sources)
            new LongReader(source, options, filter, table).Read();
        table.CheckComplete(filter);
        return table;
    }

    public void BeginFile(Table source, string? unitColumn, string? timeColumn, bool[] has)
    {
        var expected = (int)Math.Min(Rows.Count + (long)source.ExpectedRows, MostCellsReserved / columns.Length);
        Rows.EnsureCapacity(expected);
        Values.EnsureCapacity(expected * columns.Length);
        _files.Add(new SourceFile(new SourceName(source.Name, source.LineWord, source.Describe()), unitColumn, timeColumn, has, Rows.Count));
        ModelOptions.Require(
            unitColumn is null == FirstFile.UnitColumn is null && (_files.Count == 1 || (timeColumn is not null && FirstFile.TimeColumn is not null)),
            $"{FirstFile.Source.Name} and {source.Name} cannot be joined without a time column in each, and a unit column in both or neither. " +
            "Add the columns, or name them with `--unit` and `--time`.");
    }

    public int UnitNumber(string name)
    {
        if (_unitNumbers.TryAdd(name, Units.Count))
        {
            Units.Add(name);
            if (Units.Count > Limits.Units)
                Limits.Check(Units.Count, Limits.Units, "units or more", "Check `--unit`, or choose fewer with `--units` or `--where`.");
        }

        return _unitNumbers[name];
    }

    public void Add(int unit, ReadOnlySpan<char> time, int line, ReadOnlySpan<double> values)
    {
        if (!_timeNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(time, out var number))
        {
            Limits.Check(Times.Count + 1, Limits.Periods, "periods or more", "Check `--time`, or use a shorter file.");
            Times.Add((time.ToString(), Rows.Count));
            _timeNumbers[Times[^1].Label] = number = Times.Count - 1;
        }

        Limits.Check(Values.Count + values.Length, Limits.Cells, "cells or more", "Choose fewer rows with `--units` or `--where`.");
        Rows.Add((unit, number, line));
        Values.AddRange(values);
    }

    public SourceFile FileOf(int row) => _files.FindLast(file => file.FirstRow <= row) ?? FirstFile;

    public string Place(int row) => $"{FileOf(row).Source.Name}, {FileOf(row).Source.LineWord} {Rows[row].Line}";

    /// <summary>Where a period's label first stands.</summary>
    public string TimePlace(int time) => Place(Times[time].Row);

    public InvalidInputException Repeated(int first, int second, string period)
    {
        var (file, (unit, _, line)) = (FileOf(second), Rows[second]);
        var again = FileOf(first) == file ? $"{file.Source.LineWord} {line}" : Place(second);
        var key = (file.UnitColumn is null ? "" : $"unit {Units[unit]}, ") + $"period {period}";
        var remedy = file.UnitColumn is null ? "If the file holds several units, name their column with `--unit`"
            : $"Remove one row, choose among them with `--where`, or check that `--unit {file.UnitColumn}` and `--time {file.TimeColumn}` are the right columns";
        return new InvalidInputException($"{Place(first)} and {again} both hold {key}. {remedy}.");
    }

    /// <summary>Refuses a column that no file has, a filter that matched nothing, or no rows at all.</summary>
    private void CheckComplete(RowFilter filter)
    {
        ModelOptions.Require(_files.Count > 0, "No data file was given. Name a CSV file.");
        var available = string.Join("; ", _files.Select(file => file.Source.Description));
        foreach (var (j, name) in columns.Index())
        {
            ModelOptions.Require(
                _files.Any(file => file.Has[j]),
                $"The model needs the column '{name}', but {available}. Mend the name; one with spaces or symbols goes in backticks.");
        }

        filter.CheckAllMet(available);
        Chosen = filter.Chosen();
        ModelOptions.Require(Rows.Count > 0 && Chosen.Count > 0, $"No rows are left in {FirstFile.Source.Name} below its header. Check the file, `--where` and `--units`.");
    }

    /// <summary>A file, and which of the table's columns it has.</summary>
    internal sealed record SourceFile(SourceName Source, string? UnitColumn, string? TimeColumn, bool[] Has, int FirstRow);

    /// <summary>What messages say of a file, kept apart so that its bytes can be freed.</summary>
    internal sealed record SourceName(string Name, string LineWord, string Description);
}
