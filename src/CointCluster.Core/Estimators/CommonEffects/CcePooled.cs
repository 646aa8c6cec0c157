namespace CointCluster.Core.Estimators;

/// <summary>CCEP: pooled least squares, after each unit is cleared of the means by coefficients of its own.</summary>
internal sealed class CcePooled : CommonCorrelatedEffects
{
    public override PooledSlopes Summary { get; } = new(byUnit: Method.CceMeanGroup);

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels)
    {
        // Fewer units are refused for want of means, which the mean group lacks too.
        if (draft.Shape.Units >= MeanControls.FewestUnits)
            Summary.RefuseFewClusters(draft.Shape, method);
        return base.Specify(draft, method, options, labels);
    }

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new CcePooledFit(dense);
}

/// <summary>The solve of CCEP. The covariance is Pesaran's equation 69, which holds whether or not the slopes differ.</summary>
/// <remarks>
/// <code>
///     inv(A) [N / (N - 1) sum of A(i) d(i) d(i)' A(i)] inv(A)        A(i) = X(i)'X(i)        A = sum of A(i)
/// </code>
/// X(i) is cleared of the controls, and d(i) is the distance of unit i's own slopes from their mean.
/// </remarks>
internal sealed class CcePooledFit(Dense dense) : PanelDolsFit(dense)
{
    public override void Estimate(in FitInput input)
    {
        var purged = input.Purged;
        var root = EstimateSlopes(purged);
        var distances = purged.UnitSlopes.T.Centred().T;

        var influences = new Matrix(K, purged.Units);
        for (var i = 0; i < purged.Units; i++)
            Dense.Multiply(influences.Column(i), purged.Root(i), purged.Root(i).Cross(distances.Column(i)));
        Cholesky.Solve(root, influences);

        Blocks.Clear();
        Dense.AddOuter(Blocks, influences, influences, purged.Units / (purged.Units - 1.0));
    }
}
