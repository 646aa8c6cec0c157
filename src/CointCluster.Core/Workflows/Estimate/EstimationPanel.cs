using CointCluster.Core.Estimators;

namespace CointCluster.Core.Workflows;

/// <summary>The panel as an estimator sees it: the periods and units that it can use, with the terms that the options add.</summary>
internal static class EstimationPanel
{
    public static Panel Prepare(Panel panel, EstimationOptions options)
    {
        options.Validate();
        var method = options.Method;
        var kept = method.Estimator().TakesGaps ? PanelParts.CompleteRows(panel) : PanelParts.LongestRuns(panel, $"`--method {method.Name()}`");
        var prepared = PanelTerms.Apply(kept, options.Seasonal, options.TimeEffects);
        if (prepared.Sample.Shape.Coverage is null)
            return prepared;

        var (isShort, needed) = Planner.ShortUnits(prepared, options);
        var admitted = PanelParts.WithoutShortUnits(kept, unit => isShort[unit], $"this model, which takes {needed:N0} consecutive periods");
        return admitted == kept ? prepared : PanelTerms.Apply(admitted, options.Seasonal, options.TimeEffects);
    }
}
