using System.Text.RegularExpressions;

namespace CointCluster.Data.Tables;

/// <summary>Tells the publishers' groups of countries by their codes or names.</summary>
internal static partial class Aggregates
{
    private static readonly HashSet<string> WorldBank =
    [
        .. ("AFE AFW ARB CEB CSS EAP EAR EAS ECA ECS EMU EUU FCS HIC HPC IBD IBT IDA IDB IDX INX LAC LCN LDC LIC LMC LMY LTE MEA MIC MNA NAC " +
            "OED OSS PRE PSS PST SAS SSA SSF SST TEA TEC TLA TMN TSA TSS UMC WLD").Split(' '),
    ];

    /// <summary>A lone match in a user's own file is likelier a unit that was meant, such as the euro area beside Japan.</summary>
    public static List<string> Among(IReadOnlyCollection<string> units, bool fromPublisher)
    {
        var found = units.Where(unit => WorldBank.Contains(unit) || Code().IsMatch(unit) || Name().IsMatch(unit)).ToList();
        return found.Count < units.Count && (fromPublisher || found.Count > 1 || found is ["WLD" or "World" or "Total"]) ? found : [];
    }

    [GeneratedRegex(@"^(E[AU]([0-9]{2}(_20[0-9]{2}|OECD)?)?|EEA([0-9]{2}(_20[0-9]{2})?)?|EFTA|OECD[A-Z]{0,3}|OAVG|G-?(7|20)|NAFTA|USMCA|WXOECD|OWID_WRL)$")]
    private static partial Regex Code();

    [GeneratedRegex(
        @"^(World|Total|Average|(Western|Eastern) Europe|Arab World|North America|South Asia|Not classified|(Africa|Asia|Europe|Oceania|South America))$|" +
        @"^(Euro area|Euro ?zone|European Union|OECD|Non-OECD|G-?(7|20)\b|ASEAN|" +
        @"Africa (Eastern|Western) and|Central Europe and|East Asia &|Europe & Central|Latin America|Middle East|Sub-Saharan Africa|" +
        @"IBRD|IDA |Fragile and conflict|Heavily indebted|" +
        @"Least developed|Emerging |Commonwealth of Independent)|[ -]income\b|\(Region\)|small states|demographic dividend|advanced economies",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Name();
}
