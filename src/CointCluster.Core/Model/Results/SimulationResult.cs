namespace CointCluster.Core;

/// <summary>A simulated figure.</summary>
/// <param name="Value">The figure.</param>
/// <param name="McError">The figure's Monte Carlo standard error.</param>
public readonly record struct Simulated(double Value, double McError);

/// <summary>The outcome of a Monte Carlo experiment.</summary>
public sealed record SimulationResult : Result
{
    /// <summary>The design's name.</summary>
    public required string Design { get; init; }

    /// <summary>The paper's case, if the design has cases.</summary>
    public string? Case { get; init; }

    /// <summary>Which observations each sample lacks.</summary>
    public MissingPattern Missing { get; init; }

    /// <summary>Units in each sample.</summary>
    public required int Units { get; init; }

    /// <summary>The true slopes, unit by unit.</summary>
    public required IReadOnlyList<double> Slopes { get; init; }

    /// <summary>The options, less the thread count, with the choices that are the same in every sample filled in.</summary>
    public required SimulationOptions Settings { get; init; }

    /// <summary>The sampling distribution of each estimator's slopes.</summary>
    public required IReadOnlyList<SimulatedEstimate> Estimates { get; init; }

    /// <summary>The behaviour of each estimator's tests at the 5% level.</summary>
    public required IReadOnlyList<SimulatedTest> Tests { get; init; }

    /// <summary>Replications in which some estimator failed; they are left out of all figures.</summary>
    public int Failed { get; init; }

    /// <summary>How each method's leading estimate and 95% interval fare: for a twin, and wherever the hierarchical method is among the estimators.</summary>
    public IReadOnlyList<SimulatedInterval> Intervals { get; init; } = [];
}

/// <summary>The sampling distribution of one slope, or the average of those over units.</summary>
public sealed record SimulatedEstimate
{
    /// <summary>The estimator.</summary>
    public required string Estimator { get; init; }

    /// <summary>The slope: <c>beta1</c>, <c>beta2</c> and so on; <c>all</c> for their average; <c>beta</c> when pooled.</summary>
    public required string Term { get; init; }

    /// <summary>The mean estimate.</summary>
    public required Simulated Mean { get; init; }

    /// <summary>The mean less the true slope.</summary>
    public required Simulated Bias { get; init; }

    /// <summary>The mean squared error.</summary>
    public required Simulated Mse { get; init; }

    /// <summary>The mean squared error over that of <c>dols</c>, or <c>pdols</c> when pooled; null if that estimator was not run.</summary>
    public Simulated? RelativeMse { get; init; }

    /// <summary>The 5% quantile.</summary>
    public required Simulated Q05 { get; init; }

    /// <summary>The median.</summary>
    public required Simulated Median { get; init; }

    /// <summary>The 95% quantile.</summary>
    public required Simulated Q95 { get; init; }
}

/// <summary>The behaviour of one test.</summary>
public sealed record SimulatedTest
{
    /// <summary>The estimator.</summary>
    public required string Estimator { get; init; }

    /// <summary>
    /// <c>homogeneity</c>, <c>joint</c>, or <c>t</c> for the absolute t ratio, averaged over slopes. Full draws add <c>pooled-t</c>, <c>mean-t</c>,
    /// <c>robust-t</c> and <c>robust-pooled-t</c>; and <c>cointegration-check</c> and <c>integration-check</c>, whose rates are those of failing.
    /// </summary>
    public required string Name { get; init; }

    /// <summary>The share of samples in which the asymptotic test rejects.</summary>
    public required Simulated Size { get; init; }

    /// <summary>The share of samples in which the bootstrap test rejects; null if not measured.</summary>
    public Simulated? BootstrapSize { get; init; }

    /// <summary>The statistic's 90% quantile.</summary>
    public required Simulated Q90 { get; init; }

    /// <summary>The statistic's 95% quantile.</summary>
    public required Simulated Q95 { get; init; }

    /// <summary>The statistic's 99% quantile.</summary>
    public required Simulated Q99 { get; init; }

    internal EstimateTest? Kind => Wording.Named<EstimateTest>(Name);

    /// <summary>Whether the test is a check, whose rates are those of failing.</summary>
    internal bool IsCheck => Kind is EstimateTest.CointegrationCheck or EstimateTest.IntegrationCheck or EstimateTest.DependenceCheck;
}
