using CointCluster.Core.Estimators;
using CointCluster.Core.FirstStep;
using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>One estimate from start to finish. The library and the coordinator grain both run it.</summary>
internal sealed class Estimation
{
    private readonly Panel _panel;
    private readonly EstimationOptions _options;
    private readonly Planner _planner;
    private readonly Restriction[] _restrictions;
    private readonly double[] _hypothesis;
    private readonly Lazy<int[]> _originals;
    private readonly List<string> _warnings;
    private readonly Windows? _windows;

    /// <summary>Refuses whatever can be refused before any work.</summary>
    public Estimation(Panel panel, EstimationOptions options)
    {
        options.Validate();
        var (shape, labels) = (panel.Sample.Shape, panel.Labels);
        (_panel, _options, _warnings) = (panel, UnusedOptions.Clear(options, options.Method), [.. panel.Origin.Warnings]);
        _warnings.AddRange(
            UnusedOptions.Names(options, options.Method).Select(name => $"`{name}` does not apply to `--method {options.Method.Name()}`, and was ignored."));
        _originals = new Lazy<int[]>(panel.Sample.OriginalRegressors);
        _planner = new Planner(shape, labels, options, options.Method, () => _originals.Value);

        var slopes = _planner.Shortest.Spec.SlopeNames(labels);
        options.CheckNull(slopes);
        _hypothesis = options.Null is null ? new double[slopes.Length] : [.. options.Null];
        _restrictions = RestrictionParser.Parse(options.Restrict, labels.Units, slopes, options.Method.IsPooled());
        _windows = options.Recursive || options.Rolling is not null ? new Windows(panel, options) : null;
    }

    public EstimationResult Run(IUnitWork units, RunContext context) =>
        RunWhole(units, context) is var whole && _windows is null ? whole : _windows.AddTo(whole, context);

    private EstimationResult RunWhole(IUnitWork units, RunContext context)
    {
        var dense = Dense.On(_options.Threads);
        var plan = context.Stage("leads and lags", () => MakePlan(units, dense));
        var purged = context.Stage("first step", () => units.Purge(plan, dense));

        var builder = new ResultBuilder(_panel, _options, plan, _hypothesis);
        _warnings.AddRange(Diagnoses.RedundantTerms(purged, _panel.Labels, plan.Spec.TermNames(_panel.Labels)));
        if (Diagnoses.IsExactFit(purged, _panel.Labels))
            return ExactFit(builder, purged, dense);
        Diagnoses.RefuseCopies(purged, _panel.Labels);

        _warnings.AddRange(context.Stage("checks", () => ResidualCheck.Warnings(_panel, _options)));
        var covariance = new CovarianceStep(dense, _panel.Labels);
        var (input, longRun) = (context.Stage("covariance", () => covariance.Run(_panel.Sample, plan, purged, plan.LongRun)), covariance.LongRun);
        _warnings.AddRange([.. Diagnoses.Caps(longRun, _panel.Labels), .. Diagnoses.Assumptions(plan.Spec, _options.Method)]);
        var doubt = Diagnoses.ThinKernel(
            plan, _options.Method, longRun.Bandwidth ?? (plan.Spec.Regression is null ? null : input.Purged.Choices[0].Bandwidth));
        var fit = context.Stage("solve", () => Solve(input, dense, doubt));
        var figures = new FitFigures(dense, plan.Spec, _options.Method, _restrictions);
        figures.Collect(input, fit, _hypothesis);
        ModelOptions.Require(
            figures.Statistics.All(double.IsFinite),
            "The slopes' covariance is not positive under this long-run covariance. Use another `--lrv` or `--kernel`.");

        var draws = Draws(plan.Spec);
        var tally = draws > 0 ? Bootstrap(plan with { LongRun = longRun.ForDraws }, fit, figures, draws, context) : null;
        var result = Findings.Add(builder.Build(input.Purged, figures, longRun, tally, draws, _warnings), _panel, plan, _restrictions, _options);
        return _options.Exhibits ? result with { Exhibits = ExhibitBuilder.Build(_panel, plan, result, input.Omega, figures, tally) } : result;
    }

