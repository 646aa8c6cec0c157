using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>The columns of W that belong to some units, or to all. <see cref="WoodburyEquations"/> defines W and R.</summary>
/// <remarks>Whatever has the order of factors times periods is a sum over units, to which these add their part. W is never held whole.</remarks>
internal sealed class WoodburyColumns(Dense dense)
{
    private const int SlopesAtOnce = 960;

    private Scratch _basisStore, _loadingStore, _spread, _small;
    private Matrix _basis, _loadings;
    private FirstSteps _purged = new();
    private ILowRankWeights _weight = new LowRankUnitMatrix(dense, 1);

    /// <summary>The rows of W.</summary>
    public int Order => _loadings.Columns * _purged.Rows;

    private int SlabColumns => Math.Min(SlopesAtOnce / _purged.K * _purged.K, _purged.Slopes);

    public void Load(FirstSteps purged, ILowRankWeights weight)
    {
        _purged = purged;
        _weight = weight;
        int k = purged.K, factors = weight.Loadings.Columns;
        _basis = _basisStore.CopyOf(purged.X);
        _loadings = _loadingStore.Shape(purged.Slopes, factors);
        for (var i = 0; i < purged.Units; i++)
        {
            dense.DivideByTranspose(_basis.ColumnRange(i * k, k), purged.Root(i));
            for (var f = 0; f < factors; f++)
                _loadings.Span(f).Slice(i * k, k).Fill(weight.Loadings[i, f] / Math.Sqrt(weight.Diagonal[i]));
        }
    }

    /// <summary>Adds sign W W' to the lower triangle.</summary>
    public void AddOuter(in Matrix core)
    {
        var slab = Scratch.Borrow(Order, SlabColumns);
        for (var first = 0; first < _purged.Slopes; first += SlabColumns)
            dense.AddLowerOuter(core, Slab(first, ref slab), _weight.Sign);
        slab.Return();
    }

    /// <summary>The first half of a solve: writes W inv(R) v, and leaves v as the second half needs it.</summary>
    public void Project(Span<double> v, in Matrix projected)
    {
        int k = _purged.K, n = _purged.Rows;
        var spread = _spread.Shape(_purged.Slopes, _loadings.Columns);
        for (var i = 0; i < _purged.Units; i++)
            Cholesky.SolveLower(_purged.Root(i), v.Slice(i * k, k));

        for (var f = 0; f < _loadings.Columns; f++)
        {
            for (var slope = 0; slope < v.Length; slope++)
                spread[slope, f] = _loadings[slope, f] * v[slope] / Math.Sqrt(_weight.Diagonal[slope / k]);
            dense.Multiply(projected.RowRange(f * n, n), _basis, spread.Column(f));
        }
    }

    /// <summary>The second half, given the inverse core times all units' projection.</summary>
    public void Correct(Span<double> v, in Matrix solved)
    {
        int k = _purged.K, n = _purged.Rows, factors = _loadings.Columns;
        var spread = _spread.Shape(_purged.Slopes, factors);
        for (var f = 0; f < factors; f++)
            dense.Cross(spread.Column(f), _basis, solved.RowRange(f * n, n));
        for (var slope = 0; slope < v.Length; slope++)
        {
            double common = 0, diagonal = _weight.Diagonal[slope / k];
            for (var f = 0; f < factors; f++)
                common += _loadings[slope, f] * spread[slope, f];
            v[slope] = (v[slope] / diagonal) - (_weight.Sign * common / Math.Sqrt(diagonal));
        }

        for (var i = 0; i < _purged.Units; i++)
            Cholesky.SolveUpper(_purged.Root(i), v.Slice(i * k, k));
    }

    /// <summary>Writes the loaded units' diagonal blocks of inv(A), given the Cholesky factor of the core.</summary>
    public void InverseBlocks(in Matrix blocks, in Matrix coreRoot)
    {
        var k = _purged.K;
        for (var i = 0; i < _purged.Units; i++)
            blocks.ColumnRange(i * k, k).SetIdentity();
        Scratch columns = Scratch.Borrow(Order, SlabColumns), transposed = Scratch.Borrow(SlabColumns, Order);
        for (var first = 0; first < _purged.Slopes; first += SlabColumns)
        {
            var slab = Slab(first, ref columns);
            var rows = transposed.Shape(slab.Columns, slab.Rows);
            slab.TransposeTo(rows);
            dense.DivideByTranspose(rows, coreRoot);
            NormalEquations.AddRowProducts(blocks.ColumnRange(first, rows.Rows), rows, -_weight.Sign);
        }

        columns.Return();
        transposed.Return();

        var half = _small.Shape(k, k);
        for (var i = 0; i < _purged.Units; i++)
        {
            var block = blocks.ColumnRange(i * k, k);
            dense.Divide(block, _purged.Root(i));
            block.TransposeTo(half);
            dense.Divide(half, _purged.Root(i));
            for (var j = 0; j < k; j++)
            {
                for (var row = 0; row < k; row++)
                    block[row, j] = half[row, j] / _weight.Diagonal[i];
            }
        }
    }

    /// <summary>The next columns of W.</summary>
    private Matrix Slab(int first, ref Scratch store)
    {
        var n = _purged.Rows;
        var slab = store.Shape(Order, Math.Min(SlabColumns, _purged.Slopes - first));
        for (var j = 0; j < slab.Columns; j++)
        {
            for (var f = 0; f < _loadings.Columns; f++)
                dense.Multiply(slab.Block(f * n, j, n, 1), _basis.Column(first + j), _loadings.Block(first + j, f, 1, 1));
        }

        return slab;
    }
}
