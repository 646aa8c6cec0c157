namespace CointCluster.Core;

/// <summary>The size of a Monte Carlo experiment, and the models that it estimates.</summary>
public sealed record SimulationOptions : ModelOptions
{
    /// <summary>Periods in each sample.</summary>
    public required int Periods { get; init; }

    /// <summary>How many samples.</summary>
    [Option("--replications", Topic.Command, "How many samples. Default 10000, or 200 with --like or hierarchical.")]
    public required int Replications { get; init; }

    /// <summary>Methods by their command-line names, or the design's own, such as <c>dsur-known</c>. Unset: all of the design's own.</summary>
    [Option("--estimators A,B", Topic.Command,
        "Any methods, or the design's own names, such as dsur-known or ccr-var2. Default: the design's own.", Syntax.Names)]
    public IReadOnlyList<string>? Estimators { get; init; }

    /// <summary>Also measures the bootstrap tests: from full draws in a named design of the factor panel, else from one draw for each sample.</summary>
    [Option("--bootstrap-size", Topic.Command, "Also measure the bootstrap tests.")]
    public bool BootstrapSize { get; init; }

    /// <summary>
    /// Full draws for each sample, which also measure the robust tests, the mean and the checks; 1 for the one-draw shortcut. Any number implies
    /// <see cref="BootstrapSize"/>. Unset: 39 in a named design of the factor panel, else 1.
    /// </summary>
    [Option("--bootstrap", Topic.Inference, "Draws for each sample: 19 or more also measure the robust and mean tests. Default 39 in a world, else 1.")]
    public int? Bootstrap { get; init; }

    /// <summary>Slopes to test in place of the true ones, one for each regressor. Rejection rates are then power.</summary>
    [Option("--null V,...", Topic.Inference, "Test these slopes in place of the true ones, to measure power.")]
    public IReadOnlyList<double>? Null { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Require(Replications >= 1, $"`--replications` is {Replications}. Give at least 1.");
        Require(
            Bootstrap is null or 1 or (>= 19 and <= 9_999),
            $"`--bootstrap` is {Bootstrap}. Give 19 to 9,999 draws for each sample, or 1 for the shortcut.");
        Limits.Check(Replications, Limits.Replications, "replications", "Lower `--replications`.");
    }
}
