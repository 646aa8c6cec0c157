using System.Globalization;
using System.Text.RegularExpressions;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Periods;

/// <summary>Reads a file's period labels together, since one alone cannot settle 199001, 1990:1, 32874 or 1/2/1990.</summary>
internal static partial class PeriodColumn
{
    /// <summary>Reads labels that must all be of one kind. Dates stay days.</summary>
    /// <param name="labels">The distinct labels.</param>
    /// <param name="style">What the user says of the dates.</param>
    /// <param name="place">Where a label first stands, for messages.</param>
    public static Period[] Parse(string[] labels, DateStyle style, Func<int, string> place)
    {
        var periods = Array.ConvertAll(labels, Reader(labels, style, place).Invoke);
        foreach (var (i, period) in periods.Index())
        {
            if (period is null)
            {
                throw new InvalidInputException(
                    $"{place(i)}: '{Cell.Excerpt(labels[i])}' is not a period{(style == default ? "" : $" under `--dates {style.Name()}`")}. " +
                    "Periods are like 1990, 1990Q1, 1990-01, 1990-01-31 or 1. Name another column with `--time`, or leave rows out with `--range`.");
            }

            if (period.Value.Frequency != periods[0]?.Frequency)
                throw Mixed(labels[i], place(i), labels[0], place(0));
        }

        return Array.ConvertAll(periods, period => period.GetValueOrDefault());
    }

    public static InvalidInputException Mixed(string label, string place, string other, string otherPlace) => new(
        $"{place}: '{label}' is another kind of period than '{other}' ({otherPlace}). " +
        "Keep one kind, with `--frequency` (annual, quarterly or monthly) or `--where`.");

    private static Func<string, Period?> Reader(string[] labels, DateStyle style, Func<int, string> place)
    {
        static Period? Plain(string label, string? format = null) => Period.TryParse(label, out var period, format) ? period : null;
        if (style == DateStyle.Excel || AreSerialMonths(labels))
            return label => Serial(label) ?? (Plain(label) is { Frequency: not Frequency.Integer } period ? period : null);
        if (labels.All(label => SinceEpoch(label) is not null) && labels.Any(label => label != "0"))
            return SinceEpoch;
        if (labels.All(label => Period.FiscalYear(label) is not null) && (labels.Length > 1 || Plain(labels[0]) is null))
            return Period.FiscalYear;

        // 19904 or 199004 before 19911 or 199101.
        if (labels.All(label => CompactQuarter().IsMatch(label)) && labels.Any(label => label[..4] != labels[0][..4])
            && labels.Any(label => label[^1] != labels[0][^1]))
            return label => Plain($"{label[..4]}Q{label[^1]}");
        foreach (var (format, frequency) in new[] { ("yyyyMM", Frequency.Month), ("yyyyMMdd", Frequency.Day) })
        {
            Period? Compact(string label) =>
                DateOnly.TryParseExact(label, format, CultureInfo.InvariantCulture, default, out var day) && day.Year is >= 1600 and <= 2200
                    ? Period.Containing(day, frequency)
                    : null;
            if (labels.All(label => Compact(label) is not null))
                return Compact;
        }

        if (labels.All(label => Numbered().IsMatch(label)))
        {
            // Months are padded, as in 1990:01, or go past 4.
            var mark = labels.All(label => label is [_, _, _, _, _, >= '1' and <= '4']) ? 'Q' : 'M';
            return label => Plain($"{label[..4]}{mark}{label[5..]}");
        }

        if (labels.All(label => Pointed().IsMatch(label)) && labels.Any(label => Plain(label) is null))
            return PointedYears(labels);

        var fitting = Array.FindAll(
            Period.OpenFormats,
            format => style != (format[0] == 'd' ? DateStyle.MonthFirst : DateStyle.DayFirst)
                && labels.Any(label => Plain(label) is null && Plain(label, format) is not null));
        var whole = Array.FindAll(fitting, format => labels.All(label => Plain(label, format) is not null));

        // The other order would put all dates into the Januaries of several years.
        bool StartsMonths(string format) => Array.ConvertAll(labels, label => Plain(label, format)?.FirstDay ?? default) is var days
            && days.All(day => day.Day == 1) && days.Any(day => day.Year != days[0].Year);
        if (Array.Find(whole, StartsMonths) is { } monthly)
            whole = [monthly];
        if (whole.Length > 1 && Array.FindIndex(labels, label => Plain(label, whole[0]) != Plain(label, whole[^1])) is >= 0 and var open)
        {
            throw new InvalidInputException(
                $"{place(open)}: dates such as '{labels[open]}' could have the day or the month first. " +
                "Say which with `--dates day-first` or `--dates month-first`.");
        }

        var chosen = whole.FirstOrDefault() ?? fitting.MaxBy(format => labels.Count(label => Plain(label, format) is not null));
        return label => Plain(label, chosen);
    }

