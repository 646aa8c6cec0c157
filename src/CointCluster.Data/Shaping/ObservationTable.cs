using CointCluster.Data.Formulas;
using CointCluster.Data.Layouts;
using CointCluster.Data.Periods;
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

    /// <summary>Each file's period labels as written, each with the first row that has it.</summary>
    public List<(string Label, int Row)> Times { get; } = [];

    public List<(int Unit, int Time, int Line)> Rows { get; } = [];

    /// <summary>The values row by row; NaN where missing.</summary>
    public List<double> Values { get; } = [];

    public List<string> Warnings { get; } = [];

    public SourceFile FirstFile => _files[0];

    public bool IsOneFile => _files.Count == 1;

    /// <summary>The units that the options keep.</summary>
    public HashSet<string> Chosen { get; private set; } = [];

    /// <summary>The names that a header should hold, for these variables and options.</summary>
    public static string[] HeaderNames(IEnumerable<string> variables, DataOptions options) =>
        [.. variables.Concat(new RowFilter(options).Columns).Concat(new[] { options.Unit, options.Time, options.Indicator }.OfType<string>()).Distinct()];

    public static ObservationTable Read(Inputs inputs, string[] columns)
    {
        var table = Read(inputs.Tables, columns, inputs.Filter, inputs.Warnings);
        var alike = table.Chosen.GroupBy(unit => unit, StringComparer.OrdinalIgnoreCase).Where(same => same.Count() > 1);
        if (alike.Select(same => string.Join(" and ", same)).ToList() is { Count: > 0 } pairs)
            table.Warnings.Add($"Some units' names differ only in case, and were kept apart: {Wording.List(pairs)}.");
        return table;
    }

    /// <summary>Reads the rows of all tables. Refuses a column that no table has, a filter that matched nothing, or no rows at all.</summary>
    public static ObservationTable Read(List<(Table Table, DataOptions Options)> sources, string[] columns, RowFilter filter, List<string> warnings)
    {
        var (table, available) = (new ObservationTable(columns), string.Join("; ", sources.Select(source => source.Table.Describe())));
        table.Warnings.AddRange(warnings);

        // Another case will do for a name only if no table has the name itself, since y and Y are often a log and a level.
        var exact = columns.Where(name => sources.Exists(source => source.Table.Names.Contains(name))).ToHashSet();
        int Place(Table source, string name) => exact.Contains(name) && !source.Names.Contains(name) ? -1 : source.IndexOf(name);
        var used = sources.FindAll(source => columns.Any(name => Place(source.Table, name) >= 0));
        if (sources.Exists(source => source.Table.Offered is []))
            filter.CheckConditionsMet();
        if (Array.Find(columns, name => !used.Exists(source => source.Table.Has(name))) is { } absent)
        {
            var hint = StataOperators.Hint(absent) ?? Spelling.Suggest(absent, sources.SelectMany(source => source.Table.Offered ?? source.Table.Names));
            throw new InvalidInputException(
                $"The model needs the column '{absent}', but {available}.{hint} Mend the name; one with spaces or symbols goes in backticks. " +
                $"A file of one variable can be named as {absent}=FILE.{string.Concat(warnings.Select(notice => $" {notice}"))}");
        }

        ModelOptions.Require(used.Count > 0, $"No values are left in {sources[0].Table.Name} below its header. Check the file, `--where` and `--frequency`.");
        foreach (var (source, options) in used)
        {
            try
            {
                new LongReader(source, Array.ConvertAll(columns, name => Place(source, name)), options, filter, table).Read();
            }
            catch (InvalidInputException error) when (source.Advice is not null)
            {
                throw new InvalidInputException($"{error.Message} {source.Advice}");
            }
        }

        table.Warnings.AddRange(sources.Except(used)
            .Where(source => source.Table is { Part: null, IsReshaped: false })
            .Select(source => $"{source.Table.Name} has none of the variables, and was not used."));
        filter.CheckConditionsMet();
        filter.CheckUnitsMet();
        table.Chosen = filter.Chosen(table.Warnings);
        ModelOptions.Require(
            table.Rows.Count > 0 && table.Chosen.Count > 0,
            $"No rows are left in {used[0].Table.Name} below its header. Check the file, `--where`, `--frequency` and `--units`.");
        return table;
    }

    public void BeginFile(Table source, string? unitColumn, string? timeColumn, bool[] has)
    {
        _timeNumbers.Clear();
        var expected = (int)Math.Min(Rows.Count + (long)source.ExpectedRows, MostCellsReserved / columns.Length);
        Rows.EnsureCapacity(expected);
        Values.EnsureCapacity(expected * columns.Length);
        _files.Add(new SourceFile(new SourceName(source.Name, source.LineWord), unitColumn, timeColumn, has, Rows.Count));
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

    /// <summary>The period of each of <see cref="Times"/>. Dates stay days, unless files date the same periods differently.</summary>
    public Period[] Periods(DateStyle style)
    {
        var labels = Times.GroupBy(time => FileOf(time.Row)).Select(file => file.ToArray()).ToList();
        var files = labels.ConvertAll(times => PeriodColumn.Parse(Array.ConvertAll(times, time => time.Label), style, i => Place(times[i].Row)));
        Period[] all = [.. files.SelectMany(periods => periods)];
        var coarse = files.ConvertAll(Calendar.Coarsen);
        var alike = files.TrueForAll(periods => periods[0].Frequency == all[0].Frequency);
        if (coarse.TrueForAll(periods => periods[0].Frequency == coarse[0][0].Frequency) && coarse[0][0].Frequency < Frequency.Day
            && files.TrueForAll(periods => periods.Length > 2 || !alike))
            return alike && Calendar.Coarsen(all)[0].Frequency == coarse[0][0].Frequency ? all : [.. coarse.SelectMany(periods => periods)];

        // A file of a few dates may be a late release. One of many has a frequency of its own.
        var odd = Enumerable.Range(0, files.Count).FirstOrDefault(
            f => files[f][0].Frequency != all[0].Frequency
                || (Math.Min(files[f].Length, files[0].Length) >= Calendar.DatesThatSettle && coarse[f][0].Frequency != coarse[0][0].Frequency), -1);
        return odd < 0 ? all : throw PeriodColumn.Mixed(coarse[odd][0].ToString(), Place(labels[odd][0].Row), coarse[0][0].ToString(), Place(Times[0].Row));
    }

    public InvalidInputException Repeated(int first, int second, string period)
    {
        var (file, (unit, _, line)) = (FileOf(second), Rows[second]);
        var again = FileOf(first) == file ? $"{file.Source.LineWord} {line}" : Place(second);
        var key = (file.UnitColumn is null ? "" : $"unit {Units[unit]}, ") + $"period {period}";
        var (apart, inSheets) = (FileOf(first) != file, file.Source.Name.Contains(", sheet '", StringComparison.Ordinal));
        var remedy = file.UnitColumn is not null
            ? $"Choose among them with `--where` or `--range`, or check that `--unit {file.UnitColumn}` and `--time {file.TimeColumn}` are the right columns"
            : apart ? $"If each holds one unit, add `--unit {(inSheets ? Parts.BySheet : Parts.ByFile)}`"
            : "If the file holds several units, name their column with `--unit`";
        remedy += apart && inSheets ? ". To read one sheet, name it with `--sheet`"
            : !apart && Headers.Plain(file.TimeColumn ?? "") == "year" ? ". If another column numbers the quarters or months, call it 'quarter' or 'month'"
            : "";
        return new InvalidInputException($"{Place(first)} and {again} both hold {key}. {remedy}.");
    }

    /// <summary>A file, and which of the table's columns it has.</summary>
    internal sealed record SourceFile(SourceName Source, string? UnitColumn, string? TimeColumn, bool[] Has, int FirstRow);

    /// <summary>What messages say of a file, kept apart so that its bytes can be freed.</summary>
    internal sealed record SourceName(string Name, string LineWord);
}
