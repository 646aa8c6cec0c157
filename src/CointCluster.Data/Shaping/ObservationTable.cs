using CointCluster.Data.Csv;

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

    public void BeginFile(CsvHeader header, string? unitColumn, string? timeColumn, bool[] has)
    {
        var expected = (int)Math.Min(Rows.Count + (long)header.Source.Lines, MostCellsReserved / columns.Length);
        Rows.EnsureCapacity(expected);
        Values.EnsureCapacity(expected * columns.Length);
        _files.Add(new SourceFile(header.Source.Name, header.Describe(), unitColumn, timeColumn, has, Rows.Count));
        ModelOptions.Require(
            unitColumn is null == FirstFile.UnitColumn is null && (_files.Count == 1 || (timeColumn is not null && FirstFile.TimeColumn is not null)),
            $"{FirstFile.Name} and {header.Source.Name} cannot be joined without a time column in each, and a unit column in both or neither. " +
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

    public string Place(int row) => $"{FileOf(row).Name}, line {Rows[row].Line}";

    /// <summary>Refuses a column that no file has, a filter that matched nothing, or no rows at all.</summary>
    public void CheckComplete(RowFilter filter)
    {
        ModelOptions.Require(_files.Count > 0, "No data file was given. Name a CSV file.");
        var available = string.Join("; ", _files.Select(file => file.Description));
        foreach (var (j, name) in columns.Index())
        {
            ModelOptions.Require(
                _files.Any(file => file.Has[j]),
                $"The model needs the column '{name}', but {available}. Mend the name; one with spaces or symbols goes in backticks.");
        }

        filter.CheckAllMet(available);
        ModelOptions.Require(Rows.Count > 0 && filter.Chosen().Count > 0, $"No rows are left in {FirstFile.Name} below its header. Check the file, `--where` and `--units`.");
    }

    /// <summary>A file, and which of the table's columns it has.</summary>
    internal sealed record SourceFile(string Name, string Description, string? UnitColumn, string? TimeColumn, bool[] Has, int FirstRow);
}
