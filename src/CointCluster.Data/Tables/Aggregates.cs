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

    /// <summary>The groups among some units. A lone match in a user's own file is likelier a unit that was meant, such as the euro area beside Japan.</summary>
    public static List<string> Among(IReadOnlyCollection<string> units, bool fromPublisher)
    {
        var amongCountries = Countries.Fill(units);
        var found = units.Where(unit => IsGroup(unit, amongCountries)).ToList();
        var isPlain = fromPublisher || found.Count > 1 || found.TrueForAll(unit => Sum().IsMatch(unit) && (amongCountries || !unit.Contains(' ')));
        return found.Count < units.Count && isPlain ? found : [];
    }

    /// <param name="unit">A name or a code.</param>
    /// <param name="amongCountries">Whether most units are countries, so that a word such as "Asia" or "Other" is enough.</param>
    public static bool IsGroup(string unit, bool amongCountries) =>
        WorldBank.Contains(unit) || Code().IsMatch(unit) || Name().IsMatch(unit)
        || (amongCountries && !Countries.IsKnown(unit) && (Sum().IsMatch(unit) || Region().IsMatch(unit) || LooseCode().IsMatch(unit)));

    [GeneratedRegex(@"^(WLD|World)$|\bTotal\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Sum();

    [GeneratedRegex(
        @"\b(World|Global|Africa|Asia|Europe|Americas?|Oceania|Australasia|[MP]\w+nesia|Caribbean|Pacific|Middle East|Offshoots|OECD|OPEC|CIS|BRICS|EU[0-9]*|" +
        @"Euro|Union|countries|economies|regions?|areas?|states|markets|average|aggregate)\b|^(Others?|Rest of|of which|All)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Region();

    /// <summary>The codes for groups of the BIS, the ECB and Our World in Data.</summary>
    [GeneratedRegex("^([0-9][A-Z]|X[A-Z]|[UI][0-9]|OWID_[A-Z0-9]+)(:|$)")]
    private static partial Regex LooseCode();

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
