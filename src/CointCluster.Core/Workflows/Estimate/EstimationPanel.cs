using CointCluster.Core.Estimators;

namespace CointCluster.Core.Workflows;

/// <summary>The panel as an estimator sees it: the periods and units that it can use, after the transforms that the options ask for.</summary>
internal static class EstimationPanel
{
    public static Panel Prepare(Panel panel, EstimationOptions options) => Prepare(panel, options, PanelTransforms.Of(options));

    public static Panel Prepare(Panel panel, EstimationOptions options, PanelTransforms transforms)
    {
        var (usable, transformed) = Cut(panel, options, transforms);
        return transformed ?? transforms.Apply(usable);
    }

    /// <summary>The units and periods that every method of a comparison can use, so that none has data which another lacks.</summary>
    /// <remarks>Each method in turn leaves out what it cannot use, until none finds more. A balanced panel stays whole.</remarks>
    public static Panel Common(Panel panel, IReadOnlyList<EstimationOptions> methods)
    {
        for (var before = long.MaxValue; methods.Count > 1 && panel.Sample.Shape.Observations() < before;)
        {
            before = panel.Sample.Shape.Observations();
            panel = methods.Aggregate(panel, (left, options) => Cut(left, options, PanelTransforms.Of(options)).Usable);
        }

        return panel;
    }

    /// <summary>The usable panel, and its transform if the search for short units has made that already.</summary>
    private static (Panel Usable, Panel? Transformed) Cut(Panel panel, EstimationOptions options, PanelTransforms transforms)
    {
        options.Validate();
        var method = options.Method;
        var kept = method.Estimator().Sample.Cut(panel, method);
        if (kept.Sample.Shape.Coverage is null)
            return (kept, null);

        var prepared = transforms.Apply(kept);
        var (isShort, needed) = Planner.ShortUnits(prepared, options);
        var reason = $"this model under `--method {method.Name()}`, which takes {needed:N0} consecutive periods";
        var admitted = PanelParts.WithoutShortUnits(kept, unit => isShort[unit], reason);
        return (admitted, admitted == kept ? prepared : null);
    }
}
