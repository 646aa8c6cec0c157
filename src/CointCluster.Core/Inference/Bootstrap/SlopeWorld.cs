using CointCluster.Core.Estimators;

namespace CointCluster.Core.Inference;

/// <summary>A world with known slopes, in whose draws an estimator runs again. Its slopes are then measured from the world's own.</summary>
/// <param name="plan">The estimator and the model.</param>
/// <param name="labels">The names.</param>
/// <param name="settings">How to draw.</param>
/// <param name="rules">How to fit.</param>
/// <param name="unitFit">Whether to solve for each unit's slopes, even if the estimator pools them.</param>
internal sealed class SlopeWorld(Plan plan, Labels labels, DrawSettings settings, SieveRules rules, bool unitFit = false)
{
    private readonly Sieve _sieve = new(Dense.Serial, plan.Spec, settings, rules);
    private readonly EstimatorStages _stages = new(plan.Method.Estimator(), Dense.Serial, labels);
    private readonly bool _needsSlopes = !plan.Method.Estimator().MovesWithSlopes(plan.Spec);

    /// <summary>The slopes that go into the draws' response; no rows if their errors alone will do.</summary>
    private Matrix _slopes = new(0, 1);

    /// <summary>That of the last <see cref="Estimate"/>.</summary>
    public SlopeFit Refit => field ??= unitFit ? plan.Method.Estimator().CreateUnitFit(Dense.Serial, labels) : _stages.Fit;

    /// <summary>As <see cref="Sieve.Fit"/>.</summary>
    public SlopeWorld Fit(PanelSample sample, ReadOnlySpan<double> slopes)
    {
        _sieve.Fit(sample, slopes);
        if (_needsSlopes)
        {
            _slopes = new Matrix(slopes.Length, 1);
            slopes.CopyTo(_slopes.Span(0));
        }

        return this;
    }

    /// <summary>One sample, valid until the next call.</summary>
    public PanelSample Draw(int replication)
    {
        var draw = _sieve.Draw(settings.Stream(replication));
        var k = draw.Shape.Regressors;
        for (var unit = 0; unit < draw.Shape.Units && _needsSlopes; unit++)
            Dense.Serial.AddProduct(draw.Unit(unit).Column(k), draw.Unit(unit).ColumnRange(0, k), _slopes.RowRange(unit * k % _slopes.Rows, k), 1);
        return draw;
    }

    /// <summary>The stages before the solve. The result is valid until the next call.</summary>
    public FitInput Prepare(PanelSample draw, Plan ofDraw, LongRunSettings longRun) => _stages.Prepare(draw, ofDraw, longRun);

    /// <summary>All stages.</summary>
    public FitInput Estimate(PanelSample draw, Plan ofDraw, LongRunSettings longRun)
    {
        var input = Prepare(draw, ofDraw, longRun);
        Refit.Estimate(input);
        for (var slope = 0; slope < Refit.Slopes.Rows && _needsSlopes; slope++)
            Refit.Slopes[slope] -= _slopes[slope % _slopes.Rows];
        return input;
    }
}
