namespace CointCluster.Core.Estimators;

/// <summary>The panels and models that an estimator takes. By default that is one equation, on each unit's longest run of periods.</summary>
internal sealed record SampleNeeds
{
    /// <summary>The fewest residual degrees of freedom from which a long-run variance is attempted.</summary>
    public const int FewestSpareRows = 3;

    /// <summary>The degrees of freedom that a unit needs beside longer ones. With fewer, its variance may be tiny by chance, and outweigh theirs.</summary>
    public int SpareRowsAmongOthers { get; init; } = 10;

    /// <summary>Whether a unit may have several runs of periods.</summary>
    public bool Gaps { private get; init; }

    public bool SeveralResponses { private get; init; }

    public bool RestrictedTrend { private get; init; }

    /// <summary>Cuts each unit of an unbalanced panel down to the periods that the estimator can use.</summary>
    public Panel Cut(Panel panel, Method method) => Gaps ? PanelParts.CompleteRows(panel) : PanelParts.LongestRuns(panel, $"`--method {method.Name()}`");

    /// <summary>Refuses a simulation whose samples would have to be cut.</summary>
    public void Refuse(MissingPattern missing, string estimator) => ModelOptions.Require(
        Gaps || missing != MissingPattern.Holes, $"`{estimator}` takes no gaps. Use another `--missing`, or leave it out of `--estimators`.");

    /// <summary>Refuses a model of a form that the estimator does not have.</summary>
    public void Refuse(Labels labels, Trend trend, Method method)
    {
        var option = $"`--method {method.Name()}`";
        var responses = labels.Responses.Length;
        ModelOptions.Require(responses > 0, "The formula has no left-hand side. Write it like \"y ~ x\".");
        ModelOptions.Require(
            responses == 1 || SeveralResponses,
            $"{option} takes one left-hand variable, and the formula has {responses}. Use `--method triangular`, `spectral` or `johansen`.");
        ModelOptions.Require(
            labels.Equation is null || method.IsStructural(), $"`--system` does not apply to {option}. Remove it, or use `--method 2sls`, `m2sls` or `a2sls`.");
        ModelOptions.Require(
            trend is not (Trend.RestrictedConstant or Trend.RestrictedTrend) || RestrictedTrend,
            $"`--trend {trend.Name()}` belongs to `--method johansen`. With {option}, use none, constant or linear.");
    }
}
