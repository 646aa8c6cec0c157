namespace CointCluster.Core;

/// <summary>The size of a Monte Carlo experiment, and the models that it estimates.</summary>
public sealed record SimulationOptions : ModelOptions
{
    /// <summary>Periods in each sample.</summary>
    public required int Periods { get; init; }

    /// <summary>How many samples.</summary>
    public required int Replications { get; init; }

    /// <summary>Methods by their command-line names, or the design's own, such as <c>dsur-known</c>. Unset: all of the design's own.</summary>
    public IReadOnlyList<string>? Estimators { get; init; }

    /// <summary>Also measures the bootstrap tests, from one bootstrap draw for each sample.</summary>
    public bool BootstrapSize { get; init; }

    /// <summary>Slopes to test in place of the true ones, one for each regressor. Rejection rates are then power.</summary>
    public IReadOnlyList<double>? Null { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Require(Replications >= 1, $"`--replications` is {Replications}. Give at least 1.");
        Limits.Check(Replications, Limits.Replications, "replications", "Lower `--replications`.");
    }
}
