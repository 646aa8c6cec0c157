using CointCluster.Data.Formats;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>The one way from files to long tables: it picks the sheets and entries that hold data, and reshapes each.</summary>
internal sealed class Inputs
{
    private const int NumbersOfNote = 40;

    private readonly DataOptions _options;
    private readonly IReadOnlyCollection<string> _wanted;

    /// <param name="sources">The files.</param>
    /// <param name="wanted">The variables; none for all.</param>
    /// <param name="options">How to read them.</param>
    public Inputs(IEnumerable<Source> sources, IReadOnlyCollection<string> wanted, DataOptions options)
    {
        (_options, _wanted, Filter) = (options, wanted, new RowFilter(options));
        var names = ObservationTable.HeaderNames(wanted, options);
        var files = sources.Select(source => (Source: source, Tables: source.ReadTables(names, options).ConvertAll(SplitKeyTable.Unpack))).ToList();
        ModelOptions.Require(files.Count > 0, "No data file was given. Name one.");
        var parts = files.SelectMany(file => file.Tables).Select(table => table.Part).OfType<string>().ToList();
        ModelOptions.Require(
            options.Sheet is null || files.Exists(file => Sheet(file.Tables) is not null),
            $"`--sheet` names '{options.Sheet}', but {(parts.Count == 0 ? "no file has sheets. Remove it" : $"the sheets are {Wording.List(parts.Select(part => $"'{part}'"), 30)}. Use one of those")}.");

        // Files of different publishers name their keys differently, so a key that is named need only be in one of them.
        string? Where(string? column, Table table) => column is not null && !table.Has(column) && files.Exists(file => file.Tables.Exists(other => other.Has(column))) ? null : column;
        foreach (var (source, tables) in files)
            Add(source, tables, table => options with { Unit = Where(options.Unit, table), Time = Where(options.Time, table), Indicator = Where(options.Indicator, table) });
    }

    /// <summary>Each long table, with the options that apply to it.</summary>
    public List<(Table Table, DataOptions Options)> Tables { get; } = [];

    public RowFilter Filter { get; }

    public List<SourceDescription> Sources { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>By name, or by number from 1.</summary>
    private Table? Sheet(List<Table> tables) => tables.Find(table => table.Part?.Trim().Equals(_options.Sheet, StringComparison.OrdinalIgnoreCase) == true)
        ?? (int.TryParse(_options.Sheet, out var number) && tables[0].Part is not null ? tables.ElementAtOrDefault(number - 1) : null);

    private void Add(Source source, List<Table> all, Func<Table, DataOptions> optionsFor)
    {
        var used = _options.Sheet is not null && Sheet(all) is { } sheet ? [sheet] : all.Count == 1 ? all : all.FindAll(table => HoldsData(table, optionsFor(table)));
        var parts = Wording.List((used.Count > 0 ? used : all).Select(table => $"'{table.Part}'"));
        ModelOptions.Require(used.Count > 0, $"No part of {source.Name} plainly holds the data. Choose among {parts} with `--sheet`.");
        ModelOptions.Require(used.Count == 1 || source.Variable is null, $"{source.Name} holds several tables, and '{source.Variable}' can name only one. Choose among {parts} with `--sheet`.");
        var skipped = all.Except(used).Where(table => _options.Sheet is null && table.Sample().Sum(cells => cells.Count(cell => NumberReader.TryAny(cell, out _))) >= NumbersOfNote);
        Warnings.AddRange(skipped.Select(table => $"{table.Name} holds numbers but no plain periods, and was passed over. To read it, name it with `--sheet`."));
        foreach (var table in used)
        {
            // Sheets with the same columns, or one that the model names, hold a variable each.
            var holdsOne = source.Variable is not null || (table.IsSheet && !_wanted.Any(table.Has)
                && (_wanted.Contains(table.Part, StringComparer.OrdinalIgnoreCase) || all.Exists(other => other != table && 2 * other.Names.Intersect(table.Names, StringComparer.OrdinalIgnoreCase).Count() > table.Names.Length)));
            var options = optionsFor(table);
            var arrangement = Arrangement.Of(table, source.Variable is null ? _wanted : [], options, holdsOne);
            Filter.FromPublisher |= arrangement is not null;
            Sources.Add(new SourceDescription(table.Name, table.Format, (arrangement?.Layout ?? TableLayout.Long).Name()));
            Tables.Add((
                arrangement is not null ? new Reshaper(table, arrangement, options, Filter, Warnings).Reshape(_wanted, source.Variable)
                    : source.Variable is null ? table : Rename(table, source.Variable, options),
                options));
        }
    }

    /// <summary>Whether a table among several is one of observations, and not a title page or a list of codes.</summary>
    private bool HoldsData(Table table, DataOptions options)
    {
        if (table.Names.Length < 2 || table.Sample() is var sample && sample.All(cells => cells.Count == 0))
            return false;
        if (Headers.PeriodColumns(table.Names).Count > 0 || (_wanted.Count > 0 && _wanted.All(table.Has)))
            return true;
        var time = table.Keys(options with { Unit = null, Time = options.Time is { } name && table.Has(name) ? name : null }, []).Time;
        return time >= 0 && sample.Where((_, j) => j != time).Any(cells => cells.Exists(cell => NumberReader.TryAny(cell, out _)));
    }

    private static RenamedTable Rename(Table table, string variable, DataOptions options)
    {
        var columns = table.Has(variable) ? [table.Names[table.IndexOf(variable)]] : VariableColumns.Find(table, options, keepBlank: false, []);
        return columns is [var only] ? new RenamedTable(table, only, variable) : throw new InvalidInputException(
            $"'{variable}' is to name the one variable of {table.Name}, but that has {Wording.List(columns.Select(name => $"'{name}'"))}. Leave out `{variable}=`, and use those names.");
    }

    private sealed class RenamedTable : Table
    {
        private readonly Table _table;

        public RenamedTable(Table table, string old, string name)
            : base(table.Name, Array.ConvertAll(table.Names, column => column == old ? name : column)) =>
            (_table, IsFreeForm, Separator, EncodingAssumed, DeclaredKeys) = (table, table.IsFreeForm, table.Separator, table.EncodingAssumed, table.DeclaredKeys);

        public override int ExpectedRows => _table.ExpectedRows;

        public override RowReader Open() => _table.Open();
    }
}
