using CointCluster.Data.Periods;

namespace CointCluster.Data.Tables;

/// <summary>Named columns and rows of cells, whatever format they came in.</summary>
/// <param name="name">The source's name in messages.</param>
/// <param name="names">The columns' names.</param>
internal abstract class Table(string name, string[] names)
{
    private const int RowsSampled = 30, RowsSurveyed = 20_000;

    public string Name => name;

    public string[] Names => names;

    public string Format { get; init; } = "";

    /// <summary>The sheet or the archive's entry that the table is, if any.</summary>
    public string? Part { get; private set; }

    public bool IsSheet { get; private set; }

    /// <summary>Whether people may have put blank lines and notes among the table's rows.</summary>
    public bool IsFreeForm { get; init; }

    /// <summary>The key columns, where the file itself names them.</summary>
    public (string? Unit, string? Time) DeclaredKeys { get; init; }

    /// <summary>The unit of all the table's rows, if the sheet or file is named after one, and what <c>--unit</c> calls that key.</summary>
    public (string Key, string Name)? OwnUnit { get; set; }

    /// <summary>Whether the declared keys are the only ones, and the rows have passed the filter already.</summary>
    public bool IsReshaped { get; init; }

    /// <summary>The character between fields, for delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether the text marks no encoding and is not UTF-8, so that one was assumed.</summary>
    public bool EncodingAssumed { get; init; }

    /// <summary>The variables that the source has, if only some were read.</summary>
    public string[]? Offered { get; init; }

    /// <summary>The columns of values, if a header of several rows has given each more than a name.</summary>
    public ValueColumn[]? Headings { get; set; }

    /// <summary>Why a header of several rows cannot be read without a word from the user.</summary>
    public string? Doubt { get; set; }

    /// <summary>Longer names from a header of several rows, by column.</summary>
    public Dictionary<int, string?> Labels { get; set; } = [];

    /// <summary>What was passed over or assumed in finding the table.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>What to add to a refusal of the table's rows: that the file has other tables.</summary>
    public string? Advice { get; set; }

    /// <summary>The number of rows, near enough to reserve memory by.</summary>
    public abstract int ExpectedRows { get; }

    /// <summary>What <see cref="RowReader.Line"/> counts.</summary>
    public string LineWord => Separator is null ? "row" : "line";

    /// <summary>The rows below the header.</summary>
    public abstract RowReader Open();

    /// <summary>The publisher's longer name for a column.</summary>
    public virtual string? LabelOf(int column) => Labels.GetValueOrDefault(column);

    public Table Within(string? part, bool isSheet = false)
    {
        (Part, IsSheet) = (Part ?? part, IsSheet || isSheet);
        return this;
    }

    /// <summary>The column with a name, or else with that name in another case; -1 if there is none.</summary>
    public int IndexOf(string column)
    {
        var comparison = names.Contains(column) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int first = Array.FindIndex(names, n => n.Equals(column, comparison)), last = Array.FindLastIndex(names, n => n.Equals(column, comparison));
        return first == last ? first : throw new InvalidInputException(names[first] == names[last]
            ? $"{name}: columns {first + 1} and {last + 1} are both named '{column}'. Leave one out with `--range`, or give `--header-rows`."
            : $"{name}: '{column}' could be the column '{names[first]}' or '{names[last]}'. Write it as one of those.");
    }

    public bool Has(string column) => names.Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>The column that an option names.</summary>
    public int Required(string column, string option) => IndexOf(column) is >= 0 and var index ? index
        : throw new InvalidInputException($"`{option}` names the column '{column}', but {Describe()}.{Spelling.Suggest(column, names)} Use one of those.");

