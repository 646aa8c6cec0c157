using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>Wald statistics of a fit's slopes, measured from given values.</summary>
internal sealed class WaldTests(Dense dense)
{
    private Scratch _distance, _stack, _weightedStack, _information, _mean, _meanCovariance, _weighted, _spread, _root, _gap;

    /// <summary>The statistic of the null that the slopes' distances from the given values are the same in all units.</summary>
    public double Homogeneity { get; private set; }

    /// <summary>The statistic of the null that all slopes have the given values.</summary>
    public double Joint { get; private set; }

    /// <summary>The GLS mean of the distances over units. For DSUR measured from zero, this is restricted DSUR.</summary>
    public Matrix Mean { get; private set; }

    public Matrix MeanCovariance { get; private set; }

    /// <param name="centre">The values under test: one for each slope, or a shorter list that repeats.</param>
    public void Compute(SlopeFit fit, ReadOnlySpan<double> centre)
    {
        int count = fit.Slopes.Rows, k = fit.K;
        Matrix distance = _distance.Shape(count, 1), j = _stack.Shape(count, k);
        for (var slope = 0; slope < count; slope++)
            distance[slope] = fit.Slopes[slope] - centre[slope % centre.Length];
        SlopeFit.Stack(j);

        Matrix weightedStack = _weightedStack.CopyOf(j), root = _information.Shape(k, k);
        fit.ApplyPrecision(weightedStack);
        dense.Cross(root, j, weightedStack);
        dense.Factor(root);
        Mean = _mean.Shape(k, 1);
        MeanCovariance = _meanCovariance.Shape(k, k);
        dense.Cross(Mean, weightedStack, distance);
        dense.Invert(MeanCovariance, root);

        // The joint statistic splits into the mean's distance from zero and the slopes' distance from the mean.
        Cholesky.SolveLower(root, Mean.Span(0));
        var ofMean = dense.Dot(Mean, Mean);
        Cholesky.SolveUpper(root, Mean.Span(0));
        Homogeneity = 0;
        if (fit.Groups > 1)
        {
            dense.AddProduct(distance, j, Mean, -1);
            var weighted = _weighted.CopyOf(distance);
            fit.ApplyPrecision(weighted);
            Homogeneity = Math.Max(dense.Dot(distance, weighted), 0);
        }

        Joint = Homogeneity + ofMean;
    }

    /// <summary>The statistic of the restrictions; with <paramref name="fromZero"/>, their constants count as zero.</summary>
    public double Restriction(SlopeFit fit, Restriction[] restrictions, bool fromZero)
    {
        var count = restrictions.Length;
        Matrix rows = Core.Restriction.Rows(restrictions, fit.Slopes.Rows), gap = _gap.Shape(count, 1), root = _root.Shape(count, count);
        for (var r = 0; r < count; r++)
            gap[r] = dense.Dot(rows.Column(r), fit.Slopes) - (fromZero ? 0 : restrictions[r].Value);

        var spread = _spread.CopyOf(rows);
        fit.ApplyCovariance(spread);
        dense.Cross(root, rows, spread);
        if (dense.Factor(root) < count)
        {
            throw new InvalidInputException(
                $"Restriction {Cholesky.FirstDropped(root) + 1} in `--restrict` repeats or contradicts the ones before it. Remove it.");
        }

        Cholesky.SolveLower(root, gap.Span(0));
        return dense.Dot(gap, gap);
    }
}
