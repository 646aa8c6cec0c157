using System.Globalization;
using System.Text.RegularExpressions;
using CointCluster.Data.Periods;

namespace CointCluster.Data.Framing;

/// <summary>A header's row of quarters or months, below its row of years.</summary>
internal static partial class PartsOfYears
{
    private static readonly string[] Roman = ["I", "II", "III", "IV"];

    /// <summary>Whether the cells count up to 4 or to 12, again and again.</summary>
    public static bool AreNumbered(string[] cells)
    {
        var numbers = Array.ConvertAll(cells, cell => int.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : 0);
        return numbers.Max() is 4 or 12 && numbers.Max() is var last && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == (pair.First % last) + 1);
    }

    /// <summary>Each year with its part, or alone where it has none, as a yearly total does. Null if the row holds no such parts.</summary>
    public static string[]? Join(string[] years, string[] parts)
    {
        var mark = !AreNumbered(parts) ? "" : parts.Contains("12") ? "M" : "Q";
        string? Label(string year, string part)
        {
            var label = Array.IndexOf(Roman, part) is >= 0 and var place ? $"{year}Q{place + 1}"
                : Lettered().IsMatch(mark + part) ? year + mark + part
                : $"{part.TrimEnd('.')} {year}";
            return part.Length > 0 && Period.TryParse(label, out var period) && period.Frequency is Frequency.Quarter or Frequency.Month ? label : null;
        }

        var labels = years.Zip(parts, Label).ToList();
        return 2 * labels.Count(label => label is not null) > labels.Count ? [.. labels.Zip(years, (label, year) => label ?? year)] : null;
    }

    [GeneratedRegex("^[QqMm][0-9]{1,2}$")]
    private static partial Regex Lettered();
}
