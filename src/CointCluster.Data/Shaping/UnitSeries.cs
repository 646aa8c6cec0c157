namespace CointCluster.Data.Shaping;

/// <summary>One unit's terms on consecutive periods, with NaN where missing.</summary>
internal sealed class UnitSeries
{
    private readonly int _start;
    private readonly double[][] _terms = [];
    private readonly Func<string, UnitSeries>? _fetch;

    public UnitSeries(string name, int start, double[][] terms)
    {
        Name = name;
        _start = start;
        _terms = terms;
        Runs = FindRuns(start, terms);
    }

    /// <summary>A unit that lies elsewhere, and is fetched by its name if more than its runs is needed.</summary>
    public UnitSeries(string name, List<Stretch> runs, Func<string, UnitSeries> fetch)
    {
        Name = name;
        Runs = runs;
        _fetch = fetch;
    }

    public string Name { get; }

    /// <summary>The period of the terms' first values.</summary>
    public int Start => _fetch?.Invoke(Name).Start ?? _start;

    public double[][] Terms => _fetch?.Invoke(Name).Terms ?? _terms;

    /// <summary>The unbroken stretches in which every term is observed, in order.</summary>
    public List<Stretch> Runs { get; }

    public bool Covers(Stretch stretch) => Runs.Exists(run => run.Covers(stretch));

    /// <summary>Writes a term on the given periods, with NaN where the unit has no row.</summary>
    public void CopyTo(int term, Stretch periods, Span<double> target)
    {
        var start = Start;
        var series = Terms[term];
        var own = new Stretch(Math.Max(periods.Start, start), Math.Min(periods.End, start + series.Length));
        if (own != periods)
            target.Fill(double.NaN);
        if (own.Length > 0)
            series.AsSpan(own.Start - start, own.Length).CopyTo(target[(own.Start - periods.Start)..]);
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
