using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>A fit with slopes common to all units, whose covariance is its one block.</summary>
internal abstract class PooledFit(Dense dense) : SlopeFit(dense)
{
    private Scratch _stack, _spread, _root, _work;

    public override void ApplyCovariance(in Matrix v) => Dense.Multiply(v, Blocks, _work.CopyOf(v));

    public override void ApplyPrecision(in Matrix v) => Cholesky.Solve(RootOf(Blocks), v);

    /// <summary>Writes J'A J, and returns J and A J.</summary>
    protected (Matrix J, Matrix AJ) Pool(in Matrix pooled, NormalEquations equations, FirstSteps purged)
    {
        Matrix j = _stack.Shape(purged.Slopes, K), aj = _spread.Shape(purged.Slopes, K);
        Stack(j);
        equations.Multiply(aj, j);
        Dense.Cross(pooled, j, aj);
        return (j, aj);
    }

    /// <summary>The Cholesky factor of a pooled matrix, valid until the next call.</summary>
    protected Matrix RootOf(in Matrix pooled)
    {
        var root = _root.CopyOf(pooled);
        return Dense.Factor(root) == K ? root : throw new InvalidInputException(
            "The pooled slopes' covariance is singular under this long-run covariance. Use another `--lrv` or `--kernel`.");
    }
}

/// <summary>Restricted DSUR: GLS with common slopes (Mark, Ogaki and Sul, section 1.2).</summary>
internal sealed class RestrictedDsurFit(Dense dense, Labels labels) : PooledFit(dense)
{
    private Scratch _column, _part;

    public override void Estimate(in FitInput input)
    {
        var purged = input.Purged;
        Reset(1, purged.K);
        var weight = input.Omega.Inverse(labels);
        var equations = Equations.Gls(input, weight, toSolve: false);
        var (j, aj) = Pool(Blocks, equations, purged);

        // The right side for y is A times the least-squares slopes, plus that for the errors.
        Matrix column = _column.Shape(purged.Slopes, 1), part = _part.Shape(K, 1);
        purged.StackSlopes(column);
        Dense.Cross(Slopes, aj, column);
        equations.ErrorScores(column, purged, weight);
        Dense.Cross(part, j, column);
        for (var i = 0; i < K; i++)
            Slopes[i] += part[i];

        var root = RootOf(Blocks);
        Cholesky.Solve(root, Slopes);
        Dense.Invert(Blocks, root);
    }
}

/// <summary>Panel DOLS: pooled least squares, with a sandwich covariance that allows for dependence across units.</summary>
internal sealed class PanelDolsFit(Dense dense) : PooledFit(dense)
{
    private Scratch _moments, _half;

    public override void Estimate(in FitInput input)
    {
        var root = EstimateSlopes(input.Purged);
        Pool(Blocks, Equations.Weighted(input.Purged, input.Omega, toSolve: false), input.Purged);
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
