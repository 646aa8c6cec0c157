namespace CointCluster.Core.Hierarchy;

/// <summary>The posterior tail probability of linear restrictions: the share of draws that lie further out than the restricted values do.</summary>
/// <remarks>With several restrictions, distances are Mahalanobis's under the draws' own mean and covariance (Box and Tiao's contour probability).</remarks>
internal static class JointTail
{
    /// <summary>The fewest draws for each restriction from which their covariance is trusted.</summary>
    private const int DrawsEach = 20;

    /// <param name="restrictions">On the slopes, numbered unit by unit, with the mean slopes as those of one more unit.</param>
    /// <exception cref="InvalidInputException">The restrictions depend on each other, or are too many for the draws.</exception>
    public static double Of(Posterior posterior, Restriction[] restrictions)
    {
        var layout = posterior.Layout;
        var draws = posterior.UnitDraws;
        ModelOptions.Require(
            restrictions.Length * DrawsEach <= draws.Count,
            $"`--restrict` has {restrictions.Length:N0} restrictions, and {draws.Count:N0} draws of the units can judge {draws.Count / DrawsEach:N0}. " +
            "Give fewer, or raise `--chains`.");

        double Excess(int draw, int index)
        {
            var (slopes, weights, value) = restrictions[index];
            var drawn = slopes.Select(slope => draws[draw][layout.Slope(slope / layout.Regressors, slope % layout.Regressors)]);
            return drawn.Zip(weights, (slope, weight) => weight * slope).Sum() - value;
        }

        var excess = Algebra.Build(draws.Count, restrictions.Length, Excess);
        var centred = new LeastSquares(excess.Centred());
        ModelOptions.Require(
            centred.FirstDropped < 0, $"Restriction {centred.FirstDropped + 1} in `--restrict` repeats or contradicts the earlier ones. Remove it.");
        if (restrictions.Length == 1)
            return new PosteriorDraws(excess.Span(0).ToArray()).TailProbability(0);

        var mean = Algebra.Build(restrictions.Length, 1, (index, _) => Algebra.MeanOfPresent(excess.Span(index)));
        var ofNull = mean.Cross(centred.Solve(mean))[0];
        var whitened = centred.Basis.T;
        return (Enumerable.Range(0, draws.Count).Count(draw => whitened.Column(draw).Squares >= ofNull) + 1.0) / (draws.Count + 1);
    }
}
