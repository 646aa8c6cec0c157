using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using csFastFloat;

namespace CointCluster.Data.Tables;

/// <summary>Reads the text of one field.</summary>
internal static partial class Cell
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>([
            "", ".", "..", "...", ":", "-", "--", "NA", "N/A", "n.a.", "#N/A", "#NA", "#N/V", "\u2026", "\u2013", "\u2014", "NaN", "null",
            "None", "no data", "<NA>", "ND", "n.d.", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
        ], StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly SearchValues<char> Flags = SearchValues.Create("bcdefiprsuz");

    /// <summary>A cell without surrounding white space, invisible marks, or the end-of-file mark of old editors.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text.Length == 0 || (text[0] is > ' ' and <= '~' && text[^1] is > ' ' and <= '~') ? text : text.Trim().Trim("\uFEFF\u200B\u001A").Trim();

    public static string Date(DateTime time) => time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture);

    /// <summary>A cell without the letters that Eurostat puts after a value. Letters that could be a scale, as in "5 m" or "5 bn", stay.</summary>
    public static ReadOnlySpan<char> WithoutFlags(ReadOnlySpan<char> text) =>
        text.LastIndexOf(' ') is > 0 and var space && text[(space + 1)..] is { Length: <= 5 } flags
        && (text[0] == ':' || flags.Contains('@') || flags is "n" || !flags.ContainsAnyExcept(Flags))
            ? text[..space].TrimEnd()
            : text;

    public static string Excerpt(ReadOnlySpan<char> text) => text.Length <= 40 ? text.ToString() : $"{text[..40]}...";

    /// <summary>Reads a finite number, or NaN for a mark of a missing value.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        if (mark != DecimalMark.Comma && (TryUsual(text, out value) || TryPlain(text, out value)))
            return true;
        value = double.NaN;
        if (MissingMarks.Contains(text))
            return true;
        if (char.IsLetter(text[0]) || char.IsLetter(text[^1]))
            return false;

        var spelled = text.ToString().Replace('\u2212', '-');
        return mark == DecimalMark.Comma
            ? GroupedWithComma().IsMatch(spelled) && TryPlain(Ungroup(spelled, '.').Replace(',', '.'), out value)
            : GroupedWithPoint().IsMatch(spelled) && TryPlain(Ungroup(spelled, ','), out value);
    }

    /// <summary>Whether a cell is a number under either mark, with or without flags, and not a missing one.</summary>
    public static bool IsNumber(string text) => NumberReader.TryAny(WithoutFlags(text), out var value) && !double.IsNaN(value);

    /// <summary>Whether a cell is neither blank, nor a number, nor a missing one.</summary>
    public static bool IsText(string text) => !NumberReader.TryAny(WithoutFlags(text), out _);

    /// <summary>Whether a cell names a period by itself. A bare number must be a year, or a year with its month and day.</summary>
    public static bool IsPeriod(string text) => Periods.Period.InHeader(text) is { } label && (!long.TryParse(label, out var number) || IsDated(number));

    private static bool IsDated(long number) => number switch
    {
        >= Headers.FirstYear and <= Headers.LastYear => true,
        >= 1800_01 and <= 2100_12 => number % 100 is >= 1 and <= 12,
        >= 1800_01_01 and <= 2100_12_31 => IsDated(number / 100) && number % 100 is >= 1 and <= 31,
        _ => false,
    };

    /// <summary>Reads the spelling of nearly every number in a large file, at twice the runtime's speed.</summary>
    private static bool TryUsual(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return text.Length is > 0 and <= 20 && char.IsAsciiDigit(text[^1])
            && FastDoubleParser.TryParseDouble(text, out var consumed, out value) && consumed == text.Length && double.IsFinite(value);
    }

    private static bool TryPlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value) && double.IsFinite(value);

    private static string Ungroup(string text, char group) =>
        string.Concat(text.Where(c => c != group && c is not ('\'' or '\u2019') && !char.IsWhiteSpace(c)));

    [GeneratedRegex(@"^[+-]?([0-9]*|[1-9][0-9]{0,2}([,'\u2019\s][0-9]{3})+)(\.[0-9]*)?([eE][+-]?[0-9]+)?$")]
    private static partial Regex GroupedWithPoint();

    [GeneratedRegex(@"^[+-]?([0-9]*|[1-9][0-9]{0,2}([.'\u2019\s][0-9]{3})+)(,[0-9]*)?([eE][+-]?[0-9]+)?$")]
    private static partial Regex GroupedWithComma();
}
