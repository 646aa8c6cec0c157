using CointCluster.Core.Replication;

namespace CointCluster.Core.Inference;

/// <summary>The part of a draw's errors that all units share, where the means over units are controls. It may have a unit root.</summary>
/// <remarks>
/// The trend is z, the mean of y less the mean of x times the mean slopes. A unit's error is its loading times z, plus a multiple of the
/// mean of x, plus a rest that the <see cref="Sieve"/> draws. z has a VAR of its own, with the same signs. The multiple of the mean of x
/// is not put back, since every estimator with these controls takes it out exactly.
/// </remarks>
internal sealed class CommonTrend
{
    private readonly Specification _spec;
    private readonly MeanControls _means;
    private readonly bool _unrelatedErrors;
    private readonly PanelShape _ofMeans;
    private readonly Sieve _sieve;
    private readonly double[] _loadings;
    private int[] _ranked = [];

    public CommonTrend(Dense dense, Specification spec, MeanControls means, DrawSettings settings, bool unrelatedErrors)
    {
        _spec = spec;
        _means = means;
        _unrelatedErrors = unrelatedErrors;
        _ofMeans = new PanelShape(1, spec.Shape.Periods, spec.Shape.Regressors, 0, DummiesShared: true);
        var alone = spec with { Shape = _ofMeans, Means = null };
        _sieve = new Sieve(dense, alone, settings with { SharedRegressors = null }, SieveRules.Unbiased(alone) with { RootCap = 1 });
        _loadings = new double[spec.Shape.Units];
    }

    /// <summary>Fits the trend and the units' loadings, and returns a copy of the sample without them.</summary>
    public PanelSample Remove(PanelSample sample, double[] slopes)
    {
        var shape = sample.Shape;
        var k = shape.Regressors;
        var means = PeriodMeans.OfLevels(sample, _means);
        var meanSlopes = Algebra.Build(k, 1, (j, _) => slopes.Where((_, slope) => slope % k == j).Average());
        var common = Algebra.Join(means.ColumnRange(0, k), means.Column(k) - (means.ColumnRange(0, k) * meanSlopes));
        _sieve.Fit(new PanelSample(_ofMeans, common), new double[k]);

        var cleared = new PanelSample(shape, sample.Values.Copy());
        var trend = Algebra.TrendColumns(shape.Periods, Math.Max(_spec.TrendTerms, 1));
        for (var unit = 0; unit < shape.Units; unit++)
        {
            var series = cleared.Unit(unit);
            var rows = new RowSet().Select(shape.RunsOf(unit));
            var error = series.Column(k) - (series.ColumnRange(0, k) * Algebra.Build(k, 1, (j, _) => slopes[((unit * k) + j) % slopes.Length]));
            var controls = Algebra.Join(trend, series.ColumnRange(k + 1, shape.Dummies), common);
            var loadings = new LeastSquares(rows.Of(controls)).Coefficients(rows.Of(error)).RowRange(controls.Columns - k - 1, k + 1);
            (series.Column(k) - (common * loadings)).CopyTo(series.Column(k));
            _loadings[unit] = loadings[k];
        }

        _ranked = [.. Enumerable.Range(0, shape.Units).OrderBy(unit => _loadings[unit])];
        return cleared;
    }

    /// <summary>Draws the trend, and adds it to each unit's error.</summary>
    /// <remarks>Any signs of the units' own go by the order of their loadings, so that names play no part.</remarks>
    public void AddTo(PanelSample draw, RandomStream stream)
    {
        var k = draw.Shape.Regressors;
        var trend = _sieve.Draw(stream).Values.Column(k).Centred().Span(0);
        for (var rank = 0; rank < _ranked.Length; rank++)
        {
            var unit = _ranked[rank];
            var errors = draw.Unit(unit).Span(k);
            var sign = _unrelatedErrors && stream.Uniform(rank) < 0.5 ? -1 : 1;
            for (var t = 0; t < errors.Length; t++)
                errors[t] = (sign * errors[t]) + (_loadings[unit] * trend[t]);
        }
    }
}
