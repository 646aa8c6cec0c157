namespace CointCluster.Core;

/// <summary>The range of a search for leads and lags: from <paramref name="Least"/> to the specification's longest, on its rows.</summary>
internal sealed record LagSearch(Specification Spec, Shifts Least)
{
    /// <summary>A search up to the cube root of T on each free side, less if the sample could not carry that; null if there is no choice.</summary>
    public static LagSearch? For(Specification shortest, bool leads, bool lags)
    {
        var least = shortest.Longest;
        var own = shortest with { Controls = ControlSet.Own, Shape = shortest.Shape with { DummiesShared = false } };
        for (var most = leads || lags ? Roots.Cube(shortest.Shape.Periods) : 0; most > 0; most--)
        {
            var search = new LagSearch(own with { Longest = new(leads ? most : least.Leads, lags ? most : least.Lags) }, least);
            if (search.Allows(search.OneSided(most), search.Spec.Rows) && (long)search.Parameters(search.Spec.Longest) * search.Spec.Rows <= Limits.Cells)
                return search;
        }

        return null;
    }

    public int Parameters(Shifts shifts) => Spec.TrendTerms + Spec.Shape.Regressors + Spec.OwnColumns(shifts);

    /// <summary>Whether a candidate leaves half of the rows as degrees of freedom.</summary>
    public bool Allows(Shifts shifts, int rows) => 2L * Parameters(shifts) <= rows;

    /// <summary>The longest shifts in one unit's search: as for a panel of its length, and no more than lose half of its rows to its gaps.</summary>
    public Shifts LongestOf(int unit)
    {
        if (Spec.Shape.Coverage is null)
            return Spec.Longest;
        var allRows = Spec.RowsOf(unit, Least);
        for (var most = Roots.Cube(Spec.Shape.PeriodsOf(unit)); most > 0; most--)
        {
            var rows = Spec.RowsOf(unit, UpTo(most));
            if (Allows(OneSided(most), rows) && 2 * rows >= allRows)
                return UpTo(most);
        }

        return Least;
    }

    /// <summary>The pairs of leads and lags to score, ordered by their lags, and then by their leads.</summary>
    public Shifts[] Candidates() =>
    [
        .. from lags in Enumerable.Range(Least.Lags, Spec.Longest.Lags - Least.Lags + 1)
           from leads in Enumerable.Range(Least.Leads, Spec.Longest.Leads - Least.Leads + 1)
           select new Shifts(leads, lags),
    ];

    public int Extra(Shifts shifts) => shifts.Leads - Least.Leads + shifts.Lags - Least.Lags;

    private Shifts UpTo(int most) => new(Math.Clamp(most, Least.Leads, Spec.Longest.Leads), Math.Clamp(most, Least.Lags, Spec.Longest.Lags));

    private Shifts OneSided(int most) => Spec.Longest.Leads > Least.Leads ? UpTo(most) with { Lags = Least.Lags } : UpTo(most);
}
