namespace CointCluster.Core;

/// <summary>What a whole analysis may not choose for itself. The defaults are the command line's.</summary>
public sealed record AnalysisOptions
{
    /// <summary>The fewest draws of an analysis. With fewer, the checks at 2.5% could not fail.</summary>
    private const int FewestDraws = 39;

    /// <summary>Whether to add centred dummies for the quarters or months.</summary>
    [SharedOption]
    public bool Seasonal { get; init; }

    /// <summary>Whether to take each period's mean over units out of the variables.</summary>
    [SharedOption]
    public bool TimeEffects { get; init; }

    /// <summary>Each unit's deterministic terms: a constant, or also a trend.</summary>
    [SharedOption]
    public Trend Trend { get; init; }

    /// <summary>Slopes that a theory gives, one for each regressor. The answer says whether the data rule them out.</summary>
    [Option("--null V,...", Topic.Inference, "Slopes that a theory gives, one for each regressor.")]
    public IReadOnlyList<double>? Null { get; init; }

    /// <summary>Draws for the leading estimate; every other step takes up to 199. Unset: 999 while units times periods is at most 50,000, else 199.</summary>
    [Option("--bootstrap", Topic.Inference, "Draws for the leading estimate. Default 999 up to 50,000 observations, else 199.")]
    public int? Bootstrap { get; init; }

    /// <summary>The key of the draws.</summary>
    [SharedOption]
    public long Seed { get; init; } = 1;

    /// <summary>Threads on each machine. Unset: one for each core.</summary>
    [SharedOption]
    public int? Threads { get; init; }

    /// <summary>The words that name the data and the model on a command line, for the commands in a report. Unset: a placeholder.</summary>
    public string? Inputs { get; init; }

    /// <summary>The options of the estimate that every analysis starts from.</summary>
    internal EstimationOptions Estimation => DeclaredOption.Share(this, new EstimationOptions { Null = Null, Bootstrap = Bootstrap });

    internal void Validate()
    {
        Estimation.Validate();
        ModelOptions.Require(Trend is Trend.Constant or Trend.Linear, "`analyze` gives each unit a constant. Use `--trend constant` or linear.");
        ModelOptions.Require(!(Bootstrap < FewestDraws), $"`analyze` rests on its draws, and `--bootstrap` is {Bootstrap}. Give at least {FewestDraws}.");
    }
}
