namespace CointCluster.Data.Shaping;

/// <summary>One unit's terms on consecutive periods from <paramref name="start"/>, with NaN where missing.</summary>
internal sealed class UnitSeries(string name, int start, double[][] terms)
{
    public string Name => name;

    public int Start => start;

    public double[][] Terms => terms;

    /// <summary>The unbroken stretches in which every term is observed, in order.</summary>
    public List<Stretch> Runs { get; } = FindRuns(start, terms);

    public bool Covers(Stretch stretch) => Runs.Exists(run => run.Covers(stretch));

    /// <summary>Writes a term on the given periods, with NaN where the unit has no row.</summary>
    public void CopyTo(int term, Stretch periods, Span<double> target)
    {
        var own = new Stretch(Math.Max(periods.Start, start), Math.Min(periods.End, start + terms[term].Length));
        if (own != periods)
            target.Fill(double.NaN);
        if (own.Length > 0)
            terms[term].AsSpan(own.Start - start, own.Length).CopyTo(target[(own.Start - periods.Start)..]);
    }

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

        return [.. Stretch.Between(missing, start)];
    }
}
