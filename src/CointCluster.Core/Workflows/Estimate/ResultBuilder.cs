using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Hierarchy;
using CointCluster.Core.Inference;

namespace CointCluster.Core.Workflows;

/// <summary>Puts names to a fit's numbers.</summary>
internal static class ResultBuilder
{
    public static EstimationResult Build(EstimationRequest request, FittedModel model)
    {
        var rows = new CoefficientRows(request, model);
        List<ModelCheck> checks = [.. model.Inference.Findings().Select(AsCheck)];
        var result = Frame(request, model.Plan, model.FirstSteps, model) with
        {
            Coefficients = rows.Slopes(),
            Pooled = rows.Pooled(),
            Mean = rows.Means(),
            Covariance = model.Inference.Statistics.CommonCovariance.ToRows(),
            MeanCovariance = model.Inference.Means.Covariance().ToRows(),
            GroupT = rows.GroupT(),
            Checks = checks,
            Deterministic = rows.Deterministic(),
            Adjustment = rows.Speeds(),
            ShortRun = rows.ShortRun(),
            LogLikelihood = model.Relation.Dynamics?.LogLikelihood,
            Restricted = model.Details.Restricted,
            Systems = model.Details.Systems,
            Tests = [.. rows.Tests(), .. model.Details.Tests],
            FailedDraws = model.Inference.Bootstrap?.Failures.Count ?? 0,
            Residuals = ResidualsOf(request, model.Relation),
            Warnings = EstimationWarnings.Of(request, model, checks),
        };
        return WithExhibits(result, request, model.Plan, model.Relation, model.Inference);
    }

    /// <param name="made">The checks of the model's assumptions; null unless asked for.</param>
    public static EstimationResult Sampled(EstimationRequest request, Plan plan, FirstSteps firstSteps, Posterior posterior, AssumptionChecks? made)
    {
        var rows = new PosteriorRows(request, plan.Spec, firstSteps, posterior);
        var slopes = rows.Slopes();
        var means = rows.Means();
        var covariance = rows.MeanCovariance(means);
        var relation = FittedRelation.AtSlopes(request.Panel, plan.Spec, Array.ConvertAll(slopes, slope => slope.Estimate));
        List<ModelCheck> checks = [.. new Finding?[] { made?.Cointegration, made?.Integration }.OfType<Finding>().Select(AsCheck)];

        var frame = Frame(request, plan, firstSteps, null);
        var used = frame.Settings.Used with { Chains = posterior.Chains, Sweeps = posterior.Sweeps, Bootstrap = made is null ? 0 : request.Draws };
        var result = frame with
        {
            Settings = frame.Settings with { Used = used },
            Coefficients = slopes,
            Pooled = means,
            Mean = means,
            Covariance = covariance,
            MeanCovariance = covariance,
            Spread = rows.Spreads(),
            Checks = checks,
            Deterministic = rows.Deterministic(),
            Adjustment = rows.Speeds(),
            ShortRun = rows.ShortRun(),
            Tails = [.. rows.Tails()],
            Sampler = new SamplerReport(posterior.RHat, posterior.EffectiveDraws, posterior.Readings, posterior.IsSettled),
            Residuals = ResidualsOf(request, relation),
            Warnings = [.. EstimationWarnings.OfData(request, plan, firstSteps, made, checks), .. PosteriorWarnings.Of(request, posterior)],
        };
        return WithExhibits(result, request, plan, relation, null);
    }

