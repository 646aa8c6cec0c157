using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Core;

/// <summary>How options are spelled on the command line and in results, and phrases that messages share.</summary>
internal static partial class Wording
{
    /// <summary>A choice as users write it: UnitsAcross as units-across, and a method by its declared name.</summary>
    public static string Name(this Enum choice) =>
        choice is Method method ? Methods.Name(method) : System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>The choice that has a <see cref="Name"/>; null if none has.</summary>
    public static T? Named<T>(string name)
        where T : struct, Enum => Enum.TryParse<T>(name.Replace("-", ""), ignoreCase: true, out var choice) ? choice : null;

    /// <summary>An option's value as the command line takes it.</summary>
    public static string Value(object? value) => value switch
    {
        Enum choice => choice.Name(),
        bool on => on ? "true" : "false",
        System.Collections.IEnumerable items and not string => string.Join(',', items.Cast<object>().Select(Value)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A number with its noun: "1 lead", "2 leads".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = 10)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    public static string PValue(double p) => p < 0.001 ? "p < 0.001" : string.Create(CultureInfo.InvariantCulture, $"p = {p:F3}");

    /// <summary>A text as one word of a shell's command line.</summary>
    public static string Quoted(string word) => NeedsNoQuotes().IsMatch(word) ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"^[\w.,:/=+@-]+\z")]
    private static partial Regex NeedsNoQuotes();
}
