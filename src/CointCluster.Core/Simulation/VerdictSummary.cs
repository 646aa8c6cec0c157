namespace CointCluster.Core.Simulation;

/// <summary>One test's rejection rates under full draws, averaged over its slopes.</summary>
internal sealed class VerdictSummary(FullDrawTest test, int first)
{
    private RunningMean _asymptotic, _bootstrap;

    public string Name => test.Kind.Name();

    public IEnumerable<int> StatisticCells => Enumerable.Range(0, test.Count).Select(i => first + (i * Verdict.Cells));

    public Simulated Asymptotic => _asymptotic.Result;

    public Simulated Bootstrap => _bootstrap.Result;

    public static VerdictSummary[] For(SimulatedEstimator estimator)
    {
        var tests = estimator.FullDrawTests;
        return [.. tests.Select((test, i) => new VerdictSummary(test, estimator.Slopes + (Verdict.Cells * tests[..i].Sum(earlier => earlier.Count))))];
    }

    public void Add(ReadOnlySpan<double> cells)
    {
        double asymptotic = 0, bootstrap = 0;
        for (var i = 0; i < test.Count; i++)
        {
            asymptotic += cells[first + (i * Verdict.Cells) + 1];
            bootstrap += cells[first + (i * Verdict.Cells) + 2];
        }

        _asymptotic.Add(asymptotic / test.Count);
        _bootstrap.Add(bootstrap / test.Count);
    }
}
