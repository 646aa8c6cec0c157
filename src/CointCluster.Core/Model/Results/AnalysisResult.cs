namespace CointCluster.Core;

/// <summary>How far the data bear a long-run relation out.</summary>
public enum Support
{
    /// <summary>Every check passes.</summary>
    Sound,

    /// <summary>There is a relation, but some check calls for care.</summary>
    Doubtful,

    /// <summary>No slope should be trusted.</summary>
    None,
}

/// <summary>A model's checks, the estimators that suit them, and the one to rely on.</summary>
public sealed record AnalysisResult : Result
{
    /// <summary>The analysis's options, with the draws as they were used.</summary>
    public required AnalysisOptions Settings { get; init; }

    /// <summary>How far the slopes can be trusted.</summary>
    public required Support Support { get; init; }

    /// <summary>The answer, in a few plain sentences.</summary>
    public required IReadOnlyList<string> Summary { get; init; }

    /// <summary>The slopes to rely on, one for each regressor. The slopes are given also under <see cref="Support.None"/>.</summary>
    public required IReadOnlyList<SlopeInterval> Slopes { get; init; }

    /// <summary>The checks, in the order in which they were made. One that is no test has NaN for its p-value.</summary>
    public required IReadOnlyList<ModelCheck> Checks { get; init; }

    /// <summary>The estimators that suit the findings, the leading one first.</summary>
    public required IReadOnlyList<ComparedEstimator> Estimators { get; init; }

    /// <summary>The leading estimate, whole.</summary>
    public required EstimationResult Estimate { get; init; }

    /// <summary>How to repeat and cite each part.</summary>
    public required IReadOnlyList<AnalysisStep> Steps { get; init; }
}

/// <summary>A slope over all units, with its soundest 95% interval.</summary>
/// <param name="Term">The regressor.</param>
/// <param name="Estimate">The slope.</param>
/// <param name="Low">Minus infinity if the data do not bound the slope from below.</param>
/// <param name="High">Plus infinity if the data do not bound the slope from above.</param>
public sealed record SlopeInterval(string Term, double Estimate, double Low, double High);

/// <summary>One estimator's answer.</summary>
/// <param name="Title">As in <c>DSUR, pooled</c>.</param>
/// <param name="Interval">The kind of the estimator's intervals: <c>robust</c>, <c>bootstrap</c> or <c>asymptotic</c>.</param>
/// <param name="Slopes">One for each regressor.</param>
public sealed record ComparedEstimator(string Title, string Interval, IReadOnlyList<SlopeInterval> Slopes);

/// <summary>A part of an analysis.</summary>
/// <param name="Name">What the step gives.</param>
/// <param name="Command">The command that repeats the step.</param>
/// <param name="Sources">The papers behind the step's methods.</param>
public sealed record AnalysisStep(string Name, string Command, IReadOnlyList<string> Sources);
