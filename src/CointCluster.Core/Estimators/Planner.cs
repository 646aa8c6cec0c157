using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Makes the automatic choices, and refuses what the sample cannot carry before any work is done.</summary>
internal sealed class Planner
{
    private const int SpareRows = SampleNeeds.FewestSpareRows;

    private readonly PanelShape _shape;
    private readonly Labels _labels;
    private readonly ModelOptions _options;
    private readonly Method _method;
    private readonly Estimator _estimator;
    private readonly Lazy<int[]> _distinctRegressors;

    /// <param name="options">The model, in which unset leads and lags are automatic.</param>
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
        _estimator.Sample.Refuse(labels, _options.Trend, method);
        Shortest = ShortestUnder(_options);
        if (Shortest.Spec.Means is not null)
            RefuseUselessMeans();
    }

    /// <summary>The plan with no automatic lead or lag added: the final one when there is no <see cref="Search"/>.</summary>
    public Plan Shortest { get; }

    public LagSearch? Search { get; }

    /// <summary>The periods below which a unit takes the one sparing pair of leads and lags; 0 if the options have no such rule.</summary>
    public int SparingBelow => _options.LagRule == LagRule.Sparing && _method.Takes(nameof(ModelOptions.Leads)) ? LagRules.SparingBelow : 0;

    /// <summary>For each unit of an unbalanced panel, whether it is too short for the model; and how many consecutive periods would do.</summary>
    /// <remarks>Where the typical unit is short too, less is asked. The longest always stays, so that a refusal speaks of that.</remarks>
    public static (bool[] IsShort, long Needed) ShortUnits(Panel panel, EstimationOptions options)
    {
        var shape = panel.Sample.Shape;
        var plan = new Planner(shape, panel.Labels, options, options.Method, new Lazy<int[]>([])).Shortest;
        var spec = plan.Spec;
        var estimator = options.Method.Estimator();
        var columns = estimator.WidestRegression(plan);

        // A row also needs the one before it, for the errors' autoregression. That spares only the first row of one run.
        int[] rows = [.. Enumerable.Range(0, shape.Units).Select(unit => 1 + spec.RowsOf(unit, spec.Longest with { Lags = spec.Longest.Lags + 1 }))];
        var needed = Math.Clamp(rows.Order().ElementAt(rows.Length / 2), columns + SpareRows, columns + estimator.Sample.SpareRowsAmongOthers);
        var least = Math.Min(needed, rows.Max());
        return (Array.ConvertAll(rows, own => own < least), needed + spec.Before(spec.Longest) + spec.Longest.Leads);
    }

    /// <summary>The plan that the options' rule takes from the units' scores.</summary>
    /// <param name="scores">For each unit, the result of <see cref="ILagSelector.Score"/>.</param>
    public Plan Choose(double[][] scores) => _estimator.Lags.Choose(this, Search ?? throw new InvalidOperationException("There is nothing to choose."), scores);

    /// <summary>The plan with each unit's leads and lags, which may not be feasible.</summary>
    public Plan Draft(Shifts[] shifts) => Draft(shifts, _options);

    /// <summary>The plan with one pair of leads and lags for all units.</summary>
    public Plan Draft(Shifts shifts) => Draft([.. Enumerable.Repeat(shifts, _shape.Units)], _options);

    public long Columns(Plan plan) => _estimator.WidestRegression(plan);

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

    /// <summary>Why the sample cannot carry a plan, or null.</summary>
    public string? Objection(Plan plan)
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

    public string? LongRunObjection(Plan plan)
    {
        var slopes = _shape with { Regressors = plan.Spec.SlopesPerUnit };
        var rows = plan.LongRun.Method == LongRunMethod.ArSur ? plan.FewestRows() : plan.Spec.Rows;
        return _estimator.Covariance.SettingsIn(plan)?.Objection(slopes, rows, _estimator.IsGls, _estimator.IsPooled);
    }
}
