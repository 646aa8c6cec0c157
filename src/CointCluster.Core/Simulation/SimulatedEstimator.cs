using CointCluster.Core.Estimators;

namespace CointCluster.Core.Simulation;

/// <summary>A Wald test in an experiment. With no restrictions it is <c>homogeneity</c> or <c>joint</c>, as its name says.</summary>
internal sealed record SimulatedHypothesis(EstimateTest Kind, int Df, Restriction[]? Restrictions = null);

/// <summary>One estimator in an experiment, and where its numbers lie in a replication's row.</summary>
/// <remarks>
/// First come its slopes less their true values. Under full draws the verdicts follow; otherwise its statistics, and those of any one draw.
/// </remarks>
/// <param name="Draws">For each sample: none, one, or a full bootstrap's.</param>
/// <param name="Offset">Its first cell in the row.</param>
internal sealed record SimulatedEstimator(
    EstimatorVariant Variant, Planner Planner, double[] Truth, double[] Tested, SimulatedHypothesis[] Tests, int Draws, int Offset)
{
    /// <summary>The tests that full draws measure; empty without full draws.</summary>
    public FullDrawTest[] FullDrawTests { get; init; } = [];

    public string Name => Variant.Name;

    public Method Method => Variant.Method;

    public int Slopes => Truth.Length;

    /// <summary>The absolute t ratios, then the Wald statistics.</summary>
    public int Statistics => Slopes + Tests.Length;

    public int FirstStatistic => Offset + Slopes;

    public int End => FirstStatistic + (Draws > 1 ? Verdict.Cells * FullDrawTests.Sum(test => test.Count) : Statistics * (1 + Draws));
}
