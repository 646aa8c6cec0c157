using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>Johansen's reduced-rank regression of dz(t) on z(t-1), given lagged differences and deterministic terms.</summary>
internal sealed class ReducedRank
{
    public const string Deterministic = "a variable, or a combination of the variables, is deterministic or follows exactly from the past. Remove it.";

    private readonly CanonicalCorrelations _correlations;

    /// <param name="data">The series, on rows that leave room for the lags.</param>
    public ReducedRank(UnitData data, int lags)
    {
        // A restricted term is the last of the trend's, and lies in the relation alone.
        var trend = data.Trend();
        RestrictedTerms = data.Spec.Trend is Trend.RestrictedConstant or Trend.RestrictedTrend ? 1 : 0;
        Changes = data.Dz();
        Levels = Join(data.Z(1), trend.ColumnRange(trend.Columns - RestrictedTerms, RestrictedTerms));
        Lagged = Join([new Matrix(data.Rows, 0), .. Enumerable.Range(1, lags).Select(data.Dz)]);
        Given = Join(trend.ColumnRange(0, trend.Columns - RestrictedTerms), data.Dummies(), Lagged);

        var given = new LeastSquares(Given);
        ClearedChanges = given.Residuals(Changes);
        ClearedLevels = given.Residuals(Levels);
        LeastSquares changes = new(ClearedChanges, Changes), levels = new(ClearedLevels, Levels);
        _correlations = new CanonicalCorrelations(changes, levels);
        ModelOptions.Require(changes.FirstDropped < 0 && levels.FirstDropped < 0 && Eigenvalues[0] < 1 - 1e-12, Deterministic);
    }

    public int RestrictedTerms { get; }

    public Matrix Changes { get; }

    /// <summary>z(t-1), then any restricted term.</summary>
    public Matrix Levels { get; }

    public Matrix Lagged { get; }

    /// <summary>The unrestricted deterministic terms, then the lagged differences.</summary>
    public Matrix Given { get; }

    public Matrix ClearedChanges { get; }

    public Matrix ClearedLevels { get; }

    /// <summary>The squared canonical correlations of the changes and the levels, largest first.</summary>
    public double[] Eigenvalues => _correlations.Squared;

    /// <summary>A basis of the cointegrating vectors, as columns.</summary>
    public Matrix Vectors(int rank) => _correlations.Directions(rank);

    /// <summary>The loadings and the innovations that go with given vectors.</summary>
    public (Matrix Loadings, Matrix Innovations) Adjust(Matrix vectors)
    {
        var errors = new LeastSquares(ClearedLevels * vectors);
        return (errors.Coefficients(ClearedChanges).T, errors.Residuals(ClearedChanges));
    }

    /// <summary>Twice the gain in log likelihood from one rank to a higher one.</summary>
    public double LikelihoodRatio(int from, int to) => -Changes.Rows * Eigenvalues[from..to].Sum(value => Math.Log(1 - value));
}
