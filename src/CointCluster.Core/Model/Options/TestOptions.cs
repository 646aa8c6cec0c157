namespace CointCluster.Core;

/// <summary>The questions that can be put to a panel.</summary>
public enum TestKind
{
    /// <summary>Whether each variable is integrated.</summary>
    UnitRoot,

    /// <summary>Whether the first variable is cointegrated with the others.</summary>
    Cointegration,

    /// <summary>How many cointegrating relations the variables have.</summary>
    Rank,

    /// <summary>Whether the errors move together across units.</summary>
    Dependence,

    /// <summary>Whether the other variables' past helps to predict the first.</summary>
    Causality,

    /// <summary>Whether all units have the same slopes.</summary>
    Homogeneity,

    /// <summary>Whether the relation broke at some date, and whether the variables are cointegrated if it may have.</summary>
    Break,
}

/// <summary>How Gregory and Hansen's tests choose their lags at each date.</summary>
public enum LagCriterion
{
    /// <summary>By BIC, as the other tests choose their lags.</summary>
    Bic,

    /// <summary>By AIC from 1 to 12, with the statistic too on the rows that the longest leaves, as in R's COINT.</summary>
    Aic,
}

/// <summary>Where the null distributions of the units' tests come from.</summary>
public enum CriticalValues
{
    /// <summary><see cref="Simulated"/> under automatic lags, a given bandwidth or dummies, and otherwise the table.</summary>
    Auto,

    /// <summary>Draws that repeat each test with its lags, or its search for them, and with the dummies.</summary>
    Simulated,

    /// <summary>Tables, as published and in the first release: they ignore lags, and allow only for a large drift in the regressors.</summary>
    Table,
}

/// <summary>What to test. The defaults are the command line's.</summary>
/// <param name="Kind">The question.</param>
public sealed record TestOptions(TestKind Kind)
{
    /// <summary>
    /// Lagged differences in a test's regression; for causality, lagged levels. Unset or <see cref="ModelOptions.Auto"/>: from the data.
    /// For dependence, the order of a filter on the errors, which is none if unset.
    /// </summary>
    [Option("--lags", Topic.FirstStep, "Lagged differences; for causality, lagged levels. Default auto; for dependence, none.", Syntax.OrExplicitAuto)]
    public int? Lags { get; init; }

    /// <summary>The rule for automatic lags in Gregory and Hansen's tests.</summary>
    [Option("--lag-criterion", Topic.FirstStep, "For Gregory-Hansen's automatic lags. Default bic.")]
    public LagCriterion LagCriterion { get; init; }

    /// <summary>Leads of the differenced regressors in Westerlund's regressions.</summary>
    [Option("--leads", Topic.FirstStep, "Leads of the differenced regressors in Westerlund's tests. Default 0.")]
    public int Leads { get; init; }

    /// <summary>Autocovariances in a long-run variance. <see cref="ModelOptions.Auto"/>: by the sample's length. Unset: as many as any given lags.</summary>
    [Option("--bandwidth", Topic.LongRun, "Autocovariances in a long-run variance. Default: any given --lags, or auto.", Syntax.OrExplicitAuto)]
    public int? Bandwidth { get; init; }

    /// <summary>Whether to take each period's mean over units out of the variables.</summary>
    [SharedOption]
    public bool TimeEffects { get; init; }

    /// <summary>Whether to add centred dummies for the quarters or months.</summary>
    [SharedOption]
    public bool Seasonal { get; init; }

    /// <summary>Where the units' p-values come from.</summary>
    [Option("--critical-values", Topic.Inference,
        "Simulated with the lags and dummies, or tabulated without. Default: table only for given --lags.", Earlier = CriticalValues.Table)]
    public CriticalValues CriticalValues { get; init; }

    /// <summary>Each unit's deterministic terms.</summary>
    [SharedOption]
    public Trend Trend { get; init; }

    /// <summary>Whether the series drift. Most tests then take a trend; those of the rank, and of one unit's cointegration, other critical values.</summary>
    [Option("--drift", Topic.Terms, "The series drift: allow for that.")]
    public bool Drift { get; init; }

    /// <summary>The tests to report, by name; null for all. Without a panel test, nothing is simulated or resampled for one.</summary>
    [Option("--tests NAME,...", Topic.Command, "Report only these tests, such as adf,ips,zivot-andrews.", Syntax.Names)]
    public IReadOnlyList<string>? Tests { get; init; }

    /// <summary>Bootstrap draws for the panel tests. Unset: 999 while units times periods is at most 50,000, 199 up to a million, else none.</summary>
    [Option("--bootstrap", Topic.Inference, "Draws for the panel tests. Default 999 up to 50,000 observations, 199 up to a million.")]
    public int? Bootstrap { get; init; }

    /// <summary>How the bootstrap draws its innovations.</summary>
    [SharedOption]
    public Resampling Resample { get; init; }

    /// <summary>The key of the bootstrap's draws.</summary>
    [SharedOption]
    public long Seed { get; init; } = 1;

    /// <summary>Threads on each machine. Unset: one for each core.</summary>
    [SharedOption]
    public int? Threads { get; init; }

    internal bool Wants(string test) => Tests?.Contains(test, StringComparer.OrdinalIgnoreCase) != false;

    internal void Validate()
    {
        new EstimationOptions { Leads = Leads, Lags = Lags, Trend = Trend, Bootstrap = Bootstrap, Resample = Resample, Threads = Threads }.Validate();
        ModelOptions.Require(Enum.IsDefined(Kind), "The kind of test is not one of the named values. Use one of those.");
        ModelOptions.Require(Enum.IsDefined(CriticalValues), "The source of critical values is not one of the named values. Use one of those.");
        ModelOptions.Require(Enum.IsDefined(LagCriterion), "The criterion for lags is not one of the named values. Use one of those.");
        ModelOptions.Require(Kind != TestKind.Break || Trend != Trend.None, "`test break` lets the constants shift. Use `--trend constant` or linear.");
        ModelOptions.Require(Kind != TestKind.Break || Resample == Resampling.Wild, "`test break` keeps each date's shocks in place. Remove `--resample`.");
        Limits.Check(Kind == TestKind.Break ? Bootstrap ?? 0 : 0, Limits.KeptDraws, "bootstrap draws", "Lower `--bootstrap`.");
        ModelOptions.Require(Leads >= 0, "A test's `--leads` cannot be automatic. Give a whole number from 0 up.");
        ModelOptions.Require(
            Bandwidth is null or (>= ModelOptions.Auto and <= Limits.Periods), $"`--bandwidth` is {Bandwidth}. Give a number of autocovariances, or `auto`.");
        ModelOptions.Require(Kind != TestKind.Causality || Lags != 0, "`test causality` tests lags, so `--lags 0` leaves nothing to test. Give 1 or more.");
        ModelOptions.Require(
            Trend is not (Trend.RestrictedConstant or Trend.RestrictedTrend) || Kind == TestKind.Rank,
            $"`--trend {Trend.Name()}` belongs to `test rank`. Use none, constant or linear.");
        ModelOptions.Require(
            !Drift || Trend is not (Trend.None or Trend.RestrictedConstant), $"`--trend {Trend.Name()}` leaves no room for `--drift`. Use `--trend constant`.");
    }
}
