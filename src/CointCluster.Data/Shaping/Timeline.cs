using CointCluster.Data.Periods;

namespace CointCluster.Data.Shaping;

/// <summary>The consecutive periods that a model keeps of its data, numbered from 0.</summary>
/// <param name="Calendar">What the periods lie on.</param>
/// <param name="Indices">For each period, its index on the calendar.</param>
/// <param name="Slots">For each period of the source, its number among those kept, or -1.</param>
/// <param name="Holidays">How many weekdays are passed over.</param>
internal sealed record Timeline(Calendar Calendar, long[] Indices, int[] Slots, int Holidays)
{
    private const int LongestHoliday = 6;

    public int Length => Indices.Length;

    public static Timeline Of(IUnitSource source, DataOptions options)
    {
        var (calendar, indices) = Calendar.Infer(source.Periods(options.Dates));
        var (from, to) = calendar.Window(options);
        var kept = Array.FindAll(indices, index => index >= from && index <= to);
        ModelOptions.Require(
            kept.Length > 0,
            $"No period lies between `--from` and `--to`: the data run from {calendar.Label(0)} to {calendar.Label(indices.Max())}. " +
            "Choose a span within that.");

        var first = kept.Min();
        Limits.Check(
            kept.Max() - first + 1,
            Limits.Periods,
            $"periods, from {calendar.Label(first)} to {calendar.Label(kept.Max())}",
            "Check the time column for a stray value, or cut with `--from` and `--to`.");
        var span = Enumerable.Range(0, (int)(kept.Max() - first + 1)).Select(t => first + t).ToArray();
        long[] open = calendar.Frequency == Frequency.Weekday ? [.. span.Except(Closures(source.PeriodsWithValues().Select(place => indices[place])))] : span;
        return new Timeline(calendar, open, Array.ConvertAll(indices, index => Math.Max(Array.BinarySearch(open, index), -1)), span.Length - open.Length);
    }

    public string Label(int period) => Calendar.Label(period < Length ? Indices[period] : Indices[^1] + period - Length + 1);

    /// <summary>Runs of weekdays with no value at all, if they are as short and as rare as a market's closures.</summary>
    private static List<long> Closures(IEnumerable<long> withValues)
    {
        var open = withValues.Distinct().Order().ToList();
        List<long> closed = [.. from day in open.Zip(open.Skip(1))
            where day.Second - day.First <= LongestHoliday + 1
            from t in Enumerable.Range(1, (int)(day.Second - day.First - 1))
            select day.First + t];
        return 5 * closed.Count <= open.Count ? closed : [];
    }
}
