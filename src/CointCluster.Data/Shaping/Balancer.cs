namespace CointCluster.Data.Shaping;

/// <summary>The units and periods that make a balanced panel, and what was left out to get it.</summary>
internal sealed record Block(List<UnitSeries> Units, Stretch Periods, List<string> Warnings);

/// <summary>Chooses a block with no missing observation, so that nothing is ever differenced across a gap.</summary>
/// <param name="units">All units, in order.</param>
/// <param name="wanted">The periods that complete data would cover.</param>
/// <param name="label">Names a period.</param>
internal sealed class Balancer(List<UnitSeries> units, Stretch wanted, Func<int, string> label)
{
    private const int UnitsNamed = 30;

    public Block Choose(DataOptions options)
    {
        ModelOptions.Require(
            wanted.Length > 0 && units.Exists(unit => unit.Runs.Count > 0),
            "No period has a value for every term of the model, in any unit. Check the columns for blanks, and the lengths of lag() and lead().");
        ModelOptions.Require(
            wanted.Length < 10 || units.Exists(unit => unit.Runs.Exists(run => run.Length > 1)),
            $"No unit has two consecutive periods from {Describe(wanted)}: the time column is unevenly spaced. " +
            "If it holds a spreadsheet's day numbers, add `--dates excel`; otherwise number the periods 1, 2, 3.");
        if (options.Balance == Balance.Strict)
            RefuseGaps();

        var periods = options.From is not null && options.To is not null ? wanted : Largest();
        List<UnitSeries> kept = units.FindAll(unit => unit.Covers(periods)), dropped = units.FindAll(unit => !unit.Covers(periods));
        if (kept.Count == 0)
        {
            throw new InvalidInputException(
                $"No unit is complete from {Describe(periods)}: {Gaps(dropped, periods, 5)}. Narrow `--from` and `--to`, or leave one of " +
                "them out to have the largest balanced block chosen.");
        }

        List<string> warnings = [];
        if (dropped.Count > 0 || periods != wanted)
        {
            warnings.Add(
                $"The data are not balanced. The sample is {Wording.Count(kept.Count, "unit")} of {units.Count:N0}, from {Describe(periods)} " +
                "before leads and lags. Choose another with `--from`, `--to` or `--units`.");
        }

        if (dropped.Count > 0)
            warnings.Add($"Left out {Wording.Count(dropped.Count, "unit")}: {Gaps(dropped, periods, UnitsNamed)}.");
        if (periods.Start > wanted.Start)
            warnings.Add(CutOff(kept, new Stretch(wanted.Start, periods.Start), periods.Start - 1));
        if (periods.End < wanted.End)
            warnings.Add(CutOff(kept, new Stretch(periods.End, wanted.End), periods.End));
        return new Block(kept, periods, warnings);
    }

    private string Describe(Stretch stretch) => stretch.Length == 1 ? label(stretch.Start) : $"{label(stretch.Start)} to {label(stretch.End - 1)}";

    private string Gaps(List<UnitSeries> incomplete, Stretch within, int most) =>
        Wording.List(incomplete.Select(unit => $"{unit.Name} (lacks {Describe(unit.FirstGap(within))})"), most);

    private string CutOff(List<UnitSeries> kept, Stretch lost, int edge)
    {
        var lacking = kept.FindAll(unit => !unit.Covers(new Stretch(edge, edge + 1)));
        var who = lacking.Count == kept.Count && kept.Count > 3 ? "every unit" : Wording.List(lacking.Select(unit => unit.Name));
        return $"Left out {(lost.Length == 1 ? "period" : "periods")} {Describe(lost)}, because {label(edge)} is missing for {who}.";
    }

    private void RefuseGaps()
    {
        const string Remedy = "or use `--balance auto` to take the largest balanced block";
        var observed = units.FindAll(unit => unit.Runs.Count > 0);
        UnitSeries early = observed.MinBy(unit => unit.Runs[^1].End) ?? units[0], late = observed.MaxBy(unit => unit.Runs[0].Start) ?? units[0];
        if (early.Runs[^1].End <= late.Runs[0].Start)
        {
            throw new InvalidInputException(
                $"The units' spans do not overlap: {early.Name} ends in {label(early.Runs[^1].End - 1)}, and {late.Name} starts in " +
                $"{label(late.Runs[0].Start)}. Choose units with `--units`, {Remedy}.");
        }

        if (units.FindAll(unit => !unit.Covers(wanted)) is { Count: > 0 } incomplete)
        {
            throw new InvalidInputException(
                $"The data are not balanced from {Describe(wanted)}: {Gaps(incomplete, wanted, 10)}. Fill in the values, cut with " +
                $"`--units`, `--from` or `--to`, {Remedy}.");
        }
    }

    /// <summary>The periods of the block with the most observations; of equals, the longest and then the latest.</summary>
    private Stretch Largest()
    {
        // The best block starts where some run starts, and ends where one of the runs open there ends.
        var open = new SortedDictionary<int, int>();
        var (best, score, count) = (default(Stretch), (Cells: 0L, Length: 0), 0);
        foreach (var starting in units.SelectMany(unit => unit.Runs).GroupBy(run => run.Start).OrderBy(group => group.Key))
        {
            foreach (var run in starting)
                (open[run.End], count) = (open.GetValueOrDefault(run.End) + 1, count + 1);
            foreach (var (end, closed) in open.TakeWhile(entry => entry.Key <= starting.Key).ToList())
            {
                open.Remove(end);
                count -= closed;
            }

            long reaching = count;
            foreach (var (end, ending) in open)
            {
                var candidate = (Cells: reaching * (end - starting.Key), Length: end - starting.Key);
                if (candidate.CompareTo(score) >= 0)
                    (best, score) = (new Stretch(starting.Key, end), candidate);
                reaching -= ending;
            }
        }

        return best;
    }
}
