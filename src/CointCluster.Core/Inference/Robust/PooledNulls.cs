using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>The generators of nulls for a pooled slope. Each is fitted to y - x b at its null, as far as each unit's reach goes.</summary>
/// <remarks>
/// Residuals at estimated slopes look less persistent than the errors are. Those at the null do not, and may have a unit root.
/// A unit's reach is the distance from the estimate at which x adds as much to the changes of y - x b as the errors do. That series has a
/// unit root well before then, so going further changes nothing in it but scale. Its VAR's noise would grow with that scale, swamp the
/// errors in every draw, and leave the furthest nulls unrejected.
/// </remarks>
internal sealed class PooledNulls
{
    private readonly Specification _spec;
    private readonly double[] _estimates;
    private readonly Matrix _reaches;

    public PooledNulls(PanelSample sample, Specification spec, double[] estimates)
    {
        var k = estimates.Length;
        var slopes = Algebra.Build(k, 1, (j, _) => estimates[j]);
        _spec = spec;
        _estimates = estimates;
        _reaches = new Matrix(sample.Shape.Units, k);
        for (var unit = 0; unit < sample.Shape.Units; unit++)
        {
            var changes = sample.ChangesOf(unit);
            var given = new LeastSquares(Algebra.Join(Algebra.TrendColumns(changes.Rows, 1), changes.ColumnRange(k + 1, sample.Shape.Dummies)));
            var errors = given.Residuals(changes.Column(k) - (changes.ColumnRange(0, k) * slopes));
            for (var j = 0; j < k; j++)
                _reaches[unit, j] = Math.Sqrt(errors.Squares / Math.Max(given.Residuals(changes.Column(j)).Squares, double.Epsilon));
        }
    }

    /// <summary>The median of the units' reaches for a regressor.</summary>
    public double TypicalReach(int j) => _reaches.Span(j).ToArray().Order().ElementAt(_reaches.Rows / 2);

    /// <summary>The null that regressor j has this slope, which may be infinite, with the others at their estimates.</summary>
    public Generator At(int j, double slope)
    {
        var k = _estimates.Length;
        var slopes = new double[_reaches.Rows * k];
        for (var unit = 0; unit < _reaches.Rows; unit++)
        {
            _estimates.CopyTo(slopes, unit * k);
            slopes[(unit * k) + j] = Math.Clamp(slope, _estimates[j] - _reaches[unit, j], _estimates[j] + _reaches[unit, j]);
        }

        return new KnownSlopes(_spec, slopes, SieveRules.AtNull);
    }
}
