using CointCluster.Core.Estimators;

namespace CointCluster.Core.Workflows;

/// <summary>The panel as an estimator sees it: the periods and units that it can use, with the terms that the options add.</summary>
internal static class EstimationPanel
{
    public static Panel Prepare(Panel panel, EstimationOptions options)
    {
        var (usable, withTerms) = Cut(panel, options);
        return withTerms ?? PanelTerms.Apply(usable, options.Seasonal, options.TimeEffects);
    }

    /// <summary>The periods and units alone.</summary>
    public static Panel Usable(Panel panel, EstimationOptions options) => Cut(panel, options).Usable;

    /// <summary>Those, and the same with its terms if the search for short units has added them already.</summary>
    private static (Panel Usable, Panel? WithTerms) Cut(Panel panel, EstimationOptions options)
    {
        options.Validate();
        var method = options.Method;
        var kept = method.Estimator().TakesGaps ? PanelParts.CompleteRows(panel) : PanelParts.LongestRuns(panel, $"`--method {method.Name()}`");
        if (kept.Sample.Shape.Coverage is null)
            return (kept, null);

        var prepared = PanelTerms.Apply(kept, options.Seasonal, options.TimeEffects);
        var (isShort, needed) = Planner.ShortUnits(prepared, options);
        var reason = $"this model under `--method {method.Name()}`, which takes {needed:N0} consecutive periods";
        var admitted = PanelParts.WithoutShortUnits(kept, unit => isShort[unit], reason);
        return (admitted, admitted == kept ? prepared : null);
    }
}
