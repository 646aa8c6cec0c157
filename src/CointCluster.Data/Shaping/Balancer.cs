namespace CointCluster.Data.Shaping;

/// <summary>Chooses a selection with no missing observation, so that nothing is ever differenced across a gap.</summary>
/// <param name="units">All units, in order.</param>
/// <param name="wanted">The periods that complete data would cover.</param>
/// <param name="label">Names a period.</param>
internal sealed class Balancer(List<UnitSeries> units, Stretch wanted, Func<int, string> label)
{
    private const int UnitsNamed = 2;

    /// <summary>Every unit, and all periods from the first value to the last.</summary>
    /// <param name="variables">How many of the terms count for that: all but the dummies.</param>
    public Selection Whole(int variables)
    {
        var runs = units.SelectMany(unit => unit.Terms[..variables].SelectMany(term => new UnitSeries(unit.Name, unit.Start, [term]).Runs)).ToList();
        RefuseEmpty(runs);
        return new Selection(units, new Stretch(runs.Min(run => run.Start), runs.Max(run => run.End)));
    }

    /// <summary>The balanced selection with the most observations, among the selections that the work accepts if there are any.</summary>
    public Selection Choose(DataOptions options, Func<Selection, bool> accepts)
    {
        RefuseEmpty([.. units.SelectMany(unit => unit.Runs)]);
        if (options.Balance == Balance.Strict)
            RefuseGaps();
        if (options.From is not null && options.To is not null)
        {
            return Complete(wanted) is { Units.Count: > 0 } asked ? asked : throw new InvalidInputException(
                $"No unit is complete from {Describe(wanted)}: {Gaps(units, wanted, 5)}. Use `--balance all`, narrow `--from` and `--to`, or leave " +
                "one of them out to have the largest balanced block chosen.");
        }

        return First(Candidates().ConvertAll(Complete), accepts);
    }

    /// <summary>The first accepted choice, of choices that grow longer. If even the longest is refused, length is not what is wrong.</summary>
    public static T First<T>(List<T> choices, Func<T, bool> accepts) =>
        choices.Count == 1 || accepts(choices[0]) || !accepts(choices[^1]) ? choices[0] : choices.Skip(1).First(accepts);

    /// <summary>The stretches that are longer than all before them, in their order.</summary>
    public static List<Stretch> EverLonger(IEnumerable<Stretch> stretches)
    {
        List<Stretch> longer = [];
        foreach (var stretch in stretches.Where(stretch => longer.Count == 0 || stretch.Length > longer[^1].Length))
            longer.Add(stretch);
        return longer;
    }

    /// <summary>One line on what a selection loses.</summary>
    /// <param name="selection">The choice.</param>
    /// <param name="complete">The complete observations in the data.</param>
    /// <param name="ofAll">The observations that the work would keep under <c>--balance all</c>; null if it would refuse.</param>
    public string Warning(Selection selection, long complete, long? ofAll)
    {
        var available = Math.Max(complete, ofAll ?? 0);
        return Warning(selection, available, ofAll > selection.Observations ? $"; `--balance all` would keep {100 * ofAll / available}%" : "");
    }

    /// <summary>One line on what a selection loses, without a count of what <c>--balance all</c> would keep.</summary>
    public string Warning(Selection selection, long complete) => Warning(selection, complete, "; `--balance all` may keep more");

    private string Warning(Selection selection, long available, string alternative)
    {
        var kept = selection.Observations;
        var sample = $"{selection.Units.Count:N0} of {Wording.Count(units.Count, "unit")}, {Describe(selection.Periods)}";
        var list = (units.Count - selection.Units.Count) switch
        {
            0 => "`inspect` shows the gaps.",
            <= UnitsNamed => $"The `dropped_units` are {Gaps([.. units.Except(selection.Units)], selection.Periods, UnitsNamed)}.",
            _ => "`--format json` lists the `dropped_units`.",
        };
        return kept == available
            ? $"The sample is {sample}, since no other row has every variable. {list}"
            : $"`--balance auto` keeps {100 * kept / available}% of the observations ({sample}){alternative}. {list}";
    }

    private Selection Complete(Stretch periods) => new(units.FindAll(unit => unit.Covers(periods)), periods);

    private void RefuseEmpty(List<Stretch> runs)
    {
        ModelOptions.Require(
            wanted.Length > 0 && runs.Count > 0,
            "No period has a value for every term of the model, in any unit. Check the columns for blanks, and the lengths of lag() and lead().");
        ModelOptions.Require(
            wanted.Length < 10 || runs.Exists(run => run.Length > 1),
            $"No unit has two consecutive periods from {Describe(wanted)}: the time column is unevenly spaced. " +
            "If it holds a spreadsheet's day numbers, add `--dates excel`; otherwise number the periods 1, 2, 3.");
    }

    private string Describe(Stretch stretch) => stretch.Length == 1 ? label(stretch.Start) : $"{label(stretch.Start)} to {label(stretch.End - 1)}";

    private string Gaps(List<UnitSeries> incomplete, Stretch within, int most) =>
        Wording.List(incomplete.Select(unit => $"{unit.Name} (lacks {Describe(unit.FirstGap(within))})"), most);

    private void RefuseGaps()
    {
        const string Remedy = "or use `--balance all` for every observation, or `--balance auto` for the largest balanced block";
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

    /// <summary>The periods of the largest selection, of equals the longest and then the latest; then the periods of the best longer selections.</summary>
    private List<Stretch> Candidates()
    {
        // The best selection of a length starts where some run starts, and ends where one of the runs open there ends.
        var open = new SortedDictionary<int, int>();
        Dictionary<int, (Stretch Periods, long Cells)> ofLength = [];
        var count = 0;
        foreach (var starting in units.SelectMany(unit => unit.Runs).GroupBy(run => run.Start).OrderBy(group => group.Key))
        {
            foreach (var run in starting)
                (open[run.End], count) = (open.GetValueOrDefault(run.End) + 1, count + 1);
            foreach (var (end, closed) in open.TakeWhile(entry => entry.Key <= starting.Key).ToList())
            {
                open.Remove(end);
                count -= closed;
            }

            long lasting = count;
            foreach (var (end, ending) in open)
            {
                var length = end - starting.Key;
                if (lasting * length >= ofLength.GetValueOrDefault(length).Cells)
                    ofLength[length] = (new Stretch(starting.Key, end), lasting * length);
                lasting -= ending;
            }
        }

        return EverLonger(ofLength.Values.OrderByDescending(best => (best.Cells, best.Periods.Length)).Select(best => best.Periods));
    }
}
