using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Normal equations under a diagonal-plus-low-rank weight, in time and memory linear in the units.</summary>
/// <remarks>
/// With R the root of the block diagonal part, A = R (I + sign W'W) R'. A column of W belongs to one slope:
/// its orthonormalized regressor, once for each factor, times the unit's scaled loading. Woodbury's identity
/// then needs only the factor of I + sign W W', of order factors times periods. W is never held whole.
/// In an unbalanced panel, each period's own core takes the place of its part of that identity.
/// </remarks>
internal sealed class WoodburyEquations(Dense dense) : NormalEquations(dense)
{
    private const int SlopesAtOnce = 960;

    private Scratch _basisStore, _loadingStore, _coreStore, _slab, _slabRows, _fitted, _spread, _packed, _small;
    private Matrix _basis, _loadings, _core;
    private FirstSteps _purged = new();
    private ILowRankWeights _weight = new LowRankUnitMatrix(dense, 1);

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
        int k = _purged.K, factors = _weight.Loadings.Columns;
        _basis = _basisStore.CopyOf(_purged.X);
        _loadings = _loadingStore.Shape(_purged.Slopes, factors);
        for (var i = 0; i < _purged.Units; i++)
        {
            Dense.DivideByTranspose(_basis.ColumnRange(i * k, k), _purged.Root(i));
            for (var f = 0; f < factors; f++)
                _loadings.Span(f).Slice(i * k, k).Fill(_weight.Loadings[i, f] / Math.Sqrt(_weight.Diagonal[i]));
        }

        _core = _coreStore.Shape(factors * _purged.Rows, factors * _purged.Rows);
        _weight.WriteCore(_core);
        for (var first = 0; first < _purged.Slopes; first += SlabColumns)
            Dense.AddLowerOuter(_core, Slab(first), _weight.Sign);
        if (Dense.Factor(_core) < _core.Rows)
            throw new InvalidInputException("The factor system is numerically singular. Use fewer `--factors`.");
    }

    public override void Solve(in Matrix v)
    {
        int k = _purged.K, n = _purged.Rows, factors = _loadings.Columns;
        Matrix spread = _spread.Shape(_purged.Slopes, factors), packed = _packed.Shape(n * factors, 1);
        for (var column = 0; column < v.Columns; column++)
        {
            var values = v.Span(column);
            for (var i = 0; i < _purged.Units; i++)
                Cholesky.SolveLower(_purged.Root(i), values.Slice(i * k, k));

            for (var f = 0; f < factors; f++)
            {
                for (var slope = 0; slope < values.Length; slope++)
                    spread[slope, f] = _loadings[slope, f] * values[slope] / Math.Sqrt(_weight.Diagonal[slope / k]);
                Dense.Multiply(packed.RowRange(f * n, n), _basis, spread.Column(f));
            }

            Cholesky.Solve(_core, packed);
            for (var f = 0; f < factors; f++)
                Dense.Cross(spread.Column(f), _basis, packed.RowRange(f * n, n));
            for (var slope = 0; slope < values.Length; slope++)
            {
                double common = 0, diagonal = _weight.Diagonal[slope / k];
                for (var f = 0; f < factors; f++)
                    common += _loadings[slope, f] * spread[slope, f];
                values[slope] = (values[slope] / diagonal) - (_weight.Sign * common / Math.Sqrt(diagonal));
            }

            for (var i = 0; i < _purged.Units; i++)
                Cholesky.SolveUpper(_purged.Root(i), values.Slice(i * k, k));
        }
    }

    public override void InverseBlocks(in Matrix blocks)
    {
        var k = _purged.K;
        for (var i = 0; i < _purged.Units; i++)
            blocks.ColumnRange(i * k, k).SetIdentity();
        for (var first = 0; first < _purged.Slopes; first += SlabColumns)
        {
            var slab = Slab(first);
            var rows = _slabRows.Shape(slab.Columns, slab.Rows);
            slab.TransposeTo(rows);
            Dense.DivideByTranspose(rows, _core);
            AddRowProducts(blocks.ColumnRange(first, rows.Rows), rows, -_weight.Sign);
        }

        var half = _small.Shape(k, k);
        for (var i = 0; i < _purged.Units; i++)
        {
            var block = blocks.ColumnRange(i * k, k);
            Dense.Divide(block, _purged.Root(i));
            block.TransposeTo(half);
            Dense.Divide(half, _purged.Root(i));
            for (var j = 0; j < k; j++)
            {
                for (var row = 0; row < k; row++)
                    block[row, j] = half[row, j] / _weight.Diagonal[i];
            }
        }
    }

    private int SlabColumns => SlopesAtOnce / _purged.K * _purged.K;

    /// <summary>The next columns of W.</summary>
    private Matrix Slab(int first)
    {
        var n = _purged.Rows;
        var slab = _slab.Shape(_core.Rows, Math.Min(SlabColumns, _purged.Slopes - first));
        for (var j = 0; j < slab.Columns; j++)
        {
            for (var f = 0; f < _loadings.Columns; f++)
                Dense.Multiply(slab.Block(f * n, j, n, 1), _basis.Column(first + j), _loadings.Block(first + j, f, 1, 1));
        }

        return slab;
    }
}
