using CointCluster.Core.FirstStep;

namespace CointCluster.Core.Estimators;

/// <summary>Makes the automatic choices, and refuses what the sample cannot carry before any work is done.</summary>
internal sealed class Planner
{
    /// <summary>The fewest residual degrees of freedom from which a long-run variance is attempted.</summary>
    private const int SpareRows = 3;

    private readonly PanelShape _shape;
    private readonly Labels _labels;
    private readonly ModelOptions _options;
    private readonly Method _method;
    private readonly EstimatorAttribute _estimator;
    private readonly Lazy<int[]> _distinctRegressors;

    /// <param name="shape">The panel's dimensions.</param>
    /// <param name="labels">Its names.</param>
    /// <param name="options">The model, in which unset leads and lags are automatic.</param>
    /// <param name="method">The estimator.</param>
    /// <param name="originals">Gives <see cref="PanelSample.OriginalRegressors"/>, if they are needed.</param>
    public Planner(PanelShape shape, Labels labels, ModelOptions options, Method method, Func<IEnumerable<int>> originals)
    {
        (_shape, _labels, _options, _method, _estimator) = (shape, labels, options = UnusedOptions.Clear(options, method), method, method.Estimator());
        _distinctRegressors = new Lazy<int[]>(() => [.. originals().Distinct()]);
        RefuseOtherModels();

        // Johansen's lags are those of the differences, one fewer than the order of the VAR.
        var ofVar = _estimator.Uses(Takes.Lags) && !_estimator.Uses(Takes.Leads);
        var lags = ofVar && options.VarOrder is { } order ? order - 1 : options.Lags;
        ModelOptions.Require(
            options.Lags is null or ModelOptions.Auto || options.Lags == lags,
            $"`--lags {options.Lags}` means `--var-order {options.Lags + 1}`. Give only one of them.");
        var searchLeads = _estimator.Uses(Takes.Leads) && options.Leads is null or ModelOptions.Auto;
        var searchLags = _estimator.Uses(Takes.Lags) && lags is null or ModelOptions.Auto && !options.LeadsOnly;
        Shortest = Draft([.. Enumerable.Repeat(new Shifts(Math.Max(options.Leads ?? 0, 0), Math.Max(lags ?? 0, 0)), shape.Units)]);
        if (Objection(Shortest) is { } objection)
            throw new InvalidInputException(objection);
        Search = !ofVar ? LagSearch.For(Shortest.Spec with { Regression = null, Presample = 0 }, searchLeads, searchLags)
            : searchLags ? new LagSearch(Shortest.Spec with { Longest = new Shifts(0, VarOrder.Longest(Shortest.Spec) - 1) }, default)
            : null;
    }

    /// <summary>The plan with no automatic lead or lag added: the final one when there is no <see cref="Search"/>.</summary>
    public Plan Shortest { get; }

    public LagSearch? Search { get; }

    /// <summary>The plan with the units' own choices, shortened only if the system could not be estimated with them.</summary>
    /// <param name="choices">For each unit, the result of <see cref="LagSelector.Choose(LagSearch, in Matrix)"/>.</param>
    /// <param name="shortened">Whether any unit got less than it chose.</param>
    public Plan Choose(Shifts[][] choices, out bool shortened)
    {
        shortened = false;
        for (var extra = choices[0].Length - 1; extra > 0; extra--)
        {
            var plan = Draft(Array.ConvertAll(choices, choice => choice[extra]));
            if (Objection(plan) is null && (!shortened || 2 * Columns(plan) <= plan.Spec.Rows))
                return plan;
            shortened = true;
        }

        return Shortest;
    }

    private void RefuseOtherModels()
    {
        var method = $"`--method {_estimator.Name}`";
        ModelOptions.Require(_shape.Responses > 0, "The formula has no left-hand side. Write it like \"y ~ x\".");
        ModelOptions.Require(
            _shape.Responses == 1 || _estimator.Regression is { IsSystem: true },
            $"{method} takes one left-hand variable, and the formula has {_shape.Responses}. Use `--method triangular`, `spectral` or `johansen`.");
        ModelOptions.Require(
            _labels.Equation is null || _estimator.Regression is TwoStage,
            $"`--system` does not apply to {method}. Remove it, or use `--method 2sls`, `m2sls` or `a2sls`.");
        ModelOptions.Require(
            _options.Trend is not (Trend.RestrictedConstant or Trend.RestrictedTrend) || _estimator.Regression is Johansen,
            $"`--trend {_options.Trend.Name()}` belongs to `--method johansen`. With {method}, use none, constant or linear.");
    }

