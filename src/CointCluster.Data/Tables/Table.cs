namespace CointCluster.Data.Tables;

/// <summary>Named columns and rows of cells, whatever format they came in.</summary>
/// <param name="name">The source's name in messages.</param>
/// <param name="names">The columns' names.</param>
internal abstract class Table(string name, string[] names)
{
    private static readonly string[] UnitNames =
    [
        "unit", "isocode", "countrycode", "iso3", "iso3c", "iso", "country", "countryname", "id", "panelid", "unitid",
        "entity", "region", "state", "geo", "location", "refarea", "code",
    ];

    private static readonly string[] TimeNames = ["date", "period", "timeperiod", "observationdate", "quarter", "month", "year", "time", "t"];

    public string Name => name;

    public string[] Names => names;

    /// <summary>Near enough to reserve memory by.</summary>
    public abstract int ExpectedRows { get; }

    /// <summary>The character between fields, for text that people may have typed; null if every row is an observation.</summary>
    public virtual char? Separator => null;

    /// <summary>Whether the text marks no encoding and is not UTF-8, so that one was assumed.</summary>
    public virtual bool EncodingAssumed => false;

    /// <summary>What <see cref="RowReader.Line"/> counts.</summary>
    public string LineWord => Separator is null ? "row" : "line";

    protected virtual string HeaderPlace => name;

    public static bool IsTimeName(string column) => TimeNames.Contains(Plain(column));

    /// <summary>The rows below the header.</summary>
    public abstract RowReader Open();

    /// <summary>The column with this name, or else with this name in another case; -1 if there is none.</summary>
    public int IndexOf(string column)
    {
        var comparison = names.Contains(column) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int first = Array.FindIndex(names, n => n.Equals(column, comparison)), last = Array.FindLastIndex(names, n => n.Equals(column, comparison));
        return first == last ? first : throw new InvalidInputException(
            $"{HeaderPlace}: columns {first + 1} and {last + 1} are both named '{column}'. Rename one of them.");
    }

    /// <summary>The columns of units and of periods, or -1. A column that the model uses is not taken for the units'.</summary>
    public (int Unit, int Time) Keys(DataOptions options, IEnumerable<int> variables)
    {
        var time = KeyColumn(options.Time, "--time", TimeNames, options.Unit is null ? [] : [IndexOf(options.Unit)]);
        return (KeyColumn(options.Unit, "--unit", UnitNames, [.. variables, time]), time);
    }

    public string Describe() => $"{name} has the columns {Wording.List(names.Select(column => $"'{Cell.Excerpt(column)}'"), 30)}";

    public string Place(int line) => $"{name}, {LineWord} {line}";

    private static string Plain(string column) => string.Concat(column.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private int KeyColumn(string? given, string option, string[] usualNames, int[] taken)
    {
        if (given is not null)
        {
            return IndexOf(given) is >= 0 and var index ? index
                : throw new InvalidInputException($"`{option}` names the column '{given}', but {Describe()}. Use one of those.");
        }

        var plain = Array.ConvertAll(names, Plain);
        return usualNames.Select(usual => Array.IndexOf(plain, usual)).FirstOrDefault(index => index >= 0 && !taken.Contains(index), -1);
    }
}
