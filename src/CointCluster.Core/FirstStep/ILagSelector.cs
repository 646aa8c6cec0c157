namespace CointCluster.Core.FirstStep;

/// <summary>Scores one unit's candidate leads and lags, on one reusable workspace.</summary>
internal interface ILagSelector
{
    /// <summary>The BIC of each of the search's <see cref="LagSearch.Candidates"/>.</summary>
    double[] Score(LagSearch search, in Matrix series, int unit);

    double[][] ScoreEach(LagSearch search, PanelSample sample) =>
        [.. Enumerable.Range(0, sample.Shape.Units).Select(unit => Score(search, sample.Unit(unit), unit))];
}
