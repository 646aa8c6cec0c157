using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Ordinary DOLS (Saikkonen; Stock and Watson): least squares for each unit, with leads and lags of its own regressors only.</summary>
internal sealed class Dols : SystemDols
{
    public override void Test(ISlopeTests tests)
    {
        tests.Robust();
        tests.GroupT();
    }

    public override Specification Specify(Specification draft, Method method, ModelOptions options, Labels labels) => draft with { Controls = ControlSet.Own };
}

/// <summary>Each unit keeps its own slopes. Their covariance is the sandwich inv(X'X) A(Omega) inv(X'X).</summary>
internal class DolsFit(Dense dense, Labels labels) : SlopeFit(dense)
{
    private NormalEquations _filling = new FullEquations(dense);
    private FirstSteps _purged = new();
    private Scratch _work;

    public override void Estimate(in FitInput input)
    {
        _purged = input.Purged;
        Reset(_purged.Units, _purged.K);
        _purged.StackSlopes(Slopes);
        _filling = Equations.Weighted(input, input.Omega, toSolve: true);
        _filling.Factor(labels);
        for (var i = 0; i < _purged.Units; i++)
        {
            var block = Blocks.ColumnRange(i * K, K);
            block.Clear();
            for (var j = 0; j < K; j++)
                block[j, j] = input.Omega[i, i];
            Cholesky.Solve(_purged.Root(i), block);
        }
    }

    public override void ApplyCovariance(in Matrix v)
    {
        DivideByMoments(v);
        _filling.Multiply(v, _work.CopyOf(v));
        DivideByMoments(v);
    }

    public override void ApplyPrecision(in Matrix v)
    {
        MultiplyByMoments(v);
        _filling.Solve(v);
        MultiplyByMoments(v);
    }

    private void DivideByMoments(in Matrix v)
    {
        for (var i = 0; i < _purged.Units; i++)
            Cholesky.Solve(_purged.Root(i), v.RowRange(i * K, K));
    }

    private void MultiplyByMoments(in Matrix v)
    {
        var half = _work.Shape(K, v.Columns);
        for (var i = 0; i < _purged.Units; i++)
        {
            Dense.Cross(half, _purged.Root(i), v.RowRange(i * K, K));
            Dense.Multiply(v.RowRange(i * K, K), _purged.Root(i), half);
        }
    }
}
