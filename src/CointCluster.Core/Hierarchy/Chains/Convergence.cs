using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Hierarchy;

/// <summary>How far the draws of one figure have settled. Chains are compared within a reading, since readings may rightly differ.</summary>
/// <param name="RHat">Gelman and Rubin's ratio over the halves of the chains, in the reading where it is largest.</param>
/// <param name="EffectiveDraws">How many independent draws would give the mean as precisely.</param>
/// <param name="EndError">The Monte Carlo standard error of the interval's less certain end, as a share of its width.</param>
internal readonly record struct Convergence(double RHat, double EffectiveDraws, double EndError)
{
    /// <summary>Each chain is cut into so many stretches, whose means count as independent.</summary>
    private const int Batches = 20;

    /// <param name="readings">For each reading, each chain's draws in order.</param>
    public static Convergence Of(double[][][] readings, double level)
    {
        var pooled = new PosteriorDraws([.. readings.SelectMany(chains => chains.SelectMany(chain => chain))]);
        var (low, high) = pooled.Interval(level);
        double ErrorOfEnd(double end, double probability)
        {
            var error = Math.Sqrt(VarianceOfMean(readings, draw => draw <= end ? 1 : 0));
            return (pooled.Quantile(probability + error) - pooled.Quantile(probability - error)) / 2;
        }

        var variance = readings.Average(chains => ArrayStatistics.Variance([.. chains.SelectMany(chain => chain)]));
        var endError = Math.Max(ErrorOfEnd(low, (1 - level) / 2), ErrorOfEnd(high, (1 + level) / 2));
        return new(readings.Max(SplitRHat), variance / VarianceOfMean(readings, draw => draw), endError / (high - low));
    }

    private static double SplitRHat(double[][] chains)
    {
        var length = chains[0].Length / 2;
        double[][] halves = [.. chains.SelectMany(chain => new[] { chain[..length], chain[^length..] })];
        var within = halves.Average(ArrayStatistics.Variance);
        var between = ArrayStatistics.Variance(Array.ConvertAll(halves, ArrayStatistics.Mean));
        return Math.Sqrt(((length - 1.0) / length) + (between / within));
    }

    /// <summary>The Monte Carlo variance of a function's mean over all draws, by batch means.</summary>
    private static double VarianceOfMean(double[][][] readings, Func<double, double> function)
    {
        double MeanOf(double[] chain, int batch)
        {
            var length = chain.Length / Batches;
            double sum = 0;
            foreach (var draw in chain.AsSpan(batch * length, length))
                sum += function(draw);
            return sum / length;
        }

        double[] BatchMeans(double[][] chains) => [.. from chain in chains from batch in Enumerable.Range(0, Batches) select MeanOf(chain, batch)];
        return readings.Select(BatchMeans).Sum(means => ArrayStatistics.Variance(means) / means.Length) / readings.Length / readings.Length;
    }
}
