namespace CointCluster.Core;

/// <summary>The sources of an interval, the soundest first.</summary>
internal enum IntervalKind
{
    Robust,
    Bootstrap,
    Asymptotic,

    /// <summary>From a posterior, which has no other kind.</summary>
    Credible,
}

/// <summary>One coefficient. Everything but the estimate is null for an exact fit; bootstrap figures are null without draws.</summary>
public sealed record Coefficient
{
    /// <summary>The unit; null when pooled.</summary>
    public string? Unit { get; init; }

    /// <summary>The regressor or deterministic term.</summary>
    public required string Term { get; init; }

    /// <summary>The estimate.</summary>
    public required double Estimate { get; init; }

    /// <summary>The asymptotic standard error.</summary>
    public double? StdError { get; init; }

    /// <summary>The t ratio against the value under test.</summary>
    public double? T { get; init; }

    /// <summary>The two-sided normal p-value.</summary>
    public double? PValue { get; init; }

    /// <summary>The lower end of the normal interval.</summary>
    public double? CiLow { get; init; }

    /// <summary>The upper end of the normal interval.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The two-sided bootstrap p-value.</summary>
    public double? BootstrapPValue { get; init; }

    /// <summary>The lower end of the symmetric percentile-t interval.</summary>
    public double? BootstrapCiLow { get; init; }

    /// <summary>The upper end of the symmetric percentile-t interval.</summary>
    public double? BootstrapCiHigh { get; init; }

    /// <summary>The p-value of the test in error-correction form, which survives persistent errors. Null where that test is not run.</summary>
    public double? RobustPValue { get; init; }

    /// <summary>The least slope that the robust test does not reject. Null beside a <see cref="RobustPValue"/> means that there is no least.</summary>
    public double? RobustCiLow { get; init; }

    /// <summary>The greatest slope that the robust test does not reject. Null beside a <see cref="RobustPValue"/> means that there is none.</summary>
    public double? RobustCiHigh { get; init; }

    /// <summary>
    /// Of a posterior: twice the lesser probability on either side of the value under test. The estimate is then the posterior's median,
    /// the standard error its standard deviation, and the interval the central credible one.
    /// </summary>
    public double? TailProbability { get; init; }

    /// <summary>The soundest interval that there is: robust, bootstrap or asymptotic. An open end is infinite.</summary>
    internal (double? Low, double? High) Interval => RobustPValue is null
        ? (BootstrapCiLow ?? CiLow, BootstrapCiHigh ?? CiHigh)
        : (RobustCiLow ?? double.NegativeInfinity, RobustCiHigh ?? double.PositiveInfinity);

    /// <summary>Where <see cref="Interval"/> comes from.</summary>
    internal IntervalKind IntervalKind =>
        TailProbability is not null ? IntervalKind.Credible
        : RobustPValue is not null ? IntervalKind.Robust
        : BootstrapCiLow is not null ? IntervalKind.Bootstrap
        : IntervalKind.Asymptotic;

    /// <summary>The soundest p-value that there is: robust, bootstrap or asymptotic.</summary>
    internal double? LeadingPValue => TailProbability ?? RobustPValue ?? BootstrapPValue ?? PValue;

    /// <summary>A coefficient with normal inference against a value; with no error, the estimate alone.</summary>
    internal static Coefficient Normal(string term, double estimate, double error, double centre, double critical) => error == 0
        ? new() { Term = term, Estimate = estimate }
        : new()
        {
            Term = term,
            Estimate = estimate,
            StdError = error,
            T = (estimate - centre) / error,
            PValue = Tails.NormalTwoSided((estimate - centre) / error),
            CiLow = estimate - (critical * error),
            CiHigh = estimate + (critical * error),
        };
}
