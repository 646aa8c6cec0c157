namespace CointCluster.Core.FirstStep;

/// <summary>Chooses one unit's leads and lags, on one reusable workspace.</summary>
internal interface ILagSelector
{
    /// <summary>Entry e is the best pair with at most e shifts beyond the least; the last is the best of all.</summary>
    Shifts[] Choose(LagSearch search, in Matrix series);

    Shifts[][] ChooseEach(LagSearch search, PanelSample sample) =>
        [.. Enumerable.Range(0, sample.Shape.Units).Select(unit => Choose(search, sample.Unit(unit)))];
}
