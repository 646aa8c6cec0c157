using CointCluster.Data.Periods;

namespace CointCluster.Data.Tables;

/// <summary>Named columns and rows of cells, whatever format they came in.</summary>
/// <param name="name">The source's name in messages.</param>
/// <param name="names">The columns' names.</param>
internal abstract class Table(string name, string[] names)
{
    private const int RowsSampled = 30;

    public string Name => name;

    public string[] Names => names;

    public string Format { get; init; } = "";

    /// <summary>The sheet or the archive's entry that it is, if any.</summary>
    public string? Part { get; private set; }

    public bool IsSheet { get; private set; }

    /// <summary>Whether people may have put blank lines and notes among its rows.</summary>
    public bool IsFreeForm { get; init; }

    /// <summary>The key columns, where the file itself names them.</summary>
    public (string? Unit, string? Time) DeclaredKeys { get; init; }

    /// <summary>The unit of all its rows, if its sheet or file is named after one, and what <c>--unit</c> calls that key.</summary>
    public (string Key, string Name)? OwnUnit { get; set; }

    /// <summary>Whether the declared keys are the only ones, and the rows have passed the filter already.</summary>
    public bool IsReshaped { get; init; }

    /// <summary>The character between fields, for delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether the text marks no encoding and is not UTF-8, so that one was assumed.</summary>
    public bool EncodingAssumed { get; init; }

    /// <summary>The variables that the source has, if it was read for only some.</summary>
    public string[]? Offered { get; init; }

    /// <summary>Near enough to reserve memory by.</summary>
    public abstract int ExpectedRows { get; }

    /// <summary>What <see cref="RowReader.Line"/> counts.</summary>
    public string LineWord => Separator is null ? "row" : "line";

    /// <summary>The rows below the header.</summary>
    public abstract RowReader Open();

    /// <summary>The publisher's longer name for a column.</summary>
    public virtual string? LabelOf(int column) => null;

    public Table Within(string? part, bool isSheet = false)
    {
        (Part, IsSheet) = (Part ?? part, IsSheet || isSheet);
        return this;
    }

    /// <summary>The column with this name, or else with this name in another case; -1 if there is none.</summary>
    public int IndexOf(string column)
    {
        var comparison = names.Contains(column) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int first = Array.FindIndex(names, n => n.Equals(column, comparison)), last = Array.FindLastIndex(names, n => n.Equals(column, comparison));
        return first == last ? first : throw new InvalidInputException(names[first] == names[last]
            ? $"{name}: columns {first + 1} and {last + 1} are both named '{column}'. Rename one of them."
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
        var usual = OwnUnit is not null ? [] : Headers.Among(names, Headers.Units).Prepend(Declared(DeclaredKeys.Unit));
        return (unit >= 0 ? unit : usual.FirstOrDefault(j => j >= 0 && j != time && !variables.Contains(j), -1), time);
    }

    /// <summary>The first rows' cells, column by column, without the empty ones.</summary>
    public List<string>[] Sample => field ??= ReadSample();

    /// <summary>A clause, for the middle of a sentence.</summary>
    public string Describe() =>
        $"{(name.StartsWith("The ", StringComparison.Ordinal) ? $"t{name[1..]}" : name)} has the {(Offered is null ? "columns" : "variables")} " +
        $"{Wording.List((Offered ?? names).Select(column => $"'{Cell.Excerpt(column)}'"), 30)}";

    public string Place(int line) => $"{name}, {LineWord} {line}";

    /// <summary>Such a count may start afresh in each unit or each year, and would then pair periods that lie years apart.</summary>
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
            if (2 * cells.Count(cell => Period.InHeader(cell) is { } label
                && (!long.TryParse(label, out var year)
                    || (j == 0 && names[0].Length == 0 && year is >= Headers.FirstYear and <= Headers.LastYear))) > cells.Count)
                yield return j;
        }
    }
}
