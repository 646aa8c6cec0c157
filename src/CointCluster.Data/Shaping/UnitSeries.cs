namespace CointCluster.Data.Shaping;

/// <summary>The periods from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public bool Covers(Stretch other) => Start <= other.Start && End >= other.End;
}

/// <summary>One unit's terms on consecutive periods from <paramref name="start"/>, with NaN where missing.</summary>
internal sealed class UnitSeries(string name, int start, double[][] terms)
{
    public string Name => name;

    public int Start => start;

    public double[][] Terms => terms;

    /// <summary>The unbroken stretches in which every term is observed, in order.</summary>
    public List<Stretch> Runs { get; } = FindRuns(start, terms);

    public bool Covers(Stretch stretch) => Runs.Exists(run => run.Covers(stretch));

    /// <summary>The first unbroken stretch within the given one that is not observed; empty if there is none.</summary>
    public Stretch FirstGap(Stretch within)
    {
        var from = within.Start;
        foreach (var run in Runs.Where(run => run.End > within.Start))
        {
            if (run.Start > from)
                return new Stretch(from, Math.Min(run.Start, within.End));
            from = Math.Min(run.End, within.End);
        }

        return new Stretch(from, within.End);
    }

    private static List<Stretch> FindRuns(int start, double[][] terms)
    {
        var missing = new bool[terms[0].Length];
        foreach (var term in terms)
        {
            for (var t = 0; t < term.Length; t++)
                missing[t] |= double.IsNaN(term[t]);
        }

        List<Stretch> runs = [];
        for (var from = Array.IndexOf(missing, false); from >= 0;)
        {
            var end = Array.IndexOf(missing, true, from) is >= 0 and var gap ? gap : missing.Length;
            runs.Add(new Stretch(start + from, start + end));
            from = Array.IndexOf(missing, false, end);
        }

        return runs;
    }
}