    /// <summary>Reads years with a decimal point. After the point stands a share of the year, as R writes it, or the number of a quarter or a month.</summary>
    private static Func<string, Period?> PointedYears(string[] labels)
    {
        static string Digits(string label) => label[Math.Min(5, label.Length)..];
        static Period? Share(string label, Frequency frequency, int parts) =>
            parts * double.Parse(label.Replace(',', '.'), CultureInfo.InvariantCulture) is var count && Math.Abs(count - Math.Round(count)) < 0.0041 * parts
                ? new Period(frequency, (long)Math.Round(count))
                : null;
        foreach (var (frequency, parts) in new[] { (Frequency.Quarter, 4), (Frequency.Month, 12) })
        {
            if (labels.All(label => Share(label, frequency, parts) is not null) && labels.Any(label => Digits(label) is not "08"))
                return label => Share(label, frequency, parts);
        }

        // Beside 1990.09 or 1990.11, a spreadsheet's 1990.1 is October.
        var digits = Array.ConvertAll(labels, Digits);
        var isPadded = digits.Any(part => part is ['0', _]) || (digits.Contains("11") && !digits.Any(part => part is "10" or [> '1']));
        var mark = digits.All(part => part is [>= '1' and <= '4']) ? 'Q' : 'M';
        return label => Period.TryParse($"{label[..4]}{mark}{(isPadded ? Digits(label).PadRight(2, '0') : Digits(label))}", out var period) ? period : null;
    }

    /// <summary>Reads a spreadsheet's day numbers, which start after February 1900, in which spreadsheets count a day too many.</summary>
    private static Period? Serial(string label) => Period.TryParse(label, out var count)
        && count is { Frequency: Frequency.Integer, Number: > 60 and < 110_000 }
        ? Period.Containing(new DateOnly(1899, 12, 30).AddDays((int)count.Number), Frequency.Day)
        : null;

    /// <summary>Reads midnight in milliseconds since 1970, as pandas writes a date in JSON.</summary>
    private static Period? SinceEpoch(string label) =>
        Period.TryParse(label, out var count) && Math.DivRem(count.Number, 86_400_000) is ( > -100_000 and < 100_000, 0) and var (days, _)
            ? Period.Containing(new DateOnly(1970, 1, 1).AddDays((int)days), Frequency.Day)
            : null;

    /// <summary>Whether numbers are day numbers of months. No count of periods falls on the first, or on the last, of a month every time.</summary>
    private static bool AreSerialMonths(string[] labels) =>
        labels.Length >= 2 && Enumerable.Range(0, 2)
            .Any(shift => labels.All(label => Serial(label) is { } day && label.Length >= 5 && day.FirstDay.AddDays(shift).Day == 1));

    [GeneratedRegex("^(1[89]|20)[0-9]{2}0?[1-4]$")]
    private static partial Regex CompactQuarter();

    [GeneratedRegex("^[12][0-9]{3}([.,][0-9]{1,17})?$")]
    private static partial Regex Pointed();

    [GeneratedRegex("^[1-9][0-9]{3}:[0-9]{1,2}$")]
    private static partial Regex Numbered();
}
