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
}

/// <summary>What to test. The defaults are the command line's.</summary>
/// <param name="Kind">The question.</param>
public sealed record TestOptions(TestKind Kind)
{
    /// <summary>
    /// Lagged differences in a test's regression, and autocovariances in its long-run variance. Unset or <see cref="ModelOptions.Auto"/>:
    /// from the data. For dependence, the order of a filter on the errors, which is none if unset.
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>Each unit's deterministic terms.</summary>
    public Trend Trend { get; init; }

    /// <summary>Whether the series drift. That changes the critical values with a constant; a unit-root test takes a trend instead.</summary>
    public bool Drift { get; init; }

    /// <summary>The tests to report, by name; null for all. Without a panel test, nothing is simulated or resampled for one.</summary>
    public IReadOnlyList<string>? Tests { get; init; }

    /// <summary>Bootstrap draws for the panel tests. Unset: 999 while units times periods is at most 50,000, 199 up to a million, else none.</summary>
    public int? Bootstrap { get; init; }

    /// <summary>How the bootstrap draws its innovations.</summary>
    public Resampling Resample { get; init; }

    /// <summary>The key of the bootstrap's draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads on each machine. Unset: one for each core.</summary>
    public int? Threads { get; init; }

    internal bool Wants(string test) => Tests?.Contains(test, StringComparer.OrdinalIgnoreCase) != false;

    internal void Validate()
    {
        new EstimationOptions { Lags = Lags, Trend = Trend, Bootstrap = Bootstrap, Resample = Resample, Threads = Threads }.Validate();
        ModelOptions.Require(Enum.IsDefined(Kind), "The kind of test is not one of the named values. Use one of those.");
        ModelOptions.Require(
            Trend is not (Trend.RestrictedConstant or Trend.RestrictedTrend) || Kind == TestKind.Rank,
            $"`--trend {Trend.Name()}` belongs to `test rank`. Use none, constant or linear.");
        ModelOptions.Require(
            !Drift || Trend is not (Trend.None or Trend.RestrictedConstant), $"`--trend {Trend.Name()}` leaves no room for `--drift`. Use `--trend constant`.");
    }
}
