using CointCluster.Data.Periods;

namespace CointCluster.Data.Tables;

/// <summary>What columns' names say about them. Each list is in order of preference, in small letters without spaces or symbols.</summary>
internal static class Headers
{
    /// <summary>The range of numbers that are taken for years.</summary>
    public const int FirstYear = 1500, LastYear = 2200;

    public static readonly string[] Units =
    [
        "unit", "isocode", "countrycode", "iso3", "iso3c", "iso", "refarea", "geo", "location", "country", "countryname", "countrygroupname",
        "countryorarea", "referencearea", "economy", "id", "panelid", "unitid", "entity", "region", "state", "code",
    ];

    public static readonly string[] Times = ["date", "period", "timeperiod", "observationdate", "quarter", "qtr", "month", "year", "time", "t"];

    public static readonly string[] Values = ["obsvalue", "value", "values", "observationvalue"];

    public static readonly string[] Indicators =
    [
        "indicatorcode", "seriescode", "weosubjectcode", "naitem", "indicator", "variable", "series", "seriesid", "subject", "transaction",
        "transact", "item", "measure", "indicatorname", "seriesname", "subjectdescriptor",
    ];

    /// <summary>The names of columns of notes on a value, which never tell two series apart.</summary>
    private static readonly string[] Attributes =
    [
        "obsstatus", "observationstatus", "obsflag", "obsconf", "confstatus", "flag", "flags", "flagcodes", "decimals", "lastupdate",
        "estimatesstartafter", "yearcode", "action",
    ];

    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool IsAttribute(string name) => Attributes.Contains(Plain(name));

    /// <summary>The columns that have one of the usual names, the most usual first.</summary>
    public static IEnumerable<int> Among(string[] names, string[] usual)
    {
        var plain = Array.ConvertAll(names, Plain);
        return usual.Select(name => Array.IndexOf(plain, name)).Where(column => column >= 0);
    }

    /// <summary>How much a line looks like the header. The first line with the highest score is taken.</summary>
    public static (int Signs, int Fields) Score(string[] names, IReadOnlyCollection<string> wanted) => (
        wanted.Count(name => names.Contains(name, StringComparer.OrdinalIgnoreCase))
            + (names.Length < 2 ? 0 : new[] { Units, Times, Values }.Count(usual => Among(names, usual).Any()) + (PeriodColumns(names).Count > 0 ? 2 : 0))
            - (names.Any(name => NumberReader.TryAny(name, out var number) && !double.IsNaN(number) && !double.IsInteger(number)) ? 1 : 0),
        names.Length);

    /// <summary>The columns that are named by periods, with their labels; none unless they are in an order that a row of data would hardly have.</summary>
    /// <param name="names">The header.</param>
    /// <param name="known">Whether the user says that there are some.</param>
    public static List<(int Column, string Label)> PeriodColumns(string[] names, bool known = false)
    {
        List<(int Column, string Label)> columns =
            [.. from name in names.Index() let label = Period.InHeader(name.Item) where label is not null select (name.Index, label)];
        var counts = columns.Select(column => long.TryParse(column.Label, out var number) ? number : (long?)null).OfType<long>().ToArray();
        var hasUnits = known || (Among(names, Units).Any() && !Among(names, Times[..2]).Any());
        if (columns.Count == 0 || (columns[0].Column == 0 && !hasUnits))
            return [];
        if (columns.Count - counts.Length >= (hasUnits ? 1 : 3))
            return columns;
        var steps = counts.Zip(counts.Skip(1), (one, next) => next - one).ToArray();
        var areYears = counts.All(year => year is >= FirstYear and <= LastYear) && counts.Length >= (hasUnits ? 1 : 3)
            && (hasUnits || steps.All(step => Math.Abs(step) <= 10 && step * steps[0] > 0));
        return counts.Length > 0 && (areYears || (hasUnits && counts.Length >= (known ? 1 : 5) && steps.All(step => step == 1))) ? columns : [];
    }
}
