using CointCluster.Core.Estimators;

namespace CointCluster.Core.Workflows;

/// <summary>Records every choice behind an estimate. An exact fit has no fitted model, and so fewer choices.</summary>
internal static class SettingsBuilder
{
    public static EstimationSettings Build(EstimationRequest request, Plan plan, FittedModel? model)
    {
        var labels = request.Panel.Labels;
        var requested = request.Options with { Threads = null };
        var method = plan.Method;
        UnitSettings[] units = [.. labels.Units.Select((name, unit) => OfUnit(name, unit, plan, model))];
        Kernel? kernelAcrossUnits = plan.LongRun.Method == LongRunMethod.Kernel ? plan.LongRun.Kernel : null;

        var used = requested with
        {
            Leads = units.Max(unit => unit.Leads),
            Lags = units.Max(unit => unit.Lags),
            VarOrder = units.Max(unit => unit.VarOrder),
            Ardl = plan.Spec.Ardl is { } orders ? [orders.Response, .. orders.Regressors] : null,
            MeanLags = method.Takes(nameof(ModelOptions.MeanLags)) ? plan.Spec.Means?.RegressorLags : null,
            Controls = method.Takes(nameof(ModelOptions.Controls)) ? plan.Spec.Controls : default,
            LongRun = request.Estimator.Covariance.SettingsIn(plan)?.Method ?? default,
            Factors = model?.LongRun.ForDraws.Factors,
            ArOrder = units.Any(unit => unit.ArOrder is not null) ? requested.ArOrder : null,
            Kernel = method.Takes(nameof(ModelOptions.Kernel)) ? plan.Spec.Regression?.Kernel.Kernel : kernelAcrossUnits,
            Bandwidth = units.Max(unit => unit.Bandwidth) ?? model?.LongRun.Bandwidth,
            Horizon = method.Takes(nameof(EstimationOptions.Horizon)) ? requested.Horizon ?? Representations.DefaultHorizon : null,
            Null = request.Hypothesis,
            Bootstrap = model is null ? 0 : request.Draws,
        };
        return new EstimationSettings { Requested = requested, Used = used, Deterministic = labels.Dummies, Units = units };
    }

    private static UnitSettings OfUnit(string name, int unit, Plan plan, FittedModel? model)
    {
        var method = plan.Method;
        var own = model?.Input.Purged.Choices[unit];
        return new UnitSettings
        {
            Unit = name,
            Leads = method.Takes(nameof(ModelOptions.Leads)) ? plan.UnitShifts[unit].Leads : null,
            Lags = method.Takes(nameof(ModelOptions.Lags)) ? plan.UnitShifts[unit].Lags : null,
            ArOrder = method.Takes(nameof(ModelOptions.ArOrder)) ? own?.Order : model?.LongRun.ArOrders?[unit],
            VarOrder = method.Takes(nameof(ModelOptions.VarOrder)) ? own?.Order : null,
            Bandwidth = method.Takes(nameof(ModelOptions.Bandwidth)) ? own?.Bandwidth : null,
        };
    }
}
