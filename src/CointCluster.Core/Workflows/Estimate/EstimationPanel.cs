using CointCluster.Core.Estimators;

namespace CointCluster.Core.Workflows;

/// <summary>The panel as an estimator sees it: the periods and units that it can use, with the terms that the options add.</summary>
internal static class EstimationPanel
{
    public static Panel Prepare(Panel panel, EstimationOptions options) => PanelTerms.Apply(Usable(panel, options), options.Seasonal, options.TimeEffects);

    /// <summary>The periods and units alone.</summary>
    public static Panel Usable(Panel panel, EstimationOptions options)
    {
        options.Validate();
        var method = options.Method;
        var kept = method.Estimator().TakesGaps ? PanelParts.CompleteRows(panel) : PanelParts.LongestRuns(panel, $"`--method {method.Name()}`");
        if (kept.Sample.Shape.Coverage is null)
            return kept;

        var (isShort, needed) = Planner.ShortUnits(PanelTerms.Apply(kept, options.Seasonal, options.TimeEffects), options);
        var reason = $"this model under `--method {method.Name()}`, which takes {needed:N0} consecutive periods";
        return PanelParts.WithoutShortUnits(kept, unit => isShort[unit], reason);
    }
}
