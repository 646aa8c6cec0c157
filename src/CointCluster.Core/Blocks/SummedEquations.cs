using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Blocks;

/// <summary><see cref="WoodburyEquations"/> over blocks. Each operation collects a sum over all units, and then hands it back to every block.</summary>
internal sealed class SummedEquations(Dense dense, UnitBlocks units, FirstSteps firstSteps) : NormalEquations(dense)
{
    private ILowRankWeights? _weight;
    private Matrix _coreRoot;
    private int _order;

    public SummedEquations Assemble(ILowRankWeights weight)
    {
        if (weight == _weight)
            return this;
        var rows = new Matrix(1 + weight.Loadings.Columns, firstSteps.Units);
        Algebra.Join(weight.Diagonal, weight.Loadings).TransposeTo(rows);
        units.All(new WeightTask(weight.Sign), byUnit: rows);
        _weight = weight;
        _order = weight.Loadings.Columns * firstSteps.Rows;
        return this;
    }

    public override void Multiply(in Matrix result, in Matrix v)
    {
        for (var column = 0; column < v.Columns; column++)
            Scores(result.Column(column), v.Column(column).Folded(firstSteps.K));
    }

    public override void ErrorScores(in Matrix result, FirstSteps purged, IUnitWeights weight) => Scores(result, slopes: default);

    public override void Factor(Labels labels)
    {
        _coreRoot = Triangle.Unpack(units.All(new CoreTask(), partCells: Triangle.Cells(_order)).Part, _order);
        for (var i = 0; i < _order; i++)
            _coreRoot[i, i] += 1;
        WoodburyEquations.FactorCore(Dense, _coreRoot);
    }

    public override void Solve(in Matrix v)
    {
        for (var column = 0; column < v.Columns; column++)
        {
            var byUnit = v.Column(column).Folded(firstSteps.K);
            var projected = units.All(new ProjectTask(), byUnit: byUnit).Part;
            Cholesky.Solve(_coreRoot, projected);
            units.All(new CorrectTask(), projected).ByUnit.CopyTo(byUnit);
        }
    }

    public override void InverseBlocks(in Matrix blocks)
    {
        var k = firstSteps.K;
        units.All(new InverseTask(), Triangle.Pack(_coreRoot)).ByUnit.Stacked().Folded(k).CopyTo(blocks);
    }

    private void Scores(in Matrix result, in Matrix slopes)
    {
        var common = units.All(new CommonPartTask(), byUnit: slopes).Part;
        units.All(new ScoreSumTask(), common).ByUnit.CopyTo(result.Folded(firstSteps.K));
    }
}
