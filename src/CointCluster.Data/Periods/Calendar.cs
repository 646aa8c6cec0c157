using System.Globalization;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Periods;

/// <summary>The evenly spaced periods that a column's labels lie on. Index 0 is the earliest label.</summary>
internal sealed record Calendar(Frequency Frequency, long Origin, long Step)
{
    /// <summary>Reads labels that must all be of one kind. Dates stay days.</summary>
    /// <param name="labels">The distinct labels.</param>
    /// <param name="place">Where a label first stands, for messages.</param>
    public static Period[] Parse(string[] labels, Func<int, string> place)
    {
        var format = ColumnFormat(labels, place);
        var periods = new Period[labels.Length];
        for (var i = 0; i < labels.Length; i++)
        {
            if (format is ['y', ..] && DateOnly.TryParseExact(labels[i], format, out var day))
            {
                periods[i] = Period.Containing(day, Frequency.Day);
            }
            else if (!Period.TryParse(labels[i], out periods[i], format))
            {
                throw new InvalidInputException(
                    $"{place(i)}: '{Cell.Excerpt(labels[i])}' is not a period. Write periods as 1990, 1990Q1, 1990-01, 1990-01-31 or " +
                    "whole numbers, or name another column with `--time`.");
            }

            if (periods[i].Frequency != periods[0].Frequency)
            {
                throw new InvalidInputException(
                    $"{place(i)}: '{labels[i]}' is another kind of period than '{labels[0]}' ({place(0)}). Keep one frequency, with `--where` if a column tells them apart.");
            }
        }

        return periods;
    }

    /// <summary>Works out the frequency and spacing. Returns each period's index too.</summary>
    public static (Calendar Calendar, long[] Indices) Infer(Period[] periods)
    {
        if (periods[0].Frequency == Frequency.Day && FrequencyOfDates(periods) is var frequency)
            periods = Array.ConvertAll(periods, period => Period.Containing(period.FirstDay, frequency));
        var calendar = new Calendar(periods[0].Frequency, periods.Min(period => period.Number), Spacing(periods));
        return (calendar, Array.ConvertAll(periods, period => (period.Number - calendar.Origin) / calendar.Step));
    }

    public string Label(long index) => new Period(Frequency, Origin + (index * Step)).ToString();

    /// <summary>The first and the last index that the options allow.</summary>
    public (long From, long To) Window(DataOptions options) =>
        (options.From is null ? 0 : Bound(options.From, "--from", last: false), options.To is null ? long.MaxValue : Bound(options.To, "--to", last: true));

    /// <summary>The first index in or after a user's period, or the last in or before it. A year serves for any frequency.</summary>
    public long Bound(string text, string option, bool last)
    {
        if (!Period.TryParse(text.AsSpan().Trim(), out var period) || (period.Frequency != Frequency && !period.HasDates))
            throw new InvalidInputException($"`{option} {text}` is not a period of these data. Write it like {Label(0)}.");

        var number = period.Number;
        if (period.Frequency != Frequency)
        {
            var day = last ? period.LastDay : period.FirstDay;
            number = Period.Containing(day, Frequency).Number + (!last && Frequency == Frequency.Weekday && IsWeekend(day) ? 1 : 0);
        }

        var (index, remainder) = Math.DivRem(number - Origin, Step);
        return index + (last ? (remainder < 0 ? -1 : 0) : (remainder > 0 ? 1 : 0));
    }

    private static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>The greatest common divisor of the distances between periods.</summary>
    private static long Spacing(Period[] periods)
    {
        long divisor = 0;
        foreach (var period in periods)
        {
            for (var rest = Math.Abs(period.Number - periods[0].Number); rest != 0;)
                (divisor, rest) = (rest, divisor % rest);
        }

        return Math.Max(divisor, 1);
    }

    /// <summary>Dates stand for years, quarters or months when no two share a month.</summary>
    public static Frequency FrequencyOfDates(Period[] days)
    {
        var months = Array.ConvertAll(days, day => Period.Containing(day.FirstDay, Frequency.Month));
        if (months.Distinct().Count() == days.Distinct().Count())
            return Spacing(months) % 12 == 0 ? Frequency.Integer : Spacing(months) % 3 == 0 ? Frequency.Quarter : Frequency.Month;
        return Spacing(days) == 1 && !days.Any(day => IsWeekend(day.FirstDay)) ? Frequency.Weekday : Frequency.Day;
    }

    /// <summary>The format of 199001, 19900131, 31/1/1990 or 1/31/1990, which one label alone cannot settle.</summary>
    private static string? ColumnFormat(string[] labels, Func<int, string> place)
    {
        foreach (var compact in new[] { "yyyyMM", "yyyyMMdd" })
        {
            if (labels.All(label => DateOnly.TryParseExact(label, compact, CultureInfo.InvariantCulture, default, out var day) && day.Year is >= 1600 and <= 2200))
                return compact;
        }

        if (Period.TryParse(labels[0], out _))
            return null;
        string[] candidates = ["d/M/yyyy", "M/d/yyyy", "d-M-yyyy", "M-d-yyyy"];
        var fitting = Array.FindAll(candidates, format => labels.All(label => Period.TryParse(label, out _, format)));
        if (fitting.Length > 1 && !labels.All(label => Period.TryParse(label, out var one, fitting[0]) && Period.TryParse(label, out var other, fitting[1]) && one == other))
            throw new InvalidInputException($"{place(0)}: dates such as '{labels[0]}' could have the day or the month first. Write them as 1990-01-31.");
        return fitting.FirstOrDefault() ?? Array.Find(candidates, format => Period.TryParse(labels[0], out _, format));
    }
}
