using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Makes the automatic choices, and refuses what the sample cannot carry before any work is done.</summary>
internal sealed class Planner
{
    /// <summary>The fewest residual degrees of freedom from which a long-run variance is attempted.</summary>
    private const int SpareRows = 3;

    /// <summary>Those that a unit needs beside longer ones. With fewer its variance may be tiny by chance, and it would outweigh them all.</summary>
    private const int SpareRowsAmongOthers = 10;

    private readonly PanelShape _shape;
    private readonly Labels _labels;
    private readonly ModelOptions _options;
    private readonly Method _method;
    private readonly Estimator _estimator;
    private readonly Lazy<int[]> _distinctRegressors;

    /// <param name="shape">The panel's dimensions.</param>
    /// <param name="labels">Its names.</param>
    /// <param name="options">The model, in which unset leads and lags are automatic.</param>
    /// <param name="method">The estimator.</param>
    /// <param name="originals">Gives <see cref="PanelSample.OriginalRegressors"/>, if they are needed.</param>
    public Planner(PanelShape shape, Labels labels, ModelOptions options, Method method, Func<IEnumerable<int>> originals)
        : this(shape, labels, options, method, new Lazy<int[]>(() => [.. originals().Distinct()]))
    {
        if (Objection(Shortest) is { } objection)
            throw new InvalidInputException(IsTooShort(Shortest) ? $"{objection} Use {RemediesForShortSample()}a longer sample." : objection);

        var leads = _options.Leads;
        var lags = _estimator.GivenLags(_options);
        var searchLeads = method.Takes(nameof(ModelOptions.Leads)) && leads is null or ModelOptions.Auto;
        var searchLags = (method.Takes(nameof(options.Lags)) || method.Takes(nameof(options.Ardl)))
            && lags is null or ModelOptions.Auto && !_options.LeadsOnly;
        Search = _estimator.Search(Shortest.Spec, searchLeads, searchLags);
    }

    private Planner(PanelShape shape, Labels labels, ModelOptions options, Method method, Lazy<int[]> distinctRegressors)
    {
        _shape = shape;
        _labels = labels;
        _options = UnusedOptions.Clear(options, method);
        _method = method;
        _estimator = method.Estimator();
        _distinctRegressors = distinctRegressors;
        RefuseOtherModels();
        Shortest = ShortestUnder(_options);
        if (Shortest.Spec.Means is not null)
            RefuseUselessMeans();
    }

    /// <summary>The plan with no automatic lead or lag added: the final one when there is no <see cref="Search"/>.</summary>
    public Plan Shortest { get; }

    public LagSearch? Search { get; }

    /// <summary>For each unit of an unbalanced panel, whether it is too short for the model; and how many consecutive periods would do.</summary>
    /// <remarks>Where the typical unit is short too, less is asked. The longest always stays, so that a refusal speaks of that.</remarks>
    public static (bool[] IsShort, long Needed) ShortUnits(Panel panel, EstimationOptions options)
    {
        var shape = panel.Sample.Shape;
        var plan = new Planner(shape, panel.Labels, options, options.Method, new Lazy<int[]>([])).Shortest;
        var spec = plan.Spec;
        var estimator = options.Method.Estimator();
        var columns = estimator.WidestRegression(plan);
        var amongOthers = estimator.TakesShortUnits ? SpareRows : SpareRowsAmongOthers;

        // A row also needs the one before it, for the errors' autoregression. That spares only the first row of one run.
        int[] rows = [.. Enumerable.Range(0, shape.Units).Select(unit => 1 + spec.RowsOf(unit, spec.Longest with { Lags = spec.Longest.Lags + 1 }))];
        var needed = Math.Clamp(rows.Order().ElementAt(rows.Length / 2), columns + SpareRows, columns + amongOthers);
        var least = Math.Min(needed, rows.Max());
        return (Array.ConvertAll(rows, own => own < least), needed + spec.Before(spec.Longest) + spec.Longest.Leads);
    }

    /// <summary>The plan that the options' rule takes from the units' scores.</summary>
    /// <param name="scores">For each unit, the result of <see cref="ILagSelector.Score"/>.</param>
    public Plan Choose(double[][] scores)
    {
        var search = Search ?? throw new InvalidOperationException("There is nothing to choose.");
        if (_shape.Coverage is not null)
            return ChooseByLength(search, scores);
        return IsSpared(0) ? ChooseForAll(search, scores) : ChooseForEach(search, scores);
    }

    private bool IsSpared(int unit) => _estimator.ChoosesLagsTogether
        || (_options.LagRule == LagRule.Sparing && _shape.PeriodsOf(unit) < LagRules.SparingBelow && _method.Takes(nameof(ModelOptions.Leads)));

