using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>The SUR forms of CCR and FM-OLS: every unit is corrected for all units' regressors, and GLS follows.</summary>
/// <param name="canonical">Whether to shift the regressors, as CCR does, or to take a bias off the normal equations.</param>
internal abstract class SurCorrection(bool canonical) : UnitRegression
{
    /// <summary>The default kernel is band-limited, so its estimate for many series is singular at a wide bandwidth.</summary>
    public override Kernel DefaultKernel => Kernel.Bartlett;

    public override Specification Complete(Specification spec, Labels labels)
    {
        var series = (long)spec.Shape.Units * (spec.Shape.Regressors + 1);
        var needed = series * ((spec.Regression?.Kernel.Prewhiten ?? 0) + 1);
        ModelOptions.Require(
            needed < spec.Rows && series <= Limits.DenseSlopes,
            $"The long-run covariance of all {series:N0} errors and regressors needs more than {needed:N0} periods, and {spec.Rows:N0} remain " +
            $"(its limit is {Limits.DenseSlopes:N0} series). Use `--method dsur`, or fewer units.");
        return spec;
    }

    /// <summary>Plain least squares, which shows an exact fit or a copied unit before the system is formed.</summary>
    public override UnitFit Fit(UnitData data) => data.Regress();

    public FitInput Correct(PanelSample sample, Plan plan, Labels labels)
    {
        var (n, k) = (sample.Shape.Units, sample.Shape.Regressors);
        var units = Enumerable.Range(0, n).Select(unit => UnitData.Of(sample, plan, unit)).ToArray();
        var own = Array.ConvertAll(units, unit => unit.Stationary(unit.Static.Errors));
        var w = Join([.. own.Select(series => series.Column(0)), .. own.Select(series => series.ColumnRange(1, k))]);
        var parts = units[0].LongRun(w);
        var (link, conditional) = parts.Regress(n);
        var endogenous = w.ColumnRange(n, n * k) * link;
        var shift = canonical ? CanonicalRegression.Shift(w, parts, n) : new Matrix(w.Rows, n * k);

        var purged = new FirstSteps().Reset(plan.Spec, n);
        foreach (var (i, unit) in units.Index())
        {
            var moved = shift.ColumnRange(i * k, k);
            var fit = new UnitFit(
                unit.Deterministic(), unit.X() - moved, unit.Y() - (moved * unit.Static.Slopes) - endogenous.Column(i))
            { Bandwidth = parts.Bandwidth };
            if (fit.WriteTo(purged, i) is { } fault)
                throw fault.Refusal(labels, plan.Spec, i);
        }

        var omega = new FullUnitMatrix(Dense.Serial);
        conditional.CopyTo(omega.Reset(n));
        if (canonical)
            return new FitInput(sample, plan, purged, omega);
        var (weight, bias) = (omega.Inverse(labels), FullyModifiedOls.Bias(parts, link));
        return new FitInput(
            sample, plan, purged, omega, Build(n * k, 1, (slope, _) => w.Rows * Enumerable.Range(0, n).Sum(j => weight[slope / k, j] * bias[slope, j])));
    }
}

internal sealed class SurCanonical() : SurCorrection(canonical: true);

internal sealed class SurFullyModified() : SurCorrection(canonical: false);
