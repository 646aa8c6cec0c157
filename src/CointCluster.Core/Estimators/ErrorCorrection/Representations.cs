using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>A fitted error-correction model, and the same system as a VAR in levels, as common trends and as a moving average (Hamilton, 19.1).</summary>
internal static class Representations
{
    public const int DefaultHorizon = 12;

    public static ErrorCorrectionModel Describe(UnitData data, ReducedRank model, Matrix vectors, Labels labels, EstimationOptions options)
    {
        int m = model.Changes.Columns, rank = vectors.Columns, lags = data.Shifts.Lags, fixedTerms = model.Given.Columns - (m * lags);
        var regression = new LeastSquares(Join(model.Given, model.Levels * vectors));
        Matrix coefficients = regression.Coefficients(model.Changes),
            covariance = regression.Residuals(model.Changes).Moments(),
            inverse = regression.InverseMoments();
        Matrix loadings = coefficients.RowRange(model.Given.Columns, rank).T, beta = vectors.RowRange(0, m);
        Matrix ShortRun(int lag) => lag == 0 ? -1 * Identity(m) : lag > lags ? new Matrix(m, m) : coefficients.RowRange(fixedTerms + ((lag - 1) * m), m).T;
        var levels = Enumerable.Range(1, lags + 1).Select(lag => ShortRun(lag) - ShortRun(lag - 1)).ToArray();
        levels[0] += loadings * beta.T;

        string[] variables = [.. labels.Responses, .. labels.Regressors], trend = Labels.TrendNames[..data.Spec.TrendTerms];
        string[] terms =
        [
            .. trend[..^model.RestrictedTerms], .. labels.Dummies,
            .. from lag in Enumerable.Range(1, lags) from name in variables select $"lag(d({name}), {lag})",
            .. Enumerable.Range(1, rank).Select(relation => $"ec{relation}"),
        ];
        var critical = Tails.NormalCritical(options.Level);
        Coefficient[] Rows(int first, int count) =>
        [
            .. from equation in Enumerable.Range(0, m)
               from term in Enumerable.Range(first, count)
               where inverse[term, term] > 0
               select Coefficient.Normal(
                   $"d({variables[equation]}):{terms[term]}",
                   coefficients[term, equation],
                   Math.Sqrt(covariance[equation, equation] * inverse[term, term]),
                   0,
                   critical),
        ];

        var impact = LongRunImpact(loadings, beta, Enumerable.Range(0, lags + 1).Select(ShortRun).Aggregate(new Matrix(m, m), (sum, lag) => sum - lag));
        return new ErrorCorrectionModel
        {
            Unit = "",
            Variables = variables,
            Eigenvalues = model.Eigenvalues,
            LogLikelihood = -0.5 * data.Rows * ((m * (1 + Math.Log(2 * Math.PI))) + covariance.LogDeterminant()),
            Vectors = vectors.T.ToRows(),
            Loadings = Rows(model.Given.Columns, rank),
            ShortRun = Rows(0, model.Given.Columns),
            Covariance = covariance.ToRows(),
            LevelsVar = Array.ConvertAll(levels, lag => lag.ToRows()),
            TrendWeights = impact.RowRange(rank, m - rank).ToRows(),
            TrendLoadings = Join(-1 * beta.RowRange(rank, m - rank), Identity(m - rank)).T.ToRows(),
            ImpulseResponses = [.. Responses(levels, covariance.Root(), options.Horizon ?? DefaultHorizon).Select(response => response.ToRows())],
        };
    }

    /// <summary>Psi(1), by Granger's representation: the corner of the inverse of Gamma(1) bordered by the loadings and the vectors.</summary>
    private static Matrix LongRunImpact(Matrix loadings, Matrix beta, Matrix gamma)
    {
        int m = gamma.Rows, rank = beta.Columns;
        var bordered = Join(Join(gamma, loadings).T, Join(beta.T, new Matrix(rank, rank)).T).T;
        return bordered.SolveGeneral(Identity(m + rank)).Block(0, 0, m, m);
    }

    private static List<Matrix> Responses(Matrix[] levels, Matrix impact, int horizon)
    {
        List<Matrix> responses = [impact];
        for (var step = 1; step <= horizon; step++)
        {
            responses.Add(
                Enumerable.Range(1, Math.Min(step, levels.Length)).Select(lag => levels[lag - 1] * responses[step - lag]).Aggregate((sum, term) => sum + term));
        }

        return responses;
    }
}
