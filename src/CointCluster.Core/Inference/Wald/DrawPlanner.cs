using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Inference;

/// <summary>Gives each draw its plan. Leads and lags that a rule chose for the sample are chosen again, so that p-values allow for the search.</summary>
internal sealed class DrawPlanner
{
    private readonly Plan _plan;
    private readonly Planner? _planner;
    private readonly ILagSelector _selector;

    /// <param name="plan">The sample's, whose controls and long-run settings all draws keep.</param>
    /// <param name="rule">The options that chose its leads and lags; null to keep those too.</param>
    public DrawPlanner(Plan plan, EstimationOptions? rule, Labels labels)
    {
        _plan = plan;
        _selector = plan.Method.Estimator().CreateLagSelector(Dense.Serial);
        if (rule is not null)
            _planner = new Planner(plan.Spec.Shape, labels, rule, plan.Method, () => plan.DistinctRegressors);
    }

    /// <summary>The options under which draws repeat a search, or null. Resampled dates keep the sample's leads and lags.</summary>
    public static EstimationOptions? Rule(ModelOptions options, Planner planner, Plan plan) =>
        planner.Search is null || options.Resample != Resampling.Wild ? null : new EstimationOptions
        {
            Leads = options.Leads,
            Lags = options.Lags,
            LeadsOnly = options.LeadsOnly,
            LagRule = options.LagRule,
            Trend = options.Trend,
            CommonTrends = options.CommonTrends,
            MeanLags = plan.Spec.Means?.RegressorLags,
            Controls = plan.Spec.Controls,
            OneStep = options.OneStep,
            LongRun = plan.LongRun.Method,
            ArOrder = options.ArOrder,
            Factors = plan.LongRun.Factors,
            Prewhiten = plan.LongRun.Prewhiten,
        };

    public Plan For(PanelSample draw) =>
        _planner?.Search is { } search ? _planner.Choose(_selector.ScoreEach(search, draw)) with { LongRun = _plan.LongRun } : _plan;
}
