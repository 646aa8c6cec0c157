using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Hierarchy;

/// <summary>The scale on which priors are stated: a typical unit's changes have variance 1, and those of its regressors are uncorrelated.</summary>
/// <remarks>
/// The standard regressors are the combinations of the given ones that wander furthest, next furthest and so on, each signed to move with y.
/// They are thus the same in any units and any order, and wherever a squared term is centred.
/// </remarks>
/// <param name="Regressors">The given regressors times this matrix are the standard ones.</param>
/// <param name="Response">The given response over this number is the standard one.</param>
internal sealed record StandardScale(Matrix Regressors, double Response)
{
    private const int Passes = 10;

    /// <summary>The share of the mean below which a unit's variance is rounding, and the unit has no say in what is typical.</summary>
    private const double Negligible = 1e-20;

    /// <summary>This matrix times standard slopes gives the slopes of the given regressors.</summary>
    public Matrix ToGivenSlopes { get; } = Response * Regressors;

    /// <exception cref="InvalidInputException">Some combination of the variables has constant changes.</exception>
    public static StandardScale Of(PanelSample sample)
    {
        var k = sample.Shape.Regressors;
        int[] units = [.. Enumerable.Range(0, sample.Shape.Units)];
        var changes = Array.ConvertAll(units, unit => sample.ChangesOf(unit).ColumnRange(0, k + 1).Centred().Moments());
        var levels = Array.ConvertAll(units, unit => Coverage.CompleteRows(sample.Unit(unit)).ColumnRange(0, k).Centred().Moments());

        var response = Math.Sqrt(Typical(Array.ConvertAll(changes, moments => moments.Block(k, k, 1, 1)))[0]);
        var root = Typical(Array.ConvertAll(changes, moments => moments.Block(0, 0, k, k))).Root();
        var whitening = root.T.SolveGeneral(Identity(k));

        var eigen = new SymmetricEigen(Dense.Serial);
        eigen.Decompose(whitening.T * Typical(levels) * whitening);
        var regressors = whitening * eigen.Leading(k);
        var withResponse = changes.Aggregate((sum, moments) => sum + moments).Block(0, k, k, 1).Cross(regressors);
        return new StandardScale(Build(k, k, (i, j) => withResponse[0, j] < 0 ? -regressors[i, j] : regressors[i, j]), response);
    }

    /// <summary>A unit's regressors and response on this scale.</summary>
    public Matrix Apply(Matrix series) => Join(series.ColumnRange(0, Regressors.Rows) * Regressors, series.Column(Regressors.Rows) / Response);

    /// <summary>The units' mean covariance after each is brought to one size, at their sizes' geometric mean. No volatile unit sets the scale.</summary>
    private static Matrix Typical(Matrix[] covariances)
    {
        var typical = covariances.Aggregate((sum, own) => sum + own) / covariances.Length;
        ModelOptions.Require(
            typical.IsPositiveDefinite(),
            "A variable, or a combination of the regressors, changes by the same amount in every period. Remove it, and use `--trend linear`.");
        for (var pass = 0; pass < (typical.Rows == 1 ? 1 : Passes); pass++)
        {
            var inverse = typical.Inverse().Stacked();
            var sized = covariances.Select(own => (Own: own, Size: inverse.Cross(own.Stacked())[0] / own.Rows)).Where(unit => unit.Size > Negligible).ToList();
            var shape = sized.Select(unit => unit.Own / unit.Size).Aggregate((sum, own) => sum + own) / sized.Count;
            typical = Math.Exp(sized.Average(unit => Math.Log(unit.Size))) * shape;
        }

        return typical;
    }
}
