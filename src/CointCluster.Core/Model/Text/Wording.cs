using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Core;

/// <summary>How options are spelled on the command line and in results, and phrases that messages share.</summary>
internal static partial class Wording
{
    public static string Name(this Trend trend) => Hyphenated(trend);

    public static string Name(this TestKind kind) => Hyphenated(kind);

    public static string Name(this ControlSet controls) => Hyphenated(controls);

    public static string Name(this LongRunMethod method) => Hyphenated(method);

    public static string Name(this Kernel kernel) => Hyphenated(kernel);

    public static string Lower<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>UnitsAcross as units-across.</summary>
    public static string Hyphenated<T>(T value)
        where T : struct, Enum => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>"1 lead", "2 leads".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Bytes(long count) => count >= 1 << 30 ? $"{count >> 30} GiB" : $"{count >> 20} MiB";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = 10)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    public static string PValue(double p) => p < 0.001 ? "p < 0.001" : string.Create(CultureInfo.InvariantCulture, $"p = {p:F3}");

    /// <summary>As one word of a shell's command line.</summary>
    public static string Quoted(string word) => NeedsNoQuotes().IsMatch(word) ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"^[\w.,:/=+@-]+\z")]
    private static partial Regex NeedsNoQuotes();
}
