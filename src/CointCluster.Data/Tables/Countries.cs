using System.Text.RegularExpressions;

namespace CointCluster.Data.Tables;

/// <summary>Knows countries by their codes and English names.</summary>
/// <remarks>
/// The list is ISO 3166-1, as Debian's iso-codes 4.15 has it. The runtime's regions would need ICU, which the tool does without,
/// and would let a file read differently on two machines.
/// </remarks>
internal static partial class Countries
{
    /// <summary>Former states, and the codes of publishers that depart from ISO.</summary>
    private const string OtherCodes =
        "UK EL XK XKX KSV KOS UVK WBG CHI ANT SUN CSK YUG DDR SCG ZAR ROM TMP GER DEN JAP NED NET SWI SUI SPA POR GRE IRE UKD OWID_KOS";

    /// <summary>Usual names that no ISO name starts with.</summary>
    private const string OtherNames =
        "Russia|Turkey|Kosovo|Brunei|Cape Verde|Ivory Coast|Swaziland|Macedonia|Burma|Macau|Lao PDR|Kyrgyz Republic|East Timor|Vatican|USSR|Soviet Union|" +
        "Czechoslovakia|Yugoslavia|West Germany|East Germany|Serbia and Montenegro|Netherlands Antilles|Channel Islands|West Bank and Gaza|Chinese Taipei|" +
        "Hong Kong SAR|Macao SAR|Taiwan Province of China|Republic of Korea|DR Congo|Democratic Republic of the Congo|Democratic Republic of Congo|" +
        "Republic of Congo|Great Britain|U.S.|U.K.|United Republic of Tanzania|British Virgin Islands|United States Virgin Islands|Faeroe Islands|" +
        "São Tomé and Príncipe|S. Africa|Republic of South Africa|Federated States of Micronesia|Fed. States of Micronesia|Central African Rep.";

    private static readonly string[][] Iso =
        [.. Embedded.Text(typeof(Countries), "iso-3166-1.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('|'))];

    private static readonly HashSet<string> Codes = [.. Iso.SelectMany(country => country[..2]), .. OtherCodes.Split(' ')];

    private static readonly HashSet<string> Names = [.. Iso.SelectMany(country => country[2..]).Concat(OtherNames.Split('|')).Select(Key)];

    /// <summary>
    /// Whether a text names a country. A code counts in capitals only. What follows a comma, colon or bracket is passed over, as in "AT:Austria".
    /// </summary>
    public static bool IsKnown(string name) => Codes.Contains(name) || (name.Length > 2 && (Codes.Contains(name.Split(':')[0]) || Names.Contains(Key(name))));

    /// <summary>Whether some names are of different countries, and not of variables.</summary>
    /// <remarks>The shorter a name, the likelier it fits by chance: IND may be industry, and a third of all pairs of letters are codes.</remarks>
    public static bool Dominate(IReadOnlyCollection<string> names)
    {
        var known = names.Where(IsKnown).ToList();
        var all = names.Count(name => IsKnown(name) || !Aggregates.IsGroup(name, amongCountries: true));
        var areEnough = known.Count(name => name.Length > 3) >= 2 ? 4 * known.Count >= all
            : known.Count(name => name.Length > 2) >= 2 ? 2 * known.Count >= all
            : known.Count >= 3 && 4 * known.Count >= 3 * all;
        return areEnough && 3 * known.Distinct().DistinctBy(Key).Count() >= 2 * known.Distinct().Count();
    }

    /// <summary>Whether a key's distinct cells are countries, and their groups, more often than not.</summary>
    public static bool Fill(IReadOnlyCollection<string> cells)
    {
        var known = cells.Count(IsKnown);
        var others = cells.Count(cell => !IsKnown(cell) && !Aggregates.IsGroup(cell, amongCountries: true));
        return known > (cells.All(cell => cell.Length <= 2) ? 2 : 1) * others;
    }

    private static string Key(string name) => Headers.Plain(Remarks().Replace(name.Replace("&", "and").Replace("St. ", "Saint "), ""));

    [GeneratedRegex(@"^[Tt]he |[,:(\[].*|[0-9*]+$")]
    private static partial Regex Remarks();
}
