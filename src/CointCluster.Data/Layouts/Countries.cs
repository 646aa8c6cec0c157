using System.Globalization;

namespace CointCluster.Data.Layouts;

/// <summary>Enough countries to tell a header of units from one of variables.</summary>
internal static class Countries
{
    private static readonly HashSet<string> Known =
    [
        .. ("ARG AUS AUT BEL BGD BGR BRA CAN CHE CHL CHN COL CZE DEU DNK DZA EGY ESP EST ETH FIN FRA GBR GHA GRC HKG HRV HUN IDN IND IRL IRN " +
            "ISL ISR ITA JPN KEN KOR LTU LUX LVA MAR MEX MYS NGA NLD NOR NZL PAK PER PHL POL PRT ROU RUS SAU SEN SGP SVK SVN SWE THA TUR TWN " +
            "TZA UGA UKR URY USA VEN VNM ZAF").Split(' '),
        .. ("Algeria,Argentina,Australia,Austria,Belgium,Brazil,Bulgaria,Canada,Chile,China,Colombia,Croatia,Denmark,Egypt,Estonia,Ethiopia," +
            "Finland,France,Germany,Ghana,Greece,Hungary,Iceland,India,Indonesia,Ireland,Israel,Italy,Japan,Kenya,Korea,Latvia,Lithuania," +
            "Luxembourg,Malaysia,Mexico,Morocco,Netherlands,New Zealand,Nigeria,Norway,Pakistan,Peru,Philippines,Poland,Portugal,Romania," +
            "Russia,Singapore,Slovenia,South Africa,Spain,Sweden,Switzerland,Thailand,United Kingdom,United States").Split(','),
    ];

    public static bool Dominate(IReadOnlyCollection<string> names) => names.Count(IsKnown) is >= 2 and var count && 4 * count >= names.Count;

    private static bool IsKnown(string name) =>
        Known.Contains(name) || Known.Contains(CultureInfo.InvariantCulture.TextInfo.ToTitleCase(name.ToLowerInvariant()));
}
