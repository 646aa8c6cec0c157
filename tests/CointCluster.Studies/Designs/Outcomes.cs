namespace CointCluster.Studies;

/// <summary>Reads figures from what a simulation gave.</summary>
internal static class Outcomes
{
    public static double Share<T>(this IReadOnlyCollection<T> outcomes, Func<T, bool> holds) => (double)outcomes.Count(holds) / outcomes.Count;

    public static SimulatedTest Test(this SimulationResult result, string name, string? estimator = null) =>
        result.Tests.Single(test => test.Name == name && (estimator is null || test.Estimator == estimator));

    public static SimulatedEstimate Estimate(this SimulationResult result, string estimator, string term) =>
        result.Estimates.Single(estimate => estimate.Estimator == estimator && estimate.Term == term);

    /// <summary>A method's intervals of each regressor's slope, if it answered every sample.</summary>
    public static List<SimulatedInterval> Intervals(this SimulationResult result, string estimator, string slope) =>
        result.Intervals.Where(row => (row.Estimator, row.Slope) == (estimator, slope)).ToList() is [{ Refused: 0 }, ..] rows
            ? rows
            : throw new InvalidOperationException($"{estimator} refused samples of {result.Case}.");

    /// <summary>The share of samples in which a test's bootstrap rejected.</summary>
    public static double Rejections(this SimulationResult result, string name, string? estimator = null) =>
        result.Test(name, estimator).BootstrapSize?.Value ?? double.NaN;

    /// <summary>The result, if every sample gave an estimate. Figures from the rest alone would flatter the method.</summary>
    public static SimulationResult Whole(this SimulationResult result, int mostFailures = 0) =>
        result.Failed <= mostFailures ? result : throw new InvalidOperationException($"{result.Failed} samples of {result.Case} gave no estimate.");
}
