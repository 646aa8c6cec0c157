using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>The matrix A(M) whose block (i, j) is M_ij x_i'x_j, for purged regressors x and a matrix M over units.</summary>
internal abstract class NormalEquations(Dense dense)
{
    private Scratch _weighted;

    protected Dense Dense => dense;

    /// <summary>result = A v.</summary>
    public abstract void Multiply(in Matrix result, in Matrix v);

    /// <summary>Prepares <see cref="Solve"/> and <see cref="InverseBlocks"/>.</summary>
    /// <exception cref="InvalidInputException">A is singular.</exception>
    public abstract void Factor(Labels labels);

    /// <summary>v = inv(A) v.</summary>
    public abstract void Solve(in Matrix v);

    /// <summary>The k x k diagonal blocks of inv(A), side by side.</summary>
    public abstract void InverseBlocks(in Matrix blocks);

    /// <summary>The right side for the errors: the GLS slopes are the least-squares ones plus inv(A) times this.</summary>
    public virtual void ErrorScores(in Matrix result, FirstSteps purged, IUnitWeights weight) =>
        Scores(result, purged, weight, purged.Errors);

    /// <summary>Adds sign times the inner products of the rows of each group of k to that group's block.</summary>
    public static void AddRowProducts(in Matrix blocks, in Matrix rows, int sign)
    {
        var k = blocks.Rows;
        for (var column = 0; column < rows.Columns; column++)
        {
            var values = rows.Span(column);
            for (var first = 0; first < values.Length; first += k)
            {
                for (var j = first; j < first + k; j++)
                {
                    for (var i = 0; i < k; i++)
                        blocks[i, j] += sign * values[first + i] * values[j];
                }
            }
        }
    }

    /// <summary>Block i of the result is the sum over j of M_ij x_i' series_j.</summary>
    protected void Scores(in Matrix result, FirstSteps purged, IUnitWeights weight, in Matrix series)
    {
        var weighted = _weighted.Shape(purged.Rows, purged.Units);
        weight.Weigh(weighted, series);
        var x = purged.X;
        for (var slope = 0; slope < x.Columns; slope++)
            result[slope] = dense.Dot(x.Column(slope), weighted.Column(slope / purged.K));
    }
}

/// <summary>Picks the cheaper form of the normal equations, and keeps a workspace for each.</summary>
internal sealed class NormalEquationsFactory(Dense dense)
{
    private FullEquations? _full;
    private WoodburyEquations? _woodbury;
    private OneStepEquations? _oneStep;

    /// <summary>A(M). Equations that will only be multiplied with need no factorization, and so no dense form.</summary>
    public NormalEquations Weighted(in FitInput input, IUnitWeights weight, bool toSolve)
    {
        var purged = input.Purged;
        if (weight is ILowRankWeights lowRank)
        {
            var factors = lowRank.Loadings.Columns;
            if (toSolve && LongRunSettings.FactorSystemObjection(purged.Slopes, factors, purged.Rows) is { } objection)
                throw new InvalidInputException(objection);
            if (input.Summed is { } summed)
                return summed(lowRank);
            if (!toSolve || purged.Slopes >= (long)factors * purged.Rows)
                return (_woodbury ??= new WoodburyEquations(dense)).Assemble(purged, lowRank);
        }

        return (_full ??= new FullEquations(dense)).Assemble(purged, weight);
    }

    /// <summary>The GLS equations for the slopes, in one step or two as the plan says.</summary>
    public NormalEquations Gls(in FitInput input, IUnitWeights weight, bool toSolve) =>
        input.Plan.OneStep && input.Plan.UncommonControls() > 0
            ? (_oneStep ??= new OneStepEquations(dense)).Assemble(input, (UnitMatrix)weight)
            : Weighted(input, weight, toSolve);
}