    private Plan ChooseByLength(LagSearch search, double[][] scores)
    {
        var columns = Array.ConvertAll(search.Candidates(), shifts => _estimator.WidestRegression(Draft([shifts], _options)));
        var plan = Draft(new UnbalancedLagRule(search, Shortest.Spec, columns).Choose(scores, IsSpared), _options);
        if (_estimator.NeedsEqualLags)
            return ForAllUnits(plan.Spec.Longest);
        return LongRunObjection(plan) is null ? plan : Shortest with { Shortened = true };
    }

    /// <summary>These shifts in every unit, or as many of their lags as the shortest can take.</summary>
    private Plan ForAllUnits(Shifts wanted)
    {
        for (var lags = wanted.Lags; lags > Shortest.Spec.Longest.Lags; lags--)
        {
            var plan = Draft([.. Enumerable.Repeat(wanted with { Lags = lags }, _shape.Units)], _options);
            if (Objection(plan) is null)
                return plan with { Shortened = lags < wanted.Lags };
        }

        return Shortest with { Shortened = wanted != Shortest.Spec.Longest };
    }

    private Plan ChooseForAll(LagSearch search, double[][] scores)
    {
        var plans = Array.ConvertAll(search.Candidates(), shifts => Draft([.. Enumerable.Repeat(shifts, _shape.Units)], _options));
        var columns = Array.ConvertAll(plans, plan => Objection(plan) is null ? _estimator.WidestRegression(plan) : (long?)null);
        return plans[LagRules.Sparing(search, scores, columns)];
    }

    /// <summary>The units' own choices, shortened only if the system could not be estimated with them.</summary>
    private Plan ChooseForEach(LagSearch search, double[][] scores)
    {
        var candidates = search.Candidates();
        var shortened = false;
        for (var extra = search.Extra(search.Spec.Longest); extra > 0; extra--)
        {
            var plan = Draft(Array.ConvertAll(scores, unit => LagRules.Best(search, candidates, unit, extra)), _options);
            if (Objection(plan) is null && (!shortened || 2 * _estimator.WidestRegression(plan) <= plan.Spec.Rows))
                return plan with { Shortened = shortened };
            shortened = true;
        }

        return Shortest with { Shortened = shortened };
    }

    private void RefuseOtherModels()
    {
        var method = $"`--method {_method.Name()}`";
        ModelOptions.Require(_shape.Responses > 0, "The formula has no left-hand side. Write it like \"y ~ x\".");
        ModelOptions.Require(
            _shape.Responses == 1 || _method.Uses(Takes.SeveralResponses),
            $"{method} takes one left-hand variable, and the formula has {_shape.Responses}. Use `--method triangular`, `spectral` or `johansen`.");
        ModelOptions.Require(
            _labels.Equation is null || _method.IsStructural(),
            $"`--system` does not apply to {method}. Remove it, or use `--method 2sls`, `m2sls` or `a2sls`.");
        ModelOptions.Require(
            _options.Trend is not (Trend.RestrictedConstant or Trend.RestrictedTrend) || _method.Uses(Takes.RestrictedTrend),
            $"`--trend {_options.Trend.Name()}` belongs to `--method johansen`. With {method}, use none, constant or linear.");
    }

    private void RefuseUselessMeans()
    {
        var user = _options.CommonTrends ? "`--common-trends`" : $"`--method {_method.Name()}`";
        ModelOptions.Require(
            _shape.Units >= MeanControls.FewestUnits,
            $"{user} takes the means of at least {MeanControls.FewestUnits} units as controls, and the data hold {_shape.Units}. " +
            "Use more units, or do without it.");
        ModelOptions.Require(
            _shape.UsedUp != UsedUp.PeriodMeans,
            $"{user} takes the means over units as controls, and `--time-effects` leaves nothing of them. Remove `--time-effects`.");
    }

    private Plan ShortestUnder(ModelOptions options)
    {
        var least = new Shifts(Math.Max(options.Leads ?? 0, 0), Math.Max(_estimator.GivenLags(options) ?? 0, 0));
        return Draft([.. Enumerable.Repeat(least, _shape.Units)], options);
    }

