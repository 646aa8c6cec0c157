namespace CointCluster.Core;

/// <summary>The estimates and tests of one model, with every choice that led to them.</summary>
public sealed record EstimationResult : Result
{
    /// <summary>The estimator.</summary>
    public required Method Method { get; init; }

    /// <summary>The formula, as in <c>ls ~ ld</c>.</summary>
    public required string Model { get; init; }

    /// <summary>The observations used.</summary>
    public required EstimationSample Sample { get; init; }

    /// <summary>The choices made.</summary>
    public required EstimationSettings Settings { get; init; }

    /// <summary>The slopes, unit by unit; a pooled method has one set, with no unit.</summary>
    public required IReadOnlyList<Coefficient> Coefficients { get; init; }

    /// <summary>
    /// The units' slopes summed up: their GLS mean for the DOLS family and the SUR forms, else their group mean. Empty with one set of slopes.
    /// </summary>
    public required IReadOnlyList<Coefficient> Pooled { get; init; }

    /// <summary>The plain mean of the units' slopes, with inference that counts the spread between units. Empty with one set of slopes.</summary>
    public IReadOnlyList<Coefficient> Mean { get; init; } = [];

    /// <summary>The asymptotic covariance of the <see cref="Pooled"/> slopes, or of the one set of slopes, as rows. Empty for an exact fit.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; init; } = [];

    /// <summary>The asymptotic covariance of the <see cref="Mean"/>, as rows.</summary>
    public IReadOnlyList<IReadOnlyList<double>> MeanCovariance { get; init; } = [];

    /// <summary>For methods that fit each unit alone: the mean slopes with Pedroni's group t, which assumes independent units.</summary>
    public IReadOnlyList<Coefficient> GroupT { get; init; } = [];

    /// <summary>Fitted values and equilibrium errors; null unless <see cref="EstimationOptions.Residuals"/> asks for them.</summary>
    public Residuals? Residuals { get; init; }

    /// <summary>Tests of the model's assumptions, as far as they apply.</summary>
    public IReadOnlyList<ModelCheck> Checks { get; init; } = [];

    /// <summary>Each unit's constant, trend and dummies, tested against zero.</summary>
    public required IReadOnlyList<Coefficient> Deterministic { get; init; }

    /// <summary>For the ARDL and hierarchical methods: the speed of adjustment over all units, and then each unit's.</summary>
    public IReadOnlyList<Adjustment> Adjustment { get; init; } = [];

    /// <summary>Terms outside the long-run relation: stationary regressors, and all others of an ARDL model, whose rows over all units come first.</summary>
    public IReadOnlyList<Coefficient> ShortRun { get; init; } = [];

    /// <summary>The log likelihood of the pooled mean group estimator.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>For the triangular, spectral and Johansen methods: the slopes with the restrictions imposed.</summary>
    public IReadOnlyList<Coefficient> Restricted { get; init; } = [];

    /// <summary>For Johansen's method: each unit's fitted system.</summary>
    public IReadOnlyList<ErrorCorrectionModel> Systems { get; init; } = [];

    /// <summary>The chi-square tests, as far as they apply.</summary>
    public required IReadOnlyList<WaldTest> Tests { get; init; }

    /// <summary>The estimates on rolling or growing samples, if asked for.</summary>
    public IReadOnlyList<WindowEstimate> Windows { get; init; } = [];

    /// <summary>Bootstrap draws that could not be estimated, and are left out of the bootstrap figures.</summary>
    public int FailedDraws { get; init; }

    /// <summary>For the hierarchical method: each slope's standard deviation across units, with its credible interval.</summary>
    public IReadOnlyList<SlopeInterval> Spread { get; init; } = [];

    /// <summary>For the hierarchical method, in place of <see cref="Tests"/>.</summary>
    public IReadOnlyList<PosteriorTail> Tails { get; init; } = [];

    /// <summary>Null but for the hierarchical method.</summary>
    public SamplerReport? Sampler { get; init; }

    [System.Text.Json.Serialization.JsonInclude]
    internal Exhibits? Exhibits { get; init; }

    /// <summary>The one slope that stands for the result: the first regressor's, pooled over units.</summary>
    internal Coefficient? Headline =>
        Pooled is [var pooled, ..] ? pooled : Coefficients is [var first, ..] && (first.Unit is null || Sample.Units == 1) ? first : null;

    /// <summary>Whether the mean says more than the pooled slopes do, since the test of equal slopes rejects.</summary>
    internal bool MeanLeads => Mean.Count > 0 && HomogeneityPValue <= 0.05;

    /// <summary>The p-value of equal slopes: the bootstrap's, if there is one.</summary>
    internal double? HomogeneityPValue => WaldTest.HomogeneityPValue(Tests);

    internal bool HasRobustTests => Coefficients.Any(slope => slope.RobustPValue is not null);
}

/// <summary>The observations that remain after differences, leads and lags.</summary>
public sealed record EstimationSample
{
    /// <summary>How many units.</summary>
    public required int Units { get; init; }

    /// <summary>How many periods for each unit. In an unbalanced panel, how many lie from the first to the last.</summary>
    public required int Periods { get; init; }

    /// <summary>The first period.</summary>
    public required string First { get; init; }

    /// <summary>The last period.</summary>
    public required string Last { get; init; }

    /// <summary>How the panel was cut from its source.</summary>
    public required PanelOrigin Origin { get; init; }

    /// <summary>Each unit's own periods. Empty for a balanced panel.</summary>
    public IReadOnlyList<UnitSpan> Spans { get; init; } = [];

    /// <summary>The rows used, over all units. Of variables that are tested one by one, those of the variable that has most.</summary>
    public long Observations => Spans.Count == 0 ? (long)Units * Periods : Spans.GroupBy(span => span.Term).Max(term => term.Sum(span => (long)span.Rows));

    /// <summary>Whether a sample is of a size at which the simulated sizes of asymptotic tests are far above 5%.</summary>
    internal static bool IsTooSmallForAsymptotics(int units, int periods) => periods <= 100 || units > 50 || 5 * units > periods;
}

/// <summary>The periods that one unit of an unbalanced panel contributes.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="First">The unit's first period.</param>
/// <param name="Last">The unit's last period.</param>
/// <param name="Rows">How many periods the unit has, which is fewer than lie from its first to its last if it has gaps.</param>
public sealed record UnitSpan(string Unit, string First, string Last, int Rows)
{
    /// <summary>The variable, if each is tested on its own periods.</summary>
    public string? Term { get; init; }
}
