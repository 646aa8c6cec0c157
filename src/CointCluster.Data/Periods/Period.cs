using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Data.Periods;

/// <summary>What one step between periods is. The first four members match those of <see cref="PeriodKind"/>.</summary>
internal enum Frequency
{
    /// <summary>Years, or any count.</summary>
    Integer,
    Quarter,
    Month,
    Day,

    /// <summary>Days, with Friday next to Monday.</summary>
    Weekday,
}

/// <summary>A period, numbered so that consecutive ones differ by 1.</summary>
internal readonly partial record struct Period(Frequency Frequency, long Number)
{
    /// <summary>The formats that only a whole column, or the user, can choose between.</summary>
    public static readonly string[] OpenFormats = ["d/M/yyyy", "d-M-yyyy", "d/M/yy", "M/d/yyyy", "M-d-yyyy", "M/d/yy"];

    private static readonly string[] DayFormats =
        ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "d.M.yyyy", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "dMMMyyyy", "MMM d, yyyy", "MMMM d, yyyy"];
    private static readonly string[] MonthFormats =
    [
        "yyyy-M", "yyyy/M", "yyyy'M'M", "yyyy'm'M", "yyyy-'M'M", "yyyy 'M'M", "M/yyyy", "MMM yyyy", "MMM-yyyy", "MMMM yyyy", "yyyy MMM",
        "yyyy-MMM", "MMMyyyy", "MMM-yy",
    ];

    public bool HasDates => Frequency != Frequency.Integer || Number is >= 1 and <= 9999;

    public DateOnly FirstDay => Frequency switch
    {
        Frequency.Integer => new DateOnly((int)Number, 1, 1),
        Frequency.Quarter => new DateOnly((int)(Number / 4), (int)(Number % 4 * 3) + 1, 1),
        Frequency.Month => new DateOnly((int)(Number / 12), (int)(Number % 12) + 1, 1),
        Frequency.Day => DateOnly.FromDayNumber((int)Number),
        _ => DateOnly.FromDayNumber((int)((Number / 5 * 7) + (Number % 5))),
    };

    public DateOnly LastDay
    {
        get
        {
            if (Frequency is Frequency.Day or Frequency.Weekday)
                return FirstDay;
            var month = FirstDay.AddMonths(Frequency == Frequency.Integer ? 11 : Frequency == Frequency.Quarter ? 2 : 0);
            return month.AddDays(DateTime.DaysInMonth(month.Year, month.Month) - 1);
        }
    }

    /// <summary>The period that holds a day. A weekend counts with the Friday before it.</summary>
    public static Period Containing(DateOnly day, Frequency frequency) => new(frequency, frequency switch
    {
        Frequency.Integer => day.Year,
        Frequency.Quarter => (day.Year * 4) + ((day.Month - 1) / 3),
        Frequency.Month => (day.Year * 12) + day.Month - 1,
        Frequency.Day => day.DayNumber,
        _ => (day.DayNumber / 7 * 5) + Math.Min(day.DayNumber % 7, 4),
    });

    /// <param name="text">The label.</param>
    /// <param name="period">The period.</param>
    /// <param name="format">A further date format, for spellings that only a whole column can settle.</param>
    public static bool TryParse(ReadOnlySpan<char> text, out Period period, string? format = null)
    {
        const DateTimeStyles Spaces = DateTimeStyles.AllowWhiteSpaces;
        var invariant = CultureInfo.InvariantCulture;
        if (long.TryParse(Whole(text), NumberStyles.AllowLeadingSign, invariant, out var number) && number is > -(1L << 60) and < 1L << 60)
        {
            period = new Period(Frequency.Integer, number);
            return true;
        }

        if (text is [.., ']'] && text.IndexOf('[') is > 0 and var code)
            return TryParse(text[..code].TrimEnd(), out period, format);

        var label = Midnight().Replace(text.ToString(), "");
        Period? parsed =
            Week().Match(label) is { Success: true } week
                && (int.Parse(week.Groups[1].Value, invariant), int.Parse(week.Groups[2].Value, invariant)) is var (year, count)
                && count <= ISOWeek.GetWeeksInYear(year) ? Containing(DateOnly.FromDateTime(ISOWeek.ToDateTime(year, count, DayOfWeek.Monday)), Frequency.Day)
            : Quarter().Match(label) is { Success: true } match
                ? new Period(Frequency.Quarter, (int.Parse(match.Groups["year"].Value, invariant) * 4) + match.Groups["q"].Value[0] - '1')
            : DateOnly.TryParseExact(label, format is null ? DayFormats : [format, .. DayFormats], invariant, Spaces, out var day)
                ? Containing(day, Frequency.Day)
            : DateOnly.TryParseExact(label, MonthFormats, invariant, Spaces, out day)
                ? Containing(day, Frequency.Month)
            : null;
        period = parsed ?? default;
        return parsed is not null;
    }

    /// <summary>
    /// The label of the period that a column's name or a lone cell may be, without a prefix as in YR1990 or a footnote as in 1990p; else null.
    /// </summary>
    public static string? InHeader(string name)
    {
        if (name.Length > 40 || !name.AsSpan().ContainsAnyInRange('0', '9')
            || (double.TryParse(name, CultureInfo.InvariantCulture, out var real) && !double.IsInteger(real)))
            return null;
        var label = Trimmings().Replace(name, "");
        return TryParse(label, out var period) ? period.Frequency == Frequency.Integer ? period.ToString() : label
            : FiscalYear(label) is not null || (label is [_, _, _, _, ':', _, ..] && TryParse(label.Replace(':', 'M'), out _))
                || OpenFormats.Any(format => TryParse(label, out _, format)) ? label
            : null;
    }

    /// <summary>A label without the ".0" that a column of floats gives a whole number.</summary>
    public static ReadOnlySpan<char> Whole(ReadOnlySpan<char> text) =>
        text.IndexOf('.') is > 0 and var point && !text[(point + 1)..].ContainsAnyExcept('0') ? text[..point] : text;

    /// <summary>The year in which 2009-10 or 2009/2010 starts.</summary>
    public static Period? FiscalYear(string label) =>
        label is [_, _, _, _, '-' or '/' or '\u2013', .. { Length: 2 or 4 } end] && int.TryParse(label[..4], out var year)
            && $"{year + 1}".EndsWith(end, StringComparison.Ordinal)
            ? new Period(Frequency.Integer, year)
            : null;

    public override string ToString() => Frequency switch
    {
        Frequency.Integer => Number.ToString(CultureInfo.InvariantCulture),
        Frequency.Quarter => string.Create(CultureInfo.InvariantCulture, $"{Number / 4}Q{(Number % 4) + 1}"),
        Frequency.Month => FirstDay.ToString("yyyy-MM", CultureInfo.InvariantCulture),
        _ => FirstDay.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(@"^(?:(?<year>[1-9][0-9]{3})[-:/_. ]?[Qq](?<q>[1-4])|[Qq](?<q>[1-4])[-/ ]?(?<year>[1-9][0-9]{3}))$")]
    private static partial Regex Quarter();

    [GeneratedRegex("^([1-8][0-9]{3})-?[Ww](0?[1-9]|[1-5][0-9])$")]
    private static partial Regex Week();

    [GeneratedRegex(@"^(YR|yr|FY ?|[XYFy_])(?=(1[89]|20)[0-9]{2})|(?<=^[12][0-9]{3}) ?(\*+|[efprEFPR]|\(?[0-9a-zA-Z]\))$")]
    private static partial Regex Trimmings();

    [GeneratedRegex(@"[T ](0?0:00(:00(\.0+)?)?|12:00(:00)? AM)(Z|[+-][0-9:]{2,5})?$")]
    private static partial Regex Midnight();
}
