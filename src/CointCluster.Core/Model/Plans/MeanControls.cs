namespace CointCluster.Core;

/// <summary>The means over units of y and x, in levels, as controls. They stand in for trends that all units share (Pesaran 2006).</summary>
/// <param name="ResponseLags">Lags of the mean of y, beside its current value.</param>
/// <param name="NetOfUnitLevels">Whether, in an unbalanced panel, the means are kept from jumping as units come and go.</param>
internal sealed record MeanControls(int ResponseLags, int RegressorLags, bool NetOfUnitLevels = false)
{
    /// <summary>The fewest units for means as controls. With two, each unit's error would be the other's mirror image.</summary>
    public const int FewestUnits = 3;

    public static readonly MeanControls OfCommonTrends = new(0, 0, NetOfUnitLevels: true);

    /// <summary>Chudik and Pesaran's cube root of T, or fewer if the means would take more than half of the periods.</summary>
    public static int UsualLags(PanelShape shape)
    {
        var periods = Enumerable.Range(0, shape.Units).Max(shape.PeriodsOf);
        var affordable = (periods / 2 / (shape.Regressors + 1)) - 1;
        return Math.Clamp(affordable, 0, Roots.Cube(periods));
    }

    /// <summary>The usual lags of the means, within so many periods before a unit's first row.</summary>
    public (int Response, int Regressors) LagsWithin(int periods) => (Math.Min(ResponseLags, periods), Math.Min(RegressorLags, periods));
}
