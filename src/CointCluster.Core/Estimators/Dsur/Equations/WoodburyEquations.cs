using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Normal equations under a diagonal-plus-low-rank weight, in time and memory linear in the units.</summary>
/// <remarks>
/// With R the root of the block diagonal part, A = R (I + sign W'W) R'. A column of W belongs to one slope:
/// its orthonormalized regressor, once for each factor, times the unit's scaled loading. Woodbury's identity
/// then needs only the factor of I + sign W W', of order factors times periods.
/// In an unbalanced panel, each period's own core takes the place of its part of that identity.
/// </remarks>
internal sealed class WoodburyEquations(Dense dense) : NormalEquations(dense)
{
    private readonly WoodburyColumns _w = new(dense);
    private Scratch _coreStore, _fitted, _projected;
    private Matrix _core;
    private FirstSteps _purged = new();
    private ILowRankWeights _weight = new LowRankUnitMatrix(dense, 1);

    /// <summary>Replaces the core by its Cholesky factor.</summary>
    public static void FactorCore(Dense kernels, in Matrix core)
    {
        if (kernels.Factor(core) < core.Rows)
            throw new InvalidInputException("The factor system is numerically singular. Use fewer `--factors`.");
    }

    public WoodburyEquations Assemble(FirstSteps purged, ILowRankWeights weight)
    {
        _purged = purged;
        _weight = weight;
        return this;
    }

    public override void Multiply(in Matrix result, in Matrix v)
    {
        var fitted = _fitted.Shape(_purged.Rows, _purged.Units);
        for (var column = 0; column < v.Columns; column++)
        {
            for (var i = 0; i < _purged.Units; i++)
                Dense.Multiply(fitted.Column(i), _purged.UnitX(i), v.Block(i * _purged.K, column, _purged.K, 1));
            Scores(result.Column(column), _purged, _weight, fitted);
        }
    }

    public override void Factor(Labels labels)
    {
        _w.Load(_purged, _weight);
        _core = _coreStore.Shape(_w.Order, _w.Order);
        _weight.WriteCore(_core);
        _w.AddOuter(_core);
        FactorCore(Dense, _core);
    }

    public override void Solve(in Matrix v)
    {
        var projected = _projected.Shape(_w.Order, 1);
        for (var column = 0; column < v.Columns; column++)
        {
            _w.Project(v.Span(column), projected);
            Cholesky.Solve(_core, projected);
            _w.Correct(v.Span(column), projected);
        }
    }

    public override void InverseBlocks(in Matrix blocks) => _w.InverseBlocks(blocks, _core);
}
