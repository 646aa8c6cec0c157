namespace CointCluster.Data.Periods;

/// <summary>The evenly spaced periods that a column's labels lie on. Index 0 is the earliest label.</summary>
internal sealed record Calendar(Frequency Frequency, long Origin, long Step)
{
    /// <summary>How many dates settle their frequency, so that a date off that calendar is a mistake.</summary>
    public const int DatesThatSettle = 8;

    /// <summary>Works out the frequency and spacing of some periods. Returns each period's index too.</summary>
    public static (Calendar Calendar, long[] Indices) Infer(Period[] periods)
    {
        periods = Coarsen(periods);
        var calendar = new Calendar(periods[0].Frequency, periods.Min(period => period.Number), Spacing(periods));
        return (calendar, Array.ConvertAll(periods, period => (period.Number - calendar.Origin) / calendar.Step));
    }

    /// <summary>Dates as the periods that they stand for.</summary>
    public static Period[] Coarsen(Period[] periods) => periods[0].Frequency == Frequency.Day && FrequencyOfDates(periods) is var frequency
        ? Array.ConvertAll(periods, period => Period.Containing(period.FirstDay, frequency))
        : periods;

    public string Label(long index) => new Period(Frequency, Origin + (index * Step)).ToString();

    /// <summary>The first and the last index that the options allow.</summary>
    public (long From, long To) Window(DataOptions options) =>
        (options.From is null ? 0 : Bound(options.From, "--from", last: false), options.To is null ? long.MaxValue : Bound(options.To, "--to", last: true));

    /// <summary>The first index in or after a user's period, or the last in or before it. A year serves for any frequency.</summary>
    public long Bound(string text, string option, bool last)
    {
        if (!Period.TryParse(text.Trim().Replace(':', Frequency == Frequency.Quarter ? 'Q' : 'M'), out var period)
            || (period.Frequency != Frequency && !period.HasDates))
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

    /// <summary>The frequency of some dates, which stand for years, quarters or months when no two share a month.</summary>
    public static Frequency FrequencyOfDates(Period[] days)
    {
        var months = Array.ConvertAll(days, day => Period.Containing(day.FirstDay, Frequency.Month));
        if (months.Distinct().Count() == days.Distinct().Count())
            return Spacing(months) % 12 == 0 ? Frequency.Integer : Spacing(months) % 3 == 0 ? Frequency.Quarter : Frequency.Month;
        return Spacing(days) == 1 && !days.Any(day => IsWeekend(day.FirstDay)) ? Frequency.Weekday : Frequency.Day;
    }
}
