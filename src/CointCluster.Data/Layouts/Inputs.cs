using CointCluster.Data.Formats;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Layouts;

/// <summary>The one way from files to long tables.</summary>
internal sealed class Inputs
{
    /// <param name="sources">The files.</param>
    /// <param name="wanted">The variables; none for all.</param>
    /// <param name="options">How to read the files.</param>
    public Inputs(IEnumerable<Source> sources, IReadOnlyCollection<string> wanted, DataOptions options)
    {
        Filter = new RowFilter(options);
        var names = ObservationTable.HeaderNames(wanted, options);
        var files = sources.Select(source => new Parts(source, source.ReadTables(names, options).ConvertAll(SplitKeyTable.Unpack))).ToList();
        ModelOptions.Require(files.Count > 0, "No data file was given. Name one.");
        Parts.CheckSheet(files, options.Sheet);
        var all = files.SelectMany(file => file.Tables).ToList();
        Filter.CheckColumns(all);
        foreach (var (file, table) in from file in files from table in file.Choose(options, wanted, Warnings) select (file, table))
        {
            // Files of different publishers name their keys differently, so a key that is named need only be in one of them.
            string? Own(string? column) => column is not null && !table.Has(column) && all.Exists(other => other.Has(column)) ? null : column;
            try
            {
                Add(file, table, wanted, options with { Unit = Own(options.Unit), Time = Own(options.Time), Indicator = Own(options.Indicator) });
            }
            catch (InvalidInputException error) when (file.Advice(options) is { } advice)
            {
                throw new InvalidInputException($"{error.Message} {advice}");
            }
        }
    }

    /// <summary>Each long table, with the options that apply to it.</summary>
    public List<(Table Table, DataOptions Options)> Tables { get; } = [];

    public RowFilter Filter { get; }

    public List<SourceDescription> Sources { get; } = [];

    public List<string> Warnings { get; } = [];

    private static RenamedTable Rename(Table table, string variable, DataOptions options)
    {
        var columns = table.Has(variable) ? [table.Names[table.IndexOf(variable)]] : VariableColumns.Find(table, options, keepBlank: false, []);
        return columns is [var only] ? new RenamedTable(table, only, variable) : throw new InvalidInputException(
            $"'{variable}' is to name the one variable of {table.Name}, but that has {Wording.List(columns.Select(name => $"'{name}'"))}. " +
            $"Leave out `{variable}=`, and use those names.");
    }

    private void Add(Parts file, Table table, IReadOnlyCollection<string> wanted, DataOptions options)
    {
        var variable = file.Source.Variable;
        var holdsOne = file.HoldsOneVariable(table, wanted);
        table.OwnUnit = file.UnitOf(table, options);
        var arrangement = table.OwnUnit is null || table.Headings is not null ? Arrangement.Of(table, variable is null ? wanted : [], options, holdsOne) : null;
        if (holdsOne && variable is null && wanted.Count == 0 && arrangement?.Layout == TableLayout.UnitsAcross && !Countries.Dominate(table.Names))
        {
            var doubt = $"The sheets of {file.Source.Name} were read as variables, and their columns as units. If each sheet is a unit, add `--unit sheet`.";
            if (options.Layout == default && !Warnings.Contains(doubt))
                Warnings.Add(doubt);
        }

        Warnings.AddRange(table.Notices);
        Filter.FromPublisher |= arrangement is not null;
        Sources.Add(new SourceDescription(table.Name, table.Format, (arrangement?.Layout ?? TableLayout.Long).Name()));
        var tidy = arrangement is not null ? new Reshaper(table, arrangement, options, Filter, Warnings).Reshape(wanted, variable)
            : variable is null ? table
            : Rename(table, variable, options);
        tidy.Advice = file.Advice(options);
        Tables.Add((tidy, options));
    }

    private sealed class RenamedTable(Table table, string old, string name)
        : TableView(table, Array.ConvertAll(table.Names, column => column == old ? name : column))
    {
        public override RowReader Open() => Inner.Open();
    }
}
