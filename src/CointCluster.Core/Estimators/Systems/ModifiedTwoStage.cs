using CointCluster.Core.LongRun;
using static CointCluster.Core.Numerics.Algebra;

namespace CointCluster.Core.Estimators;

/// <summary>2SLS with a kernel correction for the endogeneity of its integrated instruments (Hsiao and Wang, 3.16 and 3.20).</summary>
/// <remarks>It keeps the covariance of 2SLS, so its tests are conservative in the integrated directions.</remarks>
internal sealed class ModifiedTwoStage : TwoStage
{
    protected override Kernel DefaultKernel => Kernel.Parzen;

    /// <summary>The difference at the last lag takes one more period.</summary>
    protected override Specification Complete(Specification spec, Labels labels) => base.Complete(spec, labels) with { Presample = 1 };

    public override UnitFit Fit(UnitData data)
    {
        var equation = new Equation(data);
        var plain = equation.Fit(null);
        if (plain.IsExact)
            return plain;
        var kernel = data.Settings.Kernel with
        {
            Bandwidth = data.Settings.Kernel.Bandwidth ?? Math.Round(Math.Sqrt(data.Spec.Shape.Periods)),
            Prewhiten = 0,
        };
        var covariance = new KernelCovariance(Dense.Serial);
        var (link, _) = covariance.Decompose(Join(plain.Errors, data.Shocks(data.Dz())), kernel).Regress(errors: 1);

        // The one-sided sum is of E dw(t-j) dw(t)', the transpose of the printed one.
        var changes = data.Shocks(data.Dz(equation.Order));
        var fit = equation.Fit((equation.Levels.Cross(changes) - (data.Rows * covariance.Decompose(changes, kernel).OneSided.T)) * link);
        fit.Variance = plain.Variance;
        fit.Bandwidth = kernel.Bandwidth ?? 0;
        return fit;
    }
}
