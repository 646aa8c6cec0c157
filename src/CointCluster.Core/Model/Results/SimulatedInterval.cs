namespace CointCluster.Core;

/// <summary>How one method's estimates and 95% intervals of one slope fare, over the samples that it answers.</summary>
public sealed record SimulatedInterval
{
    internal const string Mean = "mean", Units = "units";

    /// <summary>The method.</summary>
    public required string Estimator { get; init; }

    /// <summary>The regressor.</summary>
    public required string Term { get; init; }

    /// <summary><c>mean</c> for the slope that an estimate leads with, held against the population's mean; <c>units</c> for each unit's own.</summary>
    public required string Slope { get; init; }

    /// <summary>The mean error.</summary>
    public required Simulated Bias { get; init; }

    /// <summary>The root of the mean squared error.</summary>
    public required Simulated Rmse { get; init; }

    /// <summary>The share of intervals that hold the truth.</summary>
    public required Simulated Coverage { get; init; }

    /// <summary>The intervals' median width; null if half of them or more are open.</summary>
    public double? Width { get; init; }

    /// <summary>The share of intervals that lack an end.</summary>
    public double Open { get; init; }

    /// <summary>The share of all samples that the method refused.</summary>
    public double Refused { get; init; }
}
