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