    /// <summary>The columns of units and of periods, or -1. A column that the model uses is not taken for the units'.</summary>
    public (int Unit, int Time) Keys(DataOptions options, IEnumerable<int> variables)
    {
        int Declared(string? key) => key is null ? -1 : Array.IndexOf(names, key);
        if (IsReshaped)
            return (Declared(DeclaredKeys.Unit), Declared(DeclaredKeys.Time));
        var unit = options.Unit is null || OwnUnit is not null ? -1 : Required(options.Unit, "--unit");
        var time = options.Time is not null ? Required(options.Time, "--time")
            : Headers.Among(names, Headers.Times).Prepend(Declared(DeclaredKeys.Time)).Concat(DateColumns()).FirstOrDefault(j => j >= 0 && j != unit, -1);
        if (options.Time is null && time != Declared(DeclaredKeys.Time))
            RefuseCountBesideYears(time);
        if (unit >= 0 || OwnUnit is not null)
            return (unit, time);
        var finder = new UnitColumn(this);
        return (finder.Find(Headers.Units, [time, .. variables]) is >= 0 and var named ? named : finder.FindUnnamed(time), time);
    }

    /// <summary>The first rows' cells, column by column, without the empty ones.</summary>
    public List<string>[] Sample => field ??= ReadSample();

    /// <summary>The distinct cells of each of some columns, from many more rows than the <see cref="Sample"/>.</summary>
    public Dictionary<int, HashSet<string>> Survey(IEnumerable<int> columns)
    {
        var cells = columns.ToDictionary(j => j, _ => new HashSet<string>());
        using var row = Open();
        for (var count = 0; cells.Count > 0 && count < RowsSurveyed && row.MoveNext(); count++)
        {
            // A heading or a footnote has little beside its first cell.
            if (row.Fields < names.Length - 1 || (row.Text(names.Length - 1).IsEmpty && row.Text(names.Length / 2).IsEmpty && row.Text(1).IsEmpty))
                continue;
            foreach (var (j, distinct) in cells)
            {
                if (row.Text(j) is { IsEmpty: false } text)
                    distinct.GetAlternateLookup<ReadOnlySpan<char>>().Add(text);
            }
        }

        return cells;
    }

    /// <summary>A clause that describes the table, for the middle of a sentence.</summary>
    public string Describe() =>
        $"{(name.StartsWith("The ", StringComparison.Ordinal) ? $"t{name[1..]}" : name)} has the {(Offered is null ? "columns" : "variables")} " +
        $"{Wording.List((Offered ?? names).Select(column => $"'{Cell.Excerpt(column)}'"), 30)}";

    public string Place(int line) => $"{name}, {LineWord} {line}";

    /// <summary>
    /// Refuses a count of periods beside a column of years. The count may start afresh in each unit or each year, and so pair distant periods.
    /// </summary>
    private void RefuseCountBesideYears(int time)
    {
        var year = Headers.Among(names, ["year"]).FirstOrDefault(time);
        if (year == time || Sample[time].Count == 0 || new TimeColumn(this, time).Year >= 0)
            return;
        ModelOptions.Require(
            !Sample[time].TrueForAll(cell => int.TryParse(Period.Whole(cell), out var count) && count < Headers.FirstYear),
            $"In {name}, the periods could be the years in '{names[year]}' or the count in '{names[time]}'. Name one with `--time`. " +
            "If the count numbers each year's quarters or months, call it 'quarter' or 'month'.");
    }

    private List<string>[] ReadSample()
    {
        var cells = Array.ConvertAll(names, _ => new List<string>());
        using var row = Open();
        for (var count = 0; count < RowsSampled && row.MoveNext(); count++)
        {
            for (var j = 0; j < Math.Min(names.Length, row.Fields); j++)
            {
                if (row.Text(j) is { IsEmpty: false } text)
                    cells[j].Add(text.ToString());
            }
        }

        return cells;
    }

    /// <summary>Columns that mostly hold dates, whatever their names. A first column with no name may hold years too.</summary>
    private IEnumerable<int> DateColumns()
    {
        foreach (var (j, cells) in Sample.Index())
        {
            var takesNumbers = j == 0 && names[0].Length == 0;
            if (2 * cells.Count(cell => Cell.IsPeriod(cell) && (takesNumbers || !long.TryParse(Period.InHeader(cell), out _))) > cells.Count)
                yield return j;
        }
    }
}
