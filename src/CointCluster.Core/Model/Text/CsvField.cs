using System.Buffers;
using System.Globalization;

namespace CointCluster.Core;

/// <summary>How one field of CSV is spelled, in results and in data.</summary>
internal static class CsvField
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    public static string Number(double? value) => value is { } number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "";

    /// <summary>A text as a field, quoted as needed. Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Text(string? text)
    {
        text ??= "";
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !long.TryParse(text, CultureInfo.InvariantCulture, out _))
            text = "'" + text;
        return !text.AsSpan().ContainsAny(NeedQuotes) ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