    /// <summary>Coefficients with no statistics, for data that leave no error to measure.</summary>
    public static EstimationResult Exact(EstimationRequest request, Plan plan, FirstSteps firstSteps)
    {
        var labels = request.Panel.Labels;
        var names = plan.Spec.SlopeNames(labels);
        var pooled = request.Estimator.IsPooled;
        var slopes = ExactSlopes(firstSteps, pooled).Span(0).ToArray();
        Coefficient Slope(double estimate, int index) =>
            new() { Unit = pooled ? null : labels.Units[index / names.Length], Term = names[index % names.Length], Estimate = estimate };

        Coefficient Mean(string name, int j) => new() { Term = name, Estimate = slopes.Where((_, index) => index % names.Length == j).Average() };

        var terms =
            from unit in labels.Units.Index()
            from term in plan.Spec.TermNames(labels).Index()
            where DeterministicFit.IsIdentified(firstSteps, unit.Index, term.Index)
            select new Coefficient { Unit = unit.Item, Term = term.Item, Estimate = DeterministicFit.Estimate(firstSteps, slopes, unit.Index, term.Index) };
        return Frame(request, plan, firstSteps, null) with
        {
            Coefficients = [.. slopes.Select(Slope)],
            Mean = pooled || labels.Units.Length == 1 ? [] : [.. names.Select(Mean)],
            Deterministic = [.. terms],
            Residuals = ResidualsOf(request, FittedRelation.Exact(request.Panel, plan.Spec, firstSteps, slopes)),
            Warnings = EstimationWarnings.OfExactFit(request, plan, firstSteps),
        };
    }

    private static ModelCheck AsCheck(Finding finding) => finding.AsCheck(FindingText.Full(finding));

    private static EstimationResult WithExhibits(
        EstimationResult result, EstimationRequest request, Plan plan, FittedRelation relation, SlopeInference? inference) =>
        request.Options.Exhibits ? result with { Exhibits = ExhibitBuilder.Build(request.Panel, plan, relation, inference, result) } : result;

    /// <summary>The residuals, if they are asked for. Fitted values include any time effects.</summary>
    private static Residuals? ResidualsOf(EstimationRequest request, FittedRelation relation)
    {
        var panel = request.Panel;
        var shape = panel.Sample.Shape;
        UnitResiduals Of(int unit, int equation)
        {
            var errors = relation.Errors(panel.Sample.Unit(unit), unit, equation);
            var fitted = (panel.Observed ?? panel).Sample.Unit(unit).Column(shape.Regressors + equation) - errors;
            return new UnitResiduals(panel.Units[unit], panel.Labels.Responses[equation], fitted.Span(0).ToArray(), errors.Span(0).ToArray());
        }

        var all = from unit in Enumerable.Range(0, shape.Units) from equation in Enumerable.Range(0, shape.Responses) select Of(unit, equation);
        return request.Options.Residuals ? new Residuals(panel.Header.Periods, [.. all]) : null;
    }

    private static Matrix ExactSlopes(FirstSteps firstSteps, bool pooled)
    {
        if (!pooled)
            return firstSteps.UnitSlopes.Stacked();
        var fit = new PanelDolsFit(Dense.Serial);
        fit.EstimateSlopes(firstSteps);
        FirstStepChecks.RefuseDifferentSlopes(firstSteps, fit.Slopes);
        return fit.Slopes;
    }

    private static EstimationSample Sample(Panel panel, Specification spec, Matrix present)
    {
        var periods = panel.Header.Periods;
        var rows = new RowSet();
        var used = Enumerable.Range(0, present.Columns)
            .Select(unit => rows.Select(present.Span(unit), before: 0))
            .Select(own => (own.First, Last: own[own.Count - 1], own.Count))
            .ToList();
        var first = used.Count == 0 ? spec.FirstRow : used.Min(unit => unit.First);
        var last = used.Count == 0 ? spec.FirstRow + spec.Rows - 1 : used.Max(unit => unit.Last);
        return new EstimationSample
        {
            Units = spec.Shape.Units,
            Periods = last - first + 1,
            First = periods[first],
            Last = periods[last],
            Origin = panel.Origin with { Available = panel.Origin.Available ?? spec.Shape.Observations() },
            Spans = [.. used.Zip(panel.Units, (unit, name) => new UnitSpan(name, periods[unit.First], periods[unit.Last], unit.Count))],
        };
    }

    private static EstimationResult Frame(EstimationRequest request, Plan plan, FirstSteps firstSteps, FittedModel? model)
    {
        var panel = request.Panel;
        return new EstimationResult
        {
            Method = plan.Method,
            Model = panel.Labels.Formula,
            Sample = Sample(panel, plan.Spec, firstSteps.Present),
            Settings = SettingsBuilder.Build(request, plan, model),
            Coefficients = [],
            Pooled = [],
            Deterministic = [],
            Tests = [],
            Warnings = [],
        };
    }
}
