using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>2SLS with a parametric correction, from the residuals of the VARMA(p, 1) in differences (Hsiao and Wang, 4.1 to 4.5).</summary>
/// <remarks>
/// By their appendix B, that VARMA is the error-correction model, with residuals v(t) - Phi v(t-1) and Phi the projection on
/// the loadings. So reduced-rank regression gives its constrained ML. The rank, which they leave open, is chosen by BIC.
/// It keeps the covariance of 2SLS: theirs is zero in an integrated direction that the equation does not adjust to, and
/// what the ridge leaves of the error there would then make a joint test reject far too often.
/// </remarks>
internal sealed class AlternativeTwoStage : TwoStage
{
    protected override Specification Complete(Specification spec, Labels labels) => base.Complete(spec, labels) is { Longest.Lags: > 0 } complete ? complete
        : throw new InvalidInputException("`--method a2sls` needs a VAR of order 2 or more. Raise `--var-order`, or use `--method m2sls`.");

    public override UnitFit Fit(UnitData data)
    {
        var equation = new Equation(data);
        var plain = equation.Fit(null);
        if (plain.IsExact)
            return plain;
        var model = new ReducedRank(data, equation.Order - 1);
        int n = data.Rows, m = model.Changes.Columns;
        var (loadings, innovations) = model.Adjust(
            model.Vectors(Enumerable.Range(0, m + 1).MinBy(rank => (rank * ((2 * m) - rank) * Math.Log(n)) - model.LikelihoodRatio(0, rank))));

        // With the innovations made orthonormal, neither the projection nor the ridge depends on the data's units.
        var whitening = innovations.Moments().Root().SolveGeneral(Identity(m));
        Matrix v = innovations * whitening.T, directions = new LeastSquares(whitening * loadings).Basis;
        var eta = v - (Join(new Matrix(m, 1), v.RowRange(0, n - 1).T).T * (directions * directions.T));
        Matrix now = eta.RowRange(1, n - 1), firstOrder = now.Cross(eta.RowRange(0, n - 1)) / n;
        var omega = eta.Moments() + firstOrder + firstOrder.T + (Math.Pow(n, -0.25) * Identity(m));
        var link = omega.SolveGeneral((eta.Cross(plain.Errors) + now.Cross(plain.Errors.RowRange(0, n - 1))) / n);

        var fit = equation.Fit(equation.Levels.Cross(eta * link));
        fit.Variance = plain.Variance;
        return fit;
    }
}