    /// <summary>The changes of options that are tried and not refused in turn, as the start of a list.</summary>
    private string RemediesForShortSample()
    {
        var fewest = _options with { Leads = 0, Lags = 0, VarOrder = _options.VarOrder is null ? null : 1, Ardl = null, MeanLags = 0 };
        var fewer = _options.VarOrder is not null ? "a lower `--var-order`"
            : _method.Takes(nameof(ModelOptions.MeanLags)) ? "fewer lags, also in `--mean-lags`"
            : _method.Takes(nameof(ModelOptions.Ardl)) ? "lower orders in `--ardl`"
            : "fewer leads and lags";
        var controls = _method.Takes(nameof(ModelOptions.Controls)) ? new[] { ControlSet.Average, ControlSet.Own } : [];
        string? Narrower(ModelOptions options) =>
            controls.Where(set => Fits(options with { Controls = set })).Select(set => $"`--controls {set.Name()}`").FirstOrDefault();

        List<string> remedies = [.. new[] { Narrower(_options), Fits(fewest) ? fewer : null }.OfType<string>()];
        if (remedies.Count == 0 && Narrower(fewest) is { } both)
            remedies.Add($"{both} with {fewer}");
        if (_shape.Regressors > 1 && (remedies.Count == 0 || Shortest.Spec.Longest == default))
            remedies.Add("fewer regressors");
        return remedies.Count == 0 ? "" : $"{string.Join(", ", remedies)}, or ";
    }

    private bool Fits(ModelOptions options)
    {
        try
        {
            return Objection(ShortestUnder(options)) is null;
        }
        catch (InvalidInputException)
        {
            // The estimator itself refuses these options.
            return false;
        }
    }

    private bool IsTooShort(Plan plan) => plan.FewestRows() < _estimator.WidestRegression(plan) + SpareRows;

    private Plan Draft(Shifts[] shifts, ModelOptions options)
    {
        var longest = new Shifts(shifts.Max(s => s.Leads), shifts.Max(s => s.Lags));
        var draft = new Specification(_shape, options.Trend, options.Controls, options.LeadsOnly, longest)
        {
            Means = options.CommonTrends ? MeanControls.OfCommonTrends : null,
        };
        var spec = _estimator.Specify(draft, _method, options, _labels);

        var distinct = spec.Controls == ControlSet.All && spec.Rows > 0 ? _distinctRegressors.Value : [];
        return new Plan(_method, spec, shifts, distinct, options.RequestedLongRun(_method), options.OneStep && _estimator.IsGls).WithLongRunChosen();
    }

    private string? Objection(Plan plan)
    {
        var spec = plan.Spec;
        var columns = _estimator.WidestRegression(plan);
        if (IsTooShort(plan))
        {
            var (controls, after) = !_method.Takes(nameof(ModelOptions.Controls)) ? ("", "") : (
                $" with `--controls {spec.Controls.Name()}`",
                $" after {Wording.Count(spec.Longest.Leads, "lead")} and {Wording.Count(spec.Longest.Lags, "lag")}");
            var unit = Enumerable.Range(0, _shape.Units).MinBy(unit => spec.RowsOf(unit, spec.Longest));
            var holder = _shape.Coverage is null ? "the data hold" : $"unit {_labels.Units[unit]} has";
            var lost = spec.Before(spec.Longest) + spec.Longest.Leads;
            return $"{_method.Title()}{controls} needs {columns:N0} columns, but {Math.Max(plan.FewestRows(), 0):N0} periods remain{after}. " +
                $"That takes {lost + columns + SpareRows:N0} periods, and {holder} {_shape.LongestRun(unit).Length:N0}.";
        }

        if (columns > Limits.SystemOrder || columns * spec.Rows > Limits.Cells)
        {
            return $"The first step needs {columns:N0} columns of {spec.Rows:N0} rows; the limits are {Limits.SystemOrder:N0} " +
                $"columns and {Limits.Cells:N0} cells. Use `--controls average`, or fewer leads and lags.";
        }

        if ((long)_shape.Units * spec.SlopesPerUnit * spec.Rows > Limits.Cells)
            return $"The first step gives more than the limit of {Limits.Cells:N0} cells. Use fewer units, variables or lags.";
        if (plan.OneStep && plan.UncommonControls() is > 0 and var uncommon
            && (uncommon + _shape.Slopes > Limits.SystemOrder || uncommon * spec.Rows > Limits.Cells))
        {
            return $"`--one-step` needs a system of {uncommon + _shape.Slopes:N0} coefficients on {spec.Rows:N0} rows; the limits are " +
                $"{Limits.SystemOrder:N0} coefficients and {Limits.Cells:N0} cells. Leave it out: the two-step estimator is as efficient.";
        }

        return LongRunObjection(plan);
    }

    private string? LongRunObjection(Plan plan)
    {
        var slopes = _shape with { Regressors = plan.Spec.SlopesPerUnit };
        var rows = plan.LongRun.Method == LongRunMethod.ArSur ? plan.FewestRows() : plan.Spec.Rows;
        return _estimator.NeedsLongRun(_shape) ? plan.LongRun.Objection(slopes, rows, _estimator.IsGls, _estimator.IsPooled) : null;
    }
}
