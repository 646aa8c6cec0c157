namespace CointCluster.Core.Estimators;

/// <summary>CS-DL (Chudik, Mohaddes, Pesaran and Raissi): CCEMG with the current and lagged differences of x, and lags of its mean.</summary>
internal sealed class CsDl : CceMeanGroup
{
    public override LagChoice Lags => LagChoice.Together;

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        var meanLags = options.MeanLags ?? MeanControls.UsualLags(draft.Shape);
        return draft.With(new MeanControls(ResponseLags: 0, meanLags)) with { Controls = ControlSet.Own };
    }
}
