using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>Dynamic SUR (Mark, Ogaki and Sul): GLS across equations, with slopes for each unit.</summary>
internal sealed class Dsur : DolsFamily
{
    public override bool IsGls => true;

    public override UnitSummary Summary { get; } = new("restricted DSUR");

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new DsurFit(dense, labels);
}

/// <summary>Equation 11 of the paper, on the first step's purged y and x.</summary>
/// <remarks>
/// <code>
///     b = inv(A) h        A = sum over t of X(t) inv(Omega) X(t)'        h = sum over t of X(t) inv(Omega) y(t)
/// </code>
/// X(t) is block diagonal in the units' regressors, and the covariance of b is inv(A). Since y is x times the unit's own slopes plus
/// its errors, b is those slopes plus inv(A) times the h of the errors, which loses no digits to large levels.
/// In an unbalanced panel, inv(Omega) at t is the inverse of the block of the units that have a row there.
/// The one-step estimator, equation 8, differs only in its <see cref="OneStepEquations"/>.
/// </remarks>
internal class DsurFit(Dense dense, Labels labels) : SlopeFit(dense)
{
    private NormalEquations _a = new FullEquations(dense);
    private Scratch _work;

    public override void Estimate(in FitInput input)
    {
        var purged = input.Purged;
        Reset(purged.Units, purged.K);

        var inverseOmega = input.Omega.Weights(purged.Present, labels);
        _a = Equations.Gls(input, inverseOmega, toSolve: true);
        _a.Factor(labels);

        var correction = _work.Shape(purged.Slopes, 1);
        WriteRightSide(correction, _a, input, inverseOmega);
        _a.Solve(correction);

        purged.StackSlopes(Slopes);
        Slopes.Add(1, correction);
        _a.InverseBlocks(Blocks);
    }

    public override void ApplyCovariance(in Matrix v) => _a.Solve(v);

    public override void ApplyPrecision(in Matrix v) => _a.Multiply(v, _work.CopyOf(v));

    /// <summary>The h of the errors.</summary>
    protected virtual void WriteRightSide(in Matrix h, NormalEquations a, in FitInput input, IUnitWeights inverseOmega) =>
        a.ErrorScores(h, input.Purged, inverseOmega);
}
