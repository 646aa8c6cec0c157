using nietras.SeparatedValues;

namespace CointCluster.Data.Csv;

/// <summary>A file's line of column names, with the separator that it uses.</summary>
/// <param name="Source">The file.</param>
/// <param name="Separator">Between fields.</param>
/// <param name="LinesAbove">Title lines before the header.</param>
/// <param name="Names">The names, up to the last that is not blank.</param>
internal sealed record CsvHeader(TextSource Source, char Separator, int LinesAbove, string[] Names)
{
    private const int LinesSearched = 50;

    private static readonly string[] UnitNames =
    [
        "unit", "isocode", "countrycode", "iso3", "iso3c", "iso", "country", "countryname", "id", "panelid", "unitid",
        "entity", "region", "state", "geo", "location", "refarea", "code",
    ];

    private static readonly string[] TimeNames = ["date", "period", "timeperiod", "observationdate", "quarter", "month", "year", "time", "t"];

    /// <summary>The first line, with the separator, that holds most of the wanted names.</summary>
    public static CsvHeader Find(TextSource source, IReadOnlyCollection<string> wanted)
    {
        using var reader = source.Open();
        CsvHeader? best = null;
        var bestScore = (Found: -1, Fields: 0);
        for (var line = 0; line < LinesSearched && bestScore.Found < wanted.Count && reader.ReadLine() is { } text; line++)
        {
            foreach (var separator in ",;\t|")
            {
                var names = Split(text, separator);
                var score = (Found: wanted.Count(name => names.Contains(name, StringComparer.OrdinalIgnoreCase)), Fields: names.Length);
                if (names.Length > 0 && score.CompareTo(bestScore) > 0)
                    (best, bestScore) = (new CsvHeader(source, separator, line, names), score);
            }
        }

        return best ?? throw new InvalidInputException($"{source.Name} is empty. It needs a line of column names, then the rows.");
    }

    /// <summary>The rows, starting with the header itself.</summary>
    public SepReader Open()
    {
        var reader = Source.Open();
        for (var line = 0; line < LinesAbove; line++)
            reader.ReadLine();
        return Options(Separator).From(reader);
    }

    /// <summary>The column with this name, or else with this name in another case; -1 if there is none.</summary>
    public int IndexOf(string name)
    {
        var comparison = Names.Contains(name) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int first = Array.FindIndex(Names, n => n.Equals(name, comparison)), last = Array.FindLastIndex(Names, n => n.Equals(name, comparison));
        return first == last ? first : throw new InvalidInputException(
            $"{Source.Name}, line {LinesAbove + 1}: columns {first + 1} and {last + 1} are both named '{name}'. Rename one of them.");
    }

    public int UnitColumn(string? given, IEnumerable<int> taken) => KeyColumn(given, "--unit", UnitNames, taken);

    public int TimeColumn(string? given, IEnumerable<int> taken) => KeyColumn(given, "--time", TimeNames, taken);

    public string Describe() => $"{Source.Name} has the columns {Wording.List(Names.Select(name => $"'{Cell.Excerpt(name)}'"), 30)}";

    private static SepReaderOptions Options(char separator) => new(new Sep(separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.All,
    };

    private static string[] Split(string line, char separator)
    {
        if (line.Length > 1 << 22 || !line.Contains(separator) && separator != ',')
            return [];

        using var reader = Options(separator).FromText(line.Count('"') % 2 == 0 ? line : line + '"');
        List<string> names = [];
        for (var j = 0; j == 0 ? reader.MoveNext() : j < reader.Current.ColCount; j++)
            names.Add(Cell.Trim(reader.Current[j].Span).ToString());
        return [.. names.Take(names.FindLastIndex(name => name.Length > 0) + 1)];
    }

    private int KeyColumn(string? given, string option, string[] usualNames, IEnumerable<int> taken)
    {
        if (given is not null)
        {
            return IndexOf(given) is >= 0 and var index ? index
                : throw new InvalidInputException($"`{option}` names the column '{given}', but {Describe()}. Use one of those.");
        }

        var plain = Array.ConvertAll(Names, name => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant());
        return usualNames.Select(name => Array.IndexOf(plain, name)).FirstOrDefault(index => index >= 0 && !taken.Contains(index), -1);
    }
}
