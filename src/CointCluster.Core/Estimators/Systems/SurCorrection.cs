using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>The SUR forms of CCR and FM-OLS: every unit is corrected for all units' regressors, and GLS follows.</summary>
/// <param name="canonical">Whether to shift the regressors, as CCR does, or to take a bias off the normal equations.</param>
internal abstract class SurCorrection(bool canonical) : UnitRegression
{
    public override bool IsGls => true;

    public override ErrorCovariance Covariance { get; } = new((dense, labels) => new CorrectionStep(canonical, dense, labels), SettingsIn: _ => null);

    public override UnitSummary Summary => UnitSummary.GlsMean;

    /// <summary>The default kernel is band-limited, so its estimate for many series is singular at a wide bandwidth.</summary>
    protected override Kernel DefaultKernel => Kernel.Bartlett;

    protected override Specification Complete(Specification spec, Labels labels)
    {
        ModelOptions.Require(
            spec.Shape.Coverage is null,
            $"`--method {spec.Regression?.Method.Name()}` needs every unit in every period. Use `--method dsur`, or `--balance auto`.");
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

    /// <summary>No unit's slopes come from its own series alone, so there is no group t.</summary>
    public override void Test(ISlopeTests tests)
    {
    }

    public override SlopeFit CreateFit(Dense dense, Labels labels) => new CorrectedGlsFit(dense, labels);

    public override string? Doubt(in FitInput input, LongRunChoices longRun)
    {
        var spec = input.Plan.Spec;
        var series = spec.Shape.Units * (spec.Shape.Regressors + 1);
        var bandwidth = input.Purged.Choices[0].Bandwidth;
        var worth = (spec.Regression?.Kernel.Kernel ?? DefaultKernel).DegreesOfFreedom(bandwidth, spec.Rows);
        return spec.Shape.Units == 1 || worth >= 2 * series ? null
            : $"At bandwidth {bandwidth:0.##}, the kernel's {spec.Rows:N0} periods are worth about {worth:0.#} observations, " +
                $"too few for the long-run covariance of {series:N0} errors and regressors: slopes and standard errors from it cannot be trusted. " +
                "Use `--method dsur`, fewer units, or `--prewhiten 1`.";
    }

    /// <summary>One long-run covariance of all errors and regressors gives each unit's correction, and the weights.</summary>
    private sealed class CorrectionStep(bool canonical, Dense dense, Labels labels) : CovarianceStep(dense, labels)
    {
        private readonly Labels _labels = labels;

        public override FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings)
        {
            var n = sample.Shape.Units;
            var k = sample.Shape.Regressors;
            var units = Enumerable.Range(0, n).Select(unit => UnitData.Of(sample, plan, unit)).ToArray();
            var own = Array.ConvertAll(units, unit => unit.Stationary(unit.Static.Errors));
            var w = Join([.. own.Select(series => series.Column(0)), .. own.Select(series => series.ColumnRange(1, k))]);
            var parts = units[0].LongRun(w);
            var (link, conditional) = parts.Regress(n);
            var endogenous = w.ColumnRange(n, n * k) * link;
            var shift = canonical ? CanonicalRegression.Shift(w, parts, n) : new Matrix(w.Rows, n * k);

            var corrected = new FirstSteps().Reset(plan.Spec, n);
            List<(int, UnitFault)> faults = [];
            foreach (var (i, unit) in units.Index())
            {
                var moved = shift.ColumnRange(i * k, k);
                var y = unit.Y() - (moved * unit.Static.Slopes) - endogenous.Column(i);
                var fit = new UnitFit(unit.Deterministic(), unit.X() - moved, y) { Bandwidth = parts.Bandwidth };
                if (fit.WriteTo(corrected, i) is { } fault)
                    faults.Add((i, fault));
            }

            if (faults.Count > 0)
                throw UnitFault.Refusal(_labels, plan.Spec, faults);

            var omega = new FullUnitMatrix(Dense.Serial);
            conditional.CopyTo(omega.Reset(n));
            if (canonical)
                return new FitInput(sample, plan, corrected, omega);

            var weight = omega.Inverse(_labels);
            var bias = FullyModifiedOls.Bias(parts, link);
            double WeightedBias(int slope) => w.Rows * Enumerable.Range(0, n).Sum(j => weight[slope / k, j] * bias[slope, j]);
            return new FitInput(sample, plan, corrected, omega, Build(n * k, 1, (slope, _) => WeightedBias(slope)));
        }
    }

    /// <summary>GLS across equations, with any bias taken off its right side.</summary>
    private sealed class CorrectedGlsFit(Dense dense, Labels labels) : DsurFit(dense, labels)
    {
        protected override void WriteRightSide(in Matrix h, NormalEquations a, in FitInput input, IUnitWeights inverseOmega)
        {
            base.WriteRightSide(h, a, input, inverseOmega);
            if (input.Bias is { } bias)
                (h - bias).CopyTo(h);
        }
    }
}

internal sealed class SurCanonical() : SurCorrection(canonical: true);

internal sealed class SurFullyModified() : SurCorrection(canonical: false);
