namespace CointCluster.Data.Shaping;

/// <summary>Where the sample of a tracked model ends, while some units have yet to report.</summary>
/// <param name="Periods">The sample, and then the best longer ones, should that be too short for the model.</param>
/// <param name="Awaited">The units that keep the sample from growing.</param>
internal sealed record RaggedEdge(List<Stretch> Periods, string[] Awaited)
{
    /// <summary>How many times further ahead than a majority a few early reporters must get, to leave a unit behind.</summary>
    private const int MinorityFactor = 3;

    /// <param name="units">All units.</param>
    /// <param name="wanted">The periods that complete data would cover.</param>
    /// <param name="patience">How many periods a unit may lag behind half of the units, and still be waited for.</param>
    /// <param name="wholeSpan">Whether the sample must start with the data.</param>
    /// <returns>Null if nothing is observed.</returns>
    public static RaggedEdge? Find(List<UnitSeries> units, Stretch wanted, int patience, bool wholeSpan)
    {
        var reporting = new int[wanted.End];
        foreach (var run in units.SelectMany(unit => unit.Runs))
        {
            for (var t = Math.Max(run.Start, wanted.Start); t < Math.Min(run.End, wanted.End); t++)
                reporting[t]++;
        }

        List<int> Reported(int by) => [.. Enumerable.Range(0, wanted.End).Where(t => reporting[t] >= by)];
        List<int> byAny = Reported(1), byHalf = Reported(Math.Max((units.Count(unit => unit.Runs.Count > 0) + 1) / 2, 1));
        if (byAny.Count == 0)
            return null;

        // The last period that is overdue. A unit that lacks it is no longer waited for.
        static int Back(List<int> periods, long steps) => periods.Count == 0 ? 0 : periods[(int)Math.Max(periods.Count - 1 - steps, 0)];
        var due = Math.Max(Back(byHalf, patience), Back(byAny, (long)MinorityFactor * patience));
        var live = (from unit in units from run in unit.Runs where run.Covers(new Stretch(due, due + 1)) select (unit.Name, Run: run)).ToList();
        var end = Math.Min(live.Min(unit => unit.Run.End), wanted.End);

        // Of the selections that end there, the one with the most observations; of equals, the longest.
        var starts = live.Select(unit => Math.Max(unit.Run.Start, wanted.Start)).Order().ToList();
        var best = wholeSpan ? [wanted.Start] : starts.Index().OrderByDescending(start => (start.Index + 1L) * (end - start.Item)).Select(start => start.Item);
        var samples = Balancer.EverLonger(best.Select(start => new Stretch(start, end)));
        return new RaggedEdge(samples, end == wanted.End ? [] : [.. live.Where(unit => unit.Run.End == end).Select(unit => unit.Name)]);
    }
}
