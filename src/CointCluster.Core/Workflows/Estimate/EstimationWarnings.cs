using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.LongRun;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>All that the user must be told about an estimate, derived from its request and its stages' results.</summary>
internal static class EstimationWarnings
{
    public static List<string> Of(EstimationRequest request, FittedModel model, List<ModelCheck> checks) =>
    [
        .. OfData(request, model.Plan, model.FirstSteps, model.Inference.Checks, checks),
        .. OfLongRun(request.Panel, model.LongRun),
        .. OfEstimator(request, model),
        .. model.Relation.Dynamics is { } dynamics ? OfDynamics(request.Panel.Labels, dynamics) : [],
        .. model.Inference.Draws is { } draws ? OfDraws(request, model, draws) : OfAsymptotics(request, model.Plan),
        .. model.Details.Warnings,
    ];

    /// <summary>The warnings that any method has: on the options, the first steps and the checks.</summary>
    public static List<string> OfData(EstimationRequest request, Plan plan, FirstSteps firstSteps, AssumptionChecks? made, List<ModelCheck> checks) =>
    [
        .. OfOptions(request),
        .. OfFirstSteps(request, plan, firstSteps),
        .. plan.Spec.Means is null ? [] : OfMeans(request.Panel),
        .. OfChecks(request.Panel, made, checks),
        .. request.Options.Checks ? OfStationary(request.Panel, request.Options.Trend) : [],
    ];

    public static List<string> OfExactFit(EstimationRequest request, Plan plan, FirstSteps firstSteps) =>
    [
        .. OfOptions(request),
        .. OfFirstSteps(request, plan, firstSteps),
        $"This is an exact fit: the regressors determine '{request.Panel.Labels.Response}' up to rounding, so there are no " +
        "standard errors or tests. Check that the model is not an identity.",
    ];

    public static IEnumerable<string> OfWindows(int count, List<string> refusals, bool choicesDiffer, bool lackDraws)
    {
        if (refusals.Count > 0)
            yield return $"{refusals.Count:N0} of {count:N0} windows could not be estimated. The first is {refusals[0]}";
        if (choicesDiffer)
            yield return "The automatic `--controls` or `--lrv` differ between windows, which can make the slopes jump. Fix them to compare like with like.";
        if (lackDraws)
            yield return $"The windows have asymptotic intervals only, which are too narrow. Give them draws with `--bootstrap {Windows.DefaultDraws}`.";
    }

    private static IEnumerable<string> OfOptions(EstimationRequest request)
    {
        var options = request.Options;
        var method = options.Method;
        foreach (var warning in request.Panel.Origin.Warnings.Concat(PanelTerms.Warnings(request.Panel, options.Trend)))
            yield return warning;
        foreach (var name in UnusedOptions.Names(request.Given, method))
            yield return $"`{name}` does not apply to `--method {method.Name()}`, and was ignored.";
        if (options is { LeadsOnly: true, Lags: > 0 })
            yield return $"With `--leads-only`, `--lags {options.Lags}` adds no controls and only shortens the sample.";

        var acrossUnits = options.LongRun != default || options.Factors is not null
            || (options.ArOrder is not null && !method.Takes(nameof(ModelOptions.ArOrder)));
        if (acrossUnits && request.Estimator.Covariance.SettingsIn(request.Planner.Shortest) is null)
            yield return $"`--lrv`, `--factors` and `--ar-order` have no part in this estimate by `--method {method.Name()}`, and were ignored.";
    }

    private static IEnumerable<string> OfFirstSteps(EstimationRequest request, Plan plan, FirstSteps firstSteps)
    {
        if (plan.Shortened)
            yield return "The leads and lags that BIC chose were too many for this system, so each unit has its best shorter pair.";

        var labels = request.Panel.Labels;
        foreach (var warning in request.Estimator.Lags.Warnings(plan, labels))
            yield return warning;

        foreach (var (term, name) in plan.Spec.TermNames(labels).Index())
        {
            var units = labels.Units.Where((_, i) => firstSteps.InverseMoments[term, i] == 0 && DeterministicFit.IsInRelation(firstSteps, i, term)).ToList();
            if (units.Count > 0)
            {
                yield return $"The deterministic term '{name}' adds nothing to the others over the periods used, and is " +
                    $"left out for {(units.Count == firstSteps.Units ? "every unit" : Wording.List(units))}.";
            }
        }
    }

    private static IEnumerable<string> OfMeans(Panel panel)
    {
        var shape = panel.Sample.Shape;
        var present = new int[shape.Periods];
        foreach (var run in Enumerable.Range(0, shape.Units).SelectMany(shape.RunsOf))
        {
            for (var t = run.Start; t < run.End; t++)
                present[t]++;
        }

        var thin = panel.Periods.Where((_, t) => present[t] is > 0 and < MeanControls.FewestUnits).ToList();
        if (thin.Count > 0)
        {
            yield return $"Fewer than {MeanControls.FewestUnits} units have data in {Wording.Count(thin.Count, "period")} ({Wording.List(thin, 5)}), " +
                "where the means over units are those units' own values. That distorts their slopes. Leave such periods out with `--from` and `--to`.";
        }
    }

