using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Estimators;

/// <summary>For regressions that measure their own long-run variance, and take only the correlations from the errors.</summary>
internal sealed class OwnVarianceStep(Dense dense, Labels labels) : CovarianceStep(dense, labels)
{
    private readonly LowRankUnitMatrix _independent = new(dense, sign: 1);

    /// <summary>Correlations are estimated between units of one equation each.</summary>
    public static bool HasCorrelations(PanelShape shape) => shape is { Units: > 1, Responses: 1 };

    public override FitInput Run(PanelSample sample, Plan plan, FirstSteps purged, LongRunSettings settings)
    {
        var variances = purged.Variances.RowRange(0, 1);
        if (HasCorrelations(sample.Shape))
        {
            var input = base.Run(sample, plan, purged, settings);
            input.Omega.SetDiagonal(variances);
            return input;
        }

        _independent.Reset(purged.Units, factors: 0);
        variances.TransposeTo(_independent.Diagonal);
        return new FitInput(sample, plan, purged, _independent);
    }
}
