using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Inference;

/// <summary>The score test of pooled slopes b: with z = y - x b, the coefficient of x(t-1) beside z(t-1) is zero in every unit.</summary>
/// <param name="estimator">A pooled one pools the coefficients as it does its slopes. The others pool them by GLS.</param>
internal sealed class PooledScore(Dense dense, Labels labels, Estimator estimator)
{
    private readonly SlopeFit _fit = estimator.IsPooled ? estimator.CreateFit(dense, labels) : new RestrictedDsurFit(dense, labels);
    private readonly FirstSteps _underNull = new();
    private Scratch _slopes, _lagged, _shares;

    /// <summary>Fits the common coefficients, whose t ratios are the scores. A score is positive where the data ask for a higher slope.</summary>
    /// <param name="model">From an <see cref="ErrorCorrectionStep"/>.</param>
    /// <param name="slopes">All regressors' slopes under the null.</param>
    public SlopeFit Fit(in FitInput model, ReadOnlySpan<double> slopes)
    {
        var b = _slopes.Shape(slopes.Length, 1);
        slopes.CopyTo(b.Span(0));
        _underNull.Reset(model.Plan.Spec, model.Purged.Units);
        model.Purged.Errors.CopyTo(_underNull.Errors);
        model.Purged.Present.CopyTo(_underNull.Present);
        for (var unit = 0; unit < _underNull.Units; unit++)
            Impose(model.Purged, b, unit);

        _fit.Estimate(model with { Purged = _underNull });
        return _fit;
    }

    /// <summary>Clears the unit's x of z(t-1). Its errors are those of the unrestricted regression, whatever b is.</summary>
    private void Impose(FirstSteps unrestricted, in Matrix b, int unit)
    {
        var k = b.Rows;
        var x = unrestricted.UnitX(unit).ColumnRange(0, k);
        var z = _lagged.CopyOf(unrestricted.UnitX(unit).Column(k));
        dense.AddProduct(z, x, b, -1);

        var cleared = _underNull.UnitX(unit);
        var shares = _shares.Shape(1, k);
        x.CopyTo(cleared);
        dense.Cross(shares, z, x);
        dense.AddProduct(cleared, z, shares, -1 / dense.Dot(z, z));

        var root = _underNull.Root(unit);
        dense.LowerGram(root, cleared);
        dense.Factor(root);
        var phi = unrestricted.UnitSlopes[k, unit] - 1;
        for (var j = 0; j < k; j++)
        {
            root.Span(j)[..j].Clear();
            _underNull.UnitSlopes[j, unit] = unrestricted.UnitSlopes[j, unit] + (phi * b[j]);
        }
    }
}
