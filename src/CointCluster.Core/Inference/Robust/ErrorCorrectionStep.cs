using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.LongRun;

namespace CointCluster.Core.Inference;

/// <summary>The first step and the covariance of an <see cref="ErrorCorrectionPlan"/>, on a workspace that the next call overwrites.</summary>
internal sealed class ErrorCorrectionStep(Dense dense, Labels labels)
{
    private readonly SharedControls _shared = new(dense);
    private readonly LeadLagRegression _regression = new(dense);
    private readonly FirstSteps _purged = new();
    private readonly LongRunEstimator _covariance = new(dense, labels);

    /// <summary>The settings of the last covariance, with its factor count fixed.</summary>
    public LongRunSettings ForDraws => _covariance.ForDraws;

    /// <summary>Each unit's coefficients are those of x(t), and then that of y(t-1).</summary>
    /// <param name="wanted">The units to fit; null for all.</param>
    public FirstSteps Purge(PanelSample sample, ErrorCorrectionPlan model, bool[]? wanted = null)
    {
        var spec = model.Plan.Spec;
        _purged.Reset(spec, sample.Shape.Units, sample.Shape.Regressors + 1);
        _shared.Load(sample, model.Plan);
        foreach (var shifts in model.Plan.DistinctShifts)
        {
            var basis = _shared.Basis(sample, spec, shifts);
            var responseLags = Math.Min(model.ResponseLags, shifts.Lags);
            for (var unit = 0; unit < sample.Shape.Units; unit++)
            {
                if (model.Plan.UnitShifts[unit] != shifts || wanted?[unit] == false)
                    continue;
                if (_regression.RunWithLaggedResponse(spec, shifts, responseLags, sample.Unit(unit), basis, _purged, unit) is not null)
                    throw new InvalidInputException($"The error-correction regression of unit {labels.Units[unit]} is singular.");
            }
        }

        return _purged;
    }

    public FitInput Prepare(PanelSample sample, ErrorCorrectionPlan model)
    {
        var purged = Purge(sample, model);
        return new FitInput(sample, model.Plan, purged, _covariance.Estimate(purged.Errors, model.Plan.LongRun, purged.Present));
    }
}
