using System.Text.RegularExpressions;

namespace CointCluster.Data.Formulas;

/// <summary>Stata's D., L., F. and S., which in a formula read as parts of a column's name.</summary>
internal static partial class StataOperators
{
    /// <summary>A sentence that writes a name's operator as a term, with a space before it; null if the name has no operator.</summary>
    public static string? Hint(string name) => AsTerm(name) is var term && term != name ? $" If that is Stata's operator, write {term}." : null;

    private static string AsTerm(string name)
    {
        if (Operator().Match(name) is not { Success: true } match)
            return name;
        var count = match.Groups["count"].Value;
        var operand = AsTerm(match.Groups["rest"].Value is ['.', .. var rest] ? rest : match.Groups["rest"].Value);
        var periods = count is "" or "1" ? "" : $", {count}";
        return char.ToUpperInvariant(name[0]) switch
        {
            'L' => $"lag({operand}{periods})",
            'F' => $"lead({operand}{periods})",
            'S' => $"diff({operand}{periods})",
            _ => count == "2" ? $"diff(diff({operand}))" : $"diff({operand})",
        };
    }

    [GeneratedRegex(@"^(?:[LFS](?<count>[0-9]{0,3})|D(?<count>[12]?))(?<rest>(?:[DLFS][0-9]{0,3}){0,3}\..{1,80})$", RegexOptions.IgnoreCase)]
    private static partial Regex Operator();
}
