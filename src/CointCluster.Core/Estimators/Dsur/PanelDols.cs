using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Panel DOLS: least squares with slopes common to all units.</summary>
internal sealed class PanelDols : DolsFamily
{
    public override UnitSummary Summary { get; } = new PooledSlopes(byUnit: Method.Dsur);

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new PanelDolsFit(dense);

    public override SlopeFit CreateUnitFit(Dense dense, Labels labels) => new DolsFit(dense, labels);
}

/// <summary>Pooled least squares, with a sandwich covariance that allows for dependence across units.</summary>
internal class PanelDolsFit(Dense dense) : PooledFit(dense)
{
    private Scratch _moments, _half;

    public override void Estimate(in FitInput input)
    {
        var root = EstimateSlopes(input.Purged);
        Pool(Blocks, Equations.Weighted(input, input.Omega, toSolve: false), input.Purged);
        Cholesky.Solve(root, Blocks);
        Dense.DivideByTranspose(Blocks, root);
        Dense.Divide(Blocks, root);
    }

    /// <summary>The slopes alone, which need no long-run covariance. Returns the root of the pooled moments.</summary>
    public Matrix EstimateSlopes(FirstSteps purged)
    {
        Reset(1, purged.K);
        Matrix moments = _moments.Zeros(K, K), half = _half.Shape(K, 1);
        Slopes.Clear();
        for (var i = 0; i < purged.Units; i++)
        {
            var root = purged.Root(i);
            Dense.AddOuter(moments, root, root, 1);
            Dense.Cross(half, root, purged.UnitSlopes.Column(i));
            Dense.AddProduct(Slopes, root, half, 1);
        }

        var pooledRoot = RootOf(moments);
        Cholesky.Solve(pooledRoot, Slopes);
        return pooledRoot;
    }
}
