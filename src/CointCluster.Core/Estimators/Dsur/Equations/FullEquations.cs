using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Normal equations stored entry by entry, and solved by Cholesky.</summary>
internal class FullEquations(Dense dense) : NormalEquations(dense)
{
    private Scratch _store, _rootStore, _inverseRoot;
    private Matrix _root;
    private int _k;

    protected Matrix Values { get; private set; }

    public FullEquations Assemble(FirstSteps purged, IUnitWeights weight)
    {
        _k = purged.K;
        Values = _store.Shape(purged.Slopes, purged.Slopes);
        weight.LowerMoments(Dense, Values, purged.X, _k);
        Values.Mirror();
        return this;
    }

    public override void Multiply(in Matrix result, in Matrix v) => Dense.Multiply(result, Values, v);

    public override void Factor(Labels labels)
    {
        _root = _rootStore.CopyOf(Values);
        if (Dense.Factor(_root) < _root.Rows)
            throw FullUnitMatrix.Singular(labels, Cholesky.FirstDropped(_root) / _k);
    }

    public override void Solve(in Matrix v) => Cholesky.Solve(_root, v);

    public override void InverseBlocks(in Matrix blocks)
    {
        var inverseRoot = _inverseRoot.Shape(_root.Rows, _root.Rows);
        inverseRoot.SetIdentity();
        Dense.DivideByTranspose(inverseRoot, _root);
        blocks.Clear();
        AddRowProducts(blocks, inverseRoot, 1);
    }
}
