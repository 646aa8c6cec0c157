namespace CointCluster.Core;

/// <summary>One unit's fitted system, dz(t) = a b'z(t-1) + lagged differences + e(t), in its several representations.</summary>
/// <remarks>Matrices are lists of rows, in the order of <see cref="Variables"/>.</remarks>
public sealed record ErrorCorrectionModel
{
    /// <summary>The unit.</summary>
    public required string Unit { get; init; }

    /// <summary>z: the left-hand variables, then the regressors.</summary>
    public required IReadOnlyList<string> Variables { get; init; }

    /// <summary>The squared canonical correlations, largest first.</summary>
    public required IReadOnlyList<double> Eigenvalues { get; init; }

    /// <summary>The Gaussian log likelihood.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>The cointegrating vectors b', normalized on the left-hand variables. A restricted constant or trend comes last in each row.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Vectors { get; init; }

    /// <summary>The loadings a, with terms such as <c>d(y):ec1</c>.</summary>
    public required IReadOnlyList<Coefficient> Loadings { get; init; }

    /// <summary>The unrestricted deterministic terms and lagged differences of each equation.</summary>
    public required IReadOnlyList<Coefficient> ShortRun { get; init; }

    /// <summary>The covariance of the innovations e.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Covariance { get; init; }

    /// <summary>The VAR in levels: one matrix for each lag, with a row for each equation.</summary>
    public required IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> LevelsVar { get; init; }

    /// <summary>The common trends are the regressors' permanent parts. Each row gives one's step, in terms of e.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> TrendWeights { get; init; }

    /// <summary>Each variable's loadings on the common trends.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> TrendLoadings { get; init; }

    /// <summary>From period 0 on, the levels' (rows) responses to shocks (columns) of one standard deviation, orthogonalized in the variables' order.</summary>
    public required IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> ImpulseResponses { get; init; }
}
