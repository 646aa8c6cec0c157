namespace CointCluster.Core.Workflows;

/// <summary>The units and periods that every method of a comparison can use, so that none has data which another lacks.</summary>
internal static class CommonSample
{
    /// <summary>Each method in turn leaves out what it cannot use, until none finds more. A balanced panel stays whole.</summary>
    public static Panel Of(Panel panel, IReadOnlyList<EstimationOptions> methods)
    {
        var common = panel;
        for (var before = long.MaxValue; methods.Count > 1 && common.Sample.Shape.Observations() < before;)
        {
            before = common.Sample.Shape.Observations();
            common = methods.Aggregate(common, EstimationPanel.Usable);
        }

        return common;
    }
}
