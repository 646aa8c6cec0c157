namespace CointCluster.Core.LongRun;

/// <summary>The covariances of w = (errors, differenced regressors) that the corrections for endogeneity need.</summary>
/// <param name="Short">S = E w(t) w(t)'.</param>
/// <param name="OneSided">Lambda = S + Gamma, with Gamma the sum over j from 1 up of E w(t) w(t-j)'.</param>
/// <param name="TwoSided">Omega = S + Gamma + Gamma'.</param>
internal sealed record LongRunParts(Matrix Short, Matrix OneSided, Matrix TwoSided, double Bandwidth)
{
    /// <summary>The long-run regression of the first columns on the others: its coefficients, and the covariance that it leaves.</summary>
    public (Matrix Link, Matrix Conditional) Regress(int errors)
    {
        var rest = TwoSided.Rows - errors;
        var between = TwoSided.Block(errors, 0, rest, errors);
        var link = TwoSided.Block(errors, errors, rest, rest).Solve(between);
        return (link, TwoSided.Block(0, 0, errors, errors) - between.Cross(link));
    }
}