    private Plan MakePlan(IUnitWork units, Dense dense)
    {
        if (_options is { LeadsOnly: true, Lags: > 0 })
            _warnings.Add($"With `--leads-only`, `--lags {_options.Lags}` adds no controls and only shortens the sample.");
        var acrossUnits = _options.LongRun != default || _options.Factors is not null
            || (_options.ArOrder is not null && _options.Method.Estimator().Regression is not DynamicGls);
        if (acrossUnits && !_planner.Shortest.Spec.NeedsLongRun)
            _warnings.Add($"`--lrv`, `--factors` and `--ar-order` have no part in this estimate by `--method {_options.Method.Name()}`, and were ignored.");
        if (_planner.Search is not { } search)
            return _planner.Shortest;

        var plan = _planner.Choose(units.ChooseShifts(search, dense), out var shortened);
        if (shortened)
            _warnings.Add("The leads and lags that BIC chose were too many for this system, so each unit has its best shorter pair.");
        return plan;
    }

    private SlopeFit Solve(in FitInput input, Dense dense, string? doubt)
    {
        var fit = SlopeFit.For(_options.Method, dense, _panel.Labels);
        try
        {
            fit.Estimate(input);
        }
        catch (InvalidInputException) when (doubt is not null)
        {
            throw new InvalidInputException($"The long-run covariance is singular. {doubt}");
        }

        if (doubt is not null)
            _warnings.Add(doubt);
        return fit;
    }

    private EstimationResult ExactFit(ResultBuilder builder, FirstSteps purged, Dense dense)
    {
        _warnings.Add(
            $"This is an exact fit: the regressors determine '{_panel.Labels.Response}' up to rounding, so there are no " +
            "standard errors or tests. Check that the model is not an identity.");
        var slopes = new Matrix(purged.Slopes, 1);
        purged.StackSlopes(slopes);
        if (_options.Method.IsPooled())
        {
            var pooled = new PanelDolsFit(dense);
            pooled.EstimateSlopes(purged);
            Diagnoses.RefuseDifferentSlopes(purged, pooled.Slopes);
            slopes = pooled.Slopes;
        }

        return builder.BuildExact(purged, slopes.Span(0).ToArray(), _warnings);
    }

    private int Draws(Specification spec)
    {
        var observations = (long)spec.Shape.Units * spec.Shape.Periods;
        var draws = _options.Draws(spec.Shape);
        var canBootstrap = _options.Method.Estimator().CanBootstrap(spec.Shape);
        if (!canBootstrap && _options.Bootstrap > 0)
            _warnings.Add($"`--bootstrap` was ignored: it serves regressions with one left-hand variable, and neither `johansen` nor the 2SLS methods.");
        if (canBootstrap && draws == 0 && _options.Bootstrap is null)
        {
            _warnings.Add(
                $"No bootstrap was run, because the panel has {observations:N0} observations and it is automatic only up to " +
                $"{EstimationOptions.DefaultDrawsUpTo:N0}. Turn it on with `--bootstrap {EstimationOptions.DefaultDraws}`.");
        }

        if (draws == 0)
            _warnings.AddRange(Diagnoses.Asymptotics(spec, canBootstrap));
        return draws;
    }

    private BootstrapTally Bootstrap(Plan plan, SlopeFit fit, FitFigures figures, int draws, RunContext context)
    {
        var job = new BootstrapJob(
            _panel.Labels, plan, _options.Method, fit.Slopes.Span(0).ToArray(), Sieve.SharedRegressors(_originals.Value), _restrictions, _options.Seed);
        var tally = new BootstrapTally(figures, draws);
        var failures = ReplicationEngine.Run(job, _panel.Sample.Values, draws, _options.Threads, tally, context);
        _warnings.AddRange(failures.Warnings(draws, "bootstrap draws"));
        if (!tally.Supports(_options.Level))
            _warnings.Add($"{Wording.Count(tally.Count, "bootstrap draw")} cannot give intervals at level {_options.Level}. Raise `--bootstrap`.");
        return tally;
    }
}
