namespace CointCluster.Core.Tests;

/// <summary>The null hypotheses. The tests of one share their simulations and their bootstrap.</summary>
internal enum FamilyKind
{
    UnitRoot,
    Stationarity,
    Cointegration,
    Rank,
    Homogeneity,
    Causality,
    GregoryHansen,
    ZivotAndrews,
}

/// <summary>A family of tests as plain data.</summary>
internal sealed record TestFamilySpec(FamilyKind Kind, int Variables, Trend Trend)
{
    /// <summary>Whether one series drifts, by so much that it acts as a trend.</summary>
    public bool Drift { get; init; }

    /// <summary>The lags in each unit's regression; null to choose from the data.</summary>
    public int? Lags { get; init; }

    public LagCriterion LagCriterion { get; init; }

    public int Leads { get; init; }

    /// <summary>The autocovariances in a long-run variance, as in <see cref="TestOptions.Bandwidth"/>.</summary>
    public int? Bandwidth { get; init; }

    /// <summary>The cointegrating rank under the null, for tests of that.</summary>
    public int? Rank { get; init; }

    /// <summary>What the tested panel has lost to transforms. Draws and simulated nulls lose the same.</summary>
    public UsedUp UsedUp { get; init; }

    /// <summary>The units' periods and dummies; null for a balanced panel without dummies.</summary>
    public UnitPatterns? Patterns { get; init; }

    /// <summary>Each unit test's null quantiles, for all units or for each pattern, by which p-values are combined. Null to use the table.</summary>
    public double[][][]? UnitQuantiles { get; init; }

    public int Dummies => Patterns?.Patterns[0].Dummies.Length ?? 0;

    public bool IsUnbalanced => Patterns is { Unbalanced: true };

    public int PatternOf(int unit) => Patterns?.PatternOf(unit) ?? 0;

    /// <summary>A unit's run, in a panel of so many periods.</summary>
    public Stretch RunOf(int unit, int periods) => Patterns?.Patterns[PatternOf(unit)].Periods ?? new Stretch(0, periods);

    /// <summary>A unit's variables on its own periods.</summary>
    public Matrix Unit(in Matrix panel, int unit) => RunOf(unit, panel.Rows).Of(panel.ColumnRange(unit * Variables, Variables));

    /// <summary>The autocovariances in a long-run variance: those given, or as many as the lags, or else by Newey and West's rule.</summary>
    public int Autocovariances(int periods) => (Bandwidth ?? Lags) is >= 0 and var given ? given : (int)(4 * Math.Pow(periods / 100.0, 2.0 / 9));

    public TestFamily Create() => Kind switch
    {
        FamilyKind.UnitRoot => new UnitRootTests(this),
        FamilyKind.Stationarity => new StationarityTests(this),
        FamilyKind.Cointegration => new CointegrationTests(this),
        FamilyKind.Rank => new RankTests(this),
        FamilyKind.Homogeneity => new SlopeHomogeneityTests(this),
        FamilyKind.GregoryHansen => new GregoryHansenTests(this),
        FamilyKind.ZivotAndrews => new ZivotAndrewsTests(this),
        _ => new CausalityTests(this),
    };
}
