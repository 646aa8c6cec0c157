namespace CointCluster.Core.Estimators;

/// <summary>System DOLS: least squares for each unit, with the controls that DSUR would use.</summary>
internal class SystemDols : DolsFamily
{
    public override UnitSummary Summary => UnitSummary.GlsMean;

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new DolsFit(dense, labels);
}
