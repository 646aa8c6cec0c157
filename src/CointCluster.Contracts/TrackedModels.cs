using CointCluster.Data;
using CointCluster.Data.Formulas;
using CointCluster.Data.Options;

namespace CointCluster.Contracts;

/// <summary>A model to keep estimated as a stored panel changes.</summary>
/// <param name="Formula">As in <c>ls ~ ld</c>.</param>
public sealed record TrackedModel(string Formula)
{
    /// <summary>Which part of the panel to use.</summary>
    public DataOptions Data { get; init; } = new();

    /// <summary>What to estimate and test.</summary>
    public EstimationOptions Options { get; init; } = new();

    /// <summary>How many periods a unit may fall behind half of the units, and still be waited for.</summary>
    [Option("--patience", Topic.Command, MonitorOptions.PatienceHelp)]
    public int Patience { get; init; } = MonitorOptions.DefaultPatience;

    /// <summary>How many of the model's latest results to keep, beside the newest complete one. Null, the default, keeps all.</summary>
    [Option("--keep", Topic.Command, "How many of the latest results to keep. Older ones are deleted. Default: all.")]
    public int? Keep { get; init; }

    /// <summary>When to watch the relation for a break. Null, the default, for no alarm.</summary>
    public MonitorPlan? Monitor { get; init; }

    /// <summary>The options under which <c>monitor</c> gives this model's alarm.</summary>
    internal MonitorOptions MonitorOptionsFor(MonitorPlan plan)
    {
        var draws = plan.Draws ?? (Options.Bootstrap >= plan.FewestDraws ? Options.Bootstrap : null);
        return DeclaredOption.Share(Options, new MonitorOptions(plan with { Draws = draws })) with
        {
            Trend = Options.Trend is Trend.Linear or Trend.RestrictedTrend ? Trend.Linear : Trend.Constant,
            Lags = Options.Lags >= 0 ? Options.Lags : null,
            Patience = Patience,
        };
    }

    /// <summary>Adds the options that define a tracked model to a set.</summary>
    internal static Flag<TrackedModel> Flags(OptionSet options)
    {
        var estimation = new EstimationFlags(options);
        var monitor = MonitorFlags.Plan(options, withDraws: false);
        var tracking = new RecordFlags<TrackedModel>(options);
        return arguments =>
        {
            var (formula, data, model) = estimation.Read(arguments);
            return tracking.Read(arguments, new TrackedModel(formula) { Data = data, Options = model, Monitor = monitor(arguments) });
        };
    }

    /// <summary>Refuses what no later data could mend.</summary>
    internal void Validate()
    {
        Options.Validate();
        Data.RefuseFileOptions();
        var formula = FormulaParser.Parse(Formula, Data);
        ModelOptions.Require(formula.Responses.Length > 0, "The formula has no left-hand side. Write it like \"y ~ x\".");
        if (formula is { Equation: null, Responses.Length: 1 })
            Options.CheckNull(Array.ConvertAll(formula.Regressors, term => term.Name));
        ModelOptions.Require(Patience >= 0, $"`--patience` is {Patience}. Give a number of periods from 0 up.");
        ModelOptions.Require(Keep is null or >= 1, $"`--keep` is {Keep}. Give a number of results from 1 up, or leave it out to keep all.");
        if (Monitor is null)
            return;
        Monitor.Validate();
        MonitorOptionsFor(Monitor).Validate();
        ModelOptions.Require(
            formula is { Equation: null, Responses.Length: 1 } && MonitorJob.CanWatch(Options),
            "`--calibrate-to` watches one relation between each unit's own variables, with no time effects or common trends. Track that as another model.");
    }
}

/// <summary>Where a tracked model, or one of its past results, stands.</summary>
public enum ModelStatus
{
    /// <summary>The definition has not been estimated yet.</summary>
    Pending,

    /// <summary>The panel has a newer version than this result saw, which is being estimated.</summary>
    Updating,

    /// <summary>The point estimate is there, and its bootstrap is running.</summary>
    Bootstrapping,

    /// <summary>The result is complete.</summary>
    Ready,

    /// <summary>The result's version of the data could not be estimated. The next one will be tried.</summary>
    Failed,

    /// <summary>A past point estimate, which newer data followed before it had a bootstrap.</summary>
    Superseded,
}

/// <summary>A tracked model's result for one version of its panel.</summary>
public sealed record ModelState
{
    /// <summary>The formula.</summary>
    public required string Formula { get; init; }

    /// <summary>Where the result stands.</summary>
    public required ModelStatus Status { get; init; }

    /// <summary>The result's number, which rises with each result that the model publishes.</summary>
    public required long Sequence { get; init; }

    /// <summary>The version of the panel that the result saw; null while pending.</summary>
    public long? DataVersion { get; init; }

    /// <summary>The panel's latest version when the state was read.</summary>
    public required long PanelVersion { get; init; }

    /// <summary>The version that the model's newest complete result saw, when the state was read; null if there is none.</summary>
    public long? InferenceVersion { get; init; }

    /// <summary>The estimate; null while pending, and on failure unless it was the bootstrap that failed.</summary>
    public EstimationResult? Result { get; init; }

    /// <summary>Why the estimate failed.</summary>
    public string? Error { get; init; }

    /// <summary>The units whose next period the sample is waiting for.</summary>
    public IReadOnlyList<string> Awaiting { get; init; } = [];

    /// <summary>The model's alarm; null unless the model is monitored. The alarm stands also where the estimate failed.</summary>
    public Alarm? Alarm { get; init; }

    /// <summary>Whether the result has every figure that the definition asks for. A point estimate has only asymptotic ones.</summary>
    internal bool IsComplete { get; init; }
}