    private static IEnumerable<string> OfChecks(Panel panel, AssumptionChecks? made, List<ModelCheck> checks)
    {
        var shape = panel.Sample.Shape;
        if (made is { Cointegration: null })
        {
            var longest = Enumerable.Range(0, shape.Units).Max(unit => shape.LongestRun(unit).Length);
            yield return $"Cointegration was not checked, since the table has no critical value for {Wording.Count(shape.Regressors, "regressor")} " +
                $"and {longest:N0} periods. Run `test cointegration`.";
        }

        foreach (var check in checks.Where(check => !check.Passed))
            yield return check.Message;
    }

    private static IEnumerable<string> OfStationary(Panel panel, Trend trend) =>
        from name in panel.Origin.Stationary
        let screen = UnitRootScreen.OfVariable(panel.Sample, Array.IndexOf(panel.Labels.Variables, name), AssumptionChecks.RegressorTrend(trend))
        where screen?.PValue > AssumptionChecks.Size
        select $"'{name}' is in `--stationary`, but a unit root in it is not rejected (p = {screen.PValue:F3}). If it has one, move it to the formula.";

    private static IEnumerable<string> OfLongRun(Panel panel, LongRunChoices longRun)
    {
        const double Cap = UnitAutoregressions.PersistenceCap;
        if (longRun.PrewhiteningCapped)
            yield return $"The prewhitening filter was near a unit root, and its singular values were capped at {Prewhitening.Cap}.";
        if (longRun.NearUnitRoot.Length > 0)
        {
            var units = Wording.List(longRun.NearUnitRoot.Select(unit => panel.Labels.Units[unit]));
            yield return $"The errors of {units} are close to a unit root: their AR coefficients sum to more than {Cap}, " +
                $"which the long-run covariance counts as {Cap}. Cointegration is doubtful there.";
        }
    }

    private static IEnumerable<string> OfEstimator(EstimationRequest request, FittedModel model)
    {
        if (request.Estimator.Caveat is { } caveat)
            yield return caveat;
        if (model.Plan.Spec.Shape is { Units: > 1, Responses: > 1 })
            yield return "With several left-hand variables, the group mean's standard error and the tests over units assume that the units are independent.";
        if (request.Estimator.Doubt(model.Input, model.LongRun) is { } doubt)
            yield return doubt;
    }

    private static IEnumerable<string> OfDynamics(Labels labels, Dynamics dynamics)
    {
        foreach (var warning in dynamics.Warnings)
            yield return warning;
        var stuck = labels.Units.Zip(dynamics.Units).Where(unit => !unit.Second.Reverts).Select(unit => unit.First).ToList();
        if (stuck.Count > 0 || dynamics is { Units: [], Overall.Reverts: false })
        {
            yield return $"The errors{(stuck.Count > 0 ? $" of {Wording.List(stuck)}" : "")} do not revert: the speed of adjustment is not between -2 and 0, " +
                "so the long-run slopes describe no equilibrium there.";
        }
    }

    private static IEnumerable<string> OfDraws(EstimationRequest request, FittedModel model, BootstrapTally draws)
    {
        var level = request.Options.Level;
        foreach (var warning in model.Inference.Bootstrap?.Warnings() ?? [])
            yield return warning;
        if (!draws.Supports(level))
            yield return $"{Wording.Count(draws.Count, "bootstrap draw")} cannot give intervals at level {level}. Raise `--bootstrap`.";
        if (model.Inference.LacksRobustTests)
        {
            yield return "There are no robust tests, since their error-correction regression cannot be estimated: the sample is too short for it, " +
                "or the fit is all but exact. The Wald tests reject too often if the errors are persistent. Use fewer regressors, or a longer sample.";
        }
    }

    private static IEnumerable<string> OfAsymptotics(EstimationRequest request, Plan plan)
    {
        var spec = plan.Spec;
        var rows = plan.FewestRows();
        var units = spec.Shape.Units;
        var canBootstrap = request.Estimator.CanBootstrap(spec.Shape, request.Options.Resample);
        if (!canBootstrap && request.Options.Bootstrap > 0)
        {
            yield return "`--bootstrap` was ignored: it serves regressions with one left-hand variable, " +
                "but not the 2SLS methods, nor `johansen` under `--resample dates`.";
        }

        if (canBootstrap && request.Options.Bootstrap is null)
        {
            yield return $"No bootstrap was run, because the panel has {(long)units * spec.Shape.Periods:N0} observations and it is automatic only up to " +
                $"{EstimationOptions.DefaultDrawsUpTo:N0}. Turn it on with `--bootstrap {EstimationOptions.LargePanelDraws}`.";
        }

        if (EstimationSample.IsTooSmallForAsymptotics(units, rows))
        {
            yield return $"Asymptotic p-values and intervals should not be trusted with {Wording.Count(units, "unit")} and " +
                $"{(spec.Shape.Coverage is null ? "" : "as few as ")}{rows:N0} periods: such tests reject true nulls far too often, " +
                $"the Wald tests most of all.{(canBootstrap ? " Use `--bootstrap 999`." : "")}";
        }
    }
}
