namespace CointCluster.Core;

/// <summary>What to estimate and test. The defaults are the command line's.</summary>
public sealed record EstimationOptions : ModelOptions
{
    internal const int DefaultDraws = 999, LargePanelDraws = 199;
    internal const long LargePanelFrom = 50_000, DefaultDrawsUpTo = 1_000_000;

    /// <summary>The estimator.</summary>
    public Method Method { get; init; }

    /// <summary>Whether to add centred dummies for the quarters or months.</summary>
    [Option("--seasonal", Topic.Terms, "Add centred dummies for the quarters or months.")]
    public bool Seasonal { get; init; }

    /// <summary>The slopes under test in the t tests and the joint test, one for each regressor. Unset: zeros.</summary>
    [Option("--null V,...", Topic.Inference, "The slopes under test, one for each regressor. Default 0.")]
    public IReadOnlyList<double>? Null { get; init; }

    /// <summary>Linear restrictions to test jointly, such as <c>AUS.ld = AUT.ld, BEL.ld = 1</c>.</summary>
    [Option("--restrict TEXT", Topic.Inference, "Linear restrictions to test jointly.")]
    public string? Restrict { get; init; }

    /// <summary>Bootstrap draws; 0 for none. Unset: 999 while units times periods is at most 50,000, 199 up to a million, else none.</summary>
    [Option("--bootstrap", Topic.Inference, "Bootstrap draws. Default 999 up to 50,000 observations, 199 up to a million.")]
    public int? Bootstrap { get; init; }

    /// <summary>The coverage of intervals, between 0 and 1.</summary>
    [Option("--level P", Topic.Inference, "The coverage of intervals. Default 0.95.", Expected = "a number between 0 and 1")]
    public double Level { get; init; } = 0.95;

    /// <summary>Whether to check for cointegration, integrated regressors and equal slopes, and warn of what fails.</summary>
    [Option("--no-checks", Topic.Inference, "Do not check for cointegration, integrated regressors and equal slopes.")]
    public bool Checks { get; init; } = true;

    /// <summary>The last period of Johansen's impulse responses. Unset: 12.</summary>
    [Option("--horizon", Topic.Command, "For johansen: the last period of the impulse responses. Default 12.")]
    [TakenBy(Method.Johansen)]
    public int? Horizon { get; init; }

    /// <summary>Also estimate on every window of this many periods. With <see cref="Recursive"/>, the first window's length.</summary>
    [Option("--rolling", Topic.Command, "Also estimate on every window of this many periods.")]
    public int? Rolling { get; init; }

    /// <summary>Also estimate on samples that grow from the first period, starting by default with a third of the data.</summary>
    [Option("--recursive", Topic.Command, "Also estimate on growing samples, from a third of the data or from --rolling periods.")]
    public bool Recursive { get; init; }

    /// <summary>Whether the result keeps what an HTML report draws: long-run correlations, equilibrium errors and bootstrap distributions.</summary>
    public bool Exhibits { get; init; }

    /// <summary>Whether the result keeps every unit's fitted values and equilibrium errors.</summary>
    public bool Residuals { get; init; }

    internal static int AutomaticDraws(PanelShape shape) => ((long)shape.Units * shape.Periods) switch
    {
        <= LargePanelFrom => DefaultDraws,
        <= DefaultDrawsUpTo => LargePanelDraws,
        _ => 0,
    };

    internal void CheckNull(string[] regressors) => Require(
        Null is null || Null.Count == regressors.Length,
        $"`--null` has {Wording.Count(Null?.Count ?? 0, "value")} for {Wording.Count(regressors.Length, "regressor")} " +
        $"({Wording.List(regressors, Limits.Regressors)}). Give one for each, separated by commas.");

    internal override void Validate()
    {
        base.Validate();
        Require(Enum.IsDefined(Method), "The method is not one of the named values. Use one of those.");
        RequestedLongRun(Method);
        Require(
            !Residuals || !Method.IsStructural(),
            $"`--residuals` gives the errors of a long-run relation, and `--method {Method.Name()}` estimates a dynamic equation. Remove one of them.");
        Require(Horizon is null or (>= 0 and <= Limits.Horizon), $"`--horizon` is {Horizon}. Give a number of periods from 0 to {Limits.Horizon:N0}.");
        Require(Rolling is null or >= 3, $"`--rolling` is {Rolling}. Give the number of periods in a window, such as 60.");
        Require(Level is > 0 and < 1, $"`--level` is {Level}. Give a coverage between 0 and 1, such as 0.95.");
        Require(Bootstrap is null or >= 0, $"`--bootstrap` is {Bootstrap}. Give a number of draws, or 0 for none.");
        Limits.Check(Bootstrap ?? 0, Limits.Replications, "bootstrap draws", "Lower `--bootstrap`.");
        Require(
            Null is null || Null.All(value => Math.Abs(value) <= Limits.Magnitude),
            "`--null` holds a value that is not an ordinary number. Give the slopes under test.");
        Require(
            Method != Method.Dols || Controls is ControlSet.Auto or ControlSet.Own,
            $"`--method dols` uses each unit's own controls. For `--controls {Controls.Name()}`, use `--method sdols`.");
    }
}