    private Plan Draft(Shifts[] shifts)
    {
        var longest = new Shifts(shifts.Max(s => s.Leads), shifts.Max(s => s.Lags));
        var spec = new Specification(_shape, _options.Trend, _options.Controls, _options.LeadsOnly, longest);
        if (_estimator.Regression is { } regression)
        {
            var kernel = new LongRunSettings(
                LongRunMethod.Kernel, _options.ArOrder, null, _options.Kernel ?? regression.DefaultKernel, _options.Bandwidth, _options.Prewhiten);
            var settings = new RegressionSettings(_method, kernel, _options.Drift, _options.VarOrder, null);
            spec = regression.Complete(spec with { Controls = ControlSet.Own, Regression = settings }, _labels);
        }
        else if (_method == Method.Dols)
        {
            spec = spec with { Controls = ControlSet.Own };
        }
        else if (spec.Controls == ControlSet.Auto)
        {
            spec = spec with { Controls = 3L * _shape.Slopes * spec.ShiftCount(longest) <= spec.Rows ? ControlSet.All : ControlSet.Average };
        }

        var longRun = _options.RequestedLongRun(_method);
        if (longRun.Method == LongRunMethod.Auto)
            longRun = longRun with { Method = _shape.Units <= 50 && 5 * _shape.Units <= spec.Rows ? LongRunMethod.ArSur : LongRunMethod.Factor };
        var distinct = spec.Controls == ControlSet.All && spec.Rows > 0 ? _distinctRegressors.Value : [];
        return new Plan(spec, shifts, distinct, longRun, _options.OneStep && _estimator.IsGls);
    }

    /// <summary>The columns of the widest equation. With one unit, the mean of the differences repeats its own.</summary>
    private long Columns(Plan plan)
    {
        var spec = plan.Spec;
        if (_estimator.Regression is { } regression)
        {
            var filter = _estimator.Uses(Takes.Prewhiten) ? _options.Prewhiten : 0;
            return Math.Max(regression.Columns(spec), filter == 0 ? 0 : (filter + 1L) * (_shape.Regressors + 2));
        }

        long series = _shape.Units == 1 ? _shape.Regressors : plan.SharedSeries + (spec.HasOwnShifts ? _shape.Regressors : 0);
        return spec.DeterministicTerms + _shape.Regressors + (Math.Max(series, _shape.Regressors) * plan.DistinctShifts.Max(spec.ShiftCount));
    }

    private string? Objection(Plan plan)
    {
        var spec = plan.Spec;
        var columns = Columns(plan);
        if (spec.Rows < columns + SpareRows)
        {
            var narrower = _shape.Units == 1 || spec.Controls == ControlSet.Own ? ""
                : spec.Controls == ControlSet.All ? "`--controls average`, " : "`--controls own`, ";
            var shorter = spec.Longest == default ? "fewer regressors" : "fewer leads and lags";
            var (controls, after) = _estimator.Regression is not null ? ("", "") : (
                $" with `--controls {spec.Controls.Name()}`",
                $" after {Wording.Count(spec.Longest.Leads, "lead")} and {Wording.Count(spec.Longest.Lags, "lag")}");
            return $"{_estimator.Title}{controls} needs {columns:N0} columns, but {Math.Max(spec.Rows, 0):N0} periods remain{after}. " +
                $"That takes {_shape.Periods - spec.Rows + columns + SpareRows:N0} periods, and the data hold {_shape.Periods:N0}. " +
                $"Use {narrower}{shorter}, or a longer sample.";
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

        return spec.NeedsLongRun ? plan.LongRun.Objection(_shape with { Regressors = spec.SlopesPerUnit }, spec.Rows, _method) : null;
    }
}
