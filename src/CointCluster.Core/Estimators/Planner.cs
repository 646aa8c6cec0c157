namespace CointCluster.Core.Estimators;

/// <summary>Makes the automatic choices, and refuses what the sample cannot carry before any work is done.</summary>
internal sealed class Planner
{
    /// <summary>The fewest residual degrees of freedom from which a long-run variance is attempted.</summary>
    private const int SpareRows = 3;

    private readonly PanelShape _shape;
    private readonly ModelOptions _options;
    private readonly Method _method;
    private readonly Lazy<int[]> _distinctRegressors;

    /// <param name="shape">The panel's dimensions.</param>
    /// <param name="options">The model, in which unset leads and lags are automatic.</param>
    /// <param name="method">The estimator.</param>
    /// <param name="originals">Gives <see cref="PanelSample.OriginalRegressors"/>, if they are needed.</param>
    public Planner(PanelShape shape, ModelOptions options, Method method, Func<IEnumerable<int>> originals)
    {
        (_shape, _options, _method) = (shape, options, method);
        _distinctRegressors = new Lazy<int[]>(() => [.. originals().Distinct()]);
        var searchLeads = options.Leads is null or ModelOptions.Auto;
        var searchLags = options.Lags is null or ModelOptions.Auto && !options.LeadsOnly;
        var least = new Shifts(Math.Max(options.Leads ?? 0, 0), Math.Max(options.Lags ?? 0, 0));
        Shortest = Draft([.. Enumerable.Repeat(least, shape.Units)]);
        if (Objection(Shortest) is { } objection)
            throw new InvalidInputException(objection);
        Search = LagSearch.For(Shortest.Layout, searchLeads, searchLags);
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
            if (Objection(plan) is null && (!shortened || 2 * Columns(plan) <= plan.Layout.Rows))
                return plan;
            shortened = true;
        }

        return Shortest;
    }

    private Plan Draft(Shifts[] shifts)
    {
        var longest = new Shifts(shifts.Max(s => s.Leads), shifts.Max(s => s.Lags));
        var layout = new Layout(_shape, _options.Trend, _options.Controls, _options.LeadsOnly, longest);
        if (_method == Method.Dols)
            layout = layout with { Controls = ControlSet.Own };
        else if (layout.Controls == ControlSet.Auto)
            layout = layout with { Controls = 3L * _shape.Slopes * layout.ShiftCount(longest) <= layout.Rows ? ControlSet.All : ControlSet.Average };

        var longRun = _options.RequestedLongRun();
        if (longRun.Method == LongRunMethod.Auto)
            longRun = longRun with { Method = _shape.Units <= 50 && 5 * _shape.Units <= layout.Rows ? LongRunMethod.ArSur : LongRunMethod.Factor };

        var distinct = layout.Controls == ControlSet.All && layout.Rows > 0 ? _distinctRegressors.Value : [];
        return new Plan(layout, shifts, distinct, longRun, _options.OneStep && _method.IsGls());
    }

    /// <summary>The columns of the widest equation. With one unit, the mean of the differences repeats its own.</summary>
    private long Columns(Plan plan)
    {
        var layout = plan.Layout;
        long series = _shape.Units == 1 ? _shape.Regressors : plan.SharedSeries + (layout.HasOwnShifts ? _shape.Regressors : 0);
        return layout.DeterministicTerms + _shape.Regressors + (Math.Max(series, _shape.Regressors) * plan.DistinctShifts.Max(layout.ShiftCount));
    }

    private string? Objection(Plan plan)
    {
        var layout = plan.Layout;
        var columns = Columns(plan);
        if (layout.Rows < columns + SpareRows)
        {
            var narrower = _shape.Units == 1 || layout.Controls == ControlSet.Own ? ""
                : layout.Controls == ControlSet.All ? "`--controls average`, " : "`--controls own`, ";
            var shorter = layout.Longest == default ? "fewer regressors" : "fewer leads and lags";
            return $"{_method.Title()} with `--controls {layout.Controls.Name()}` needs {columns:N0} columns, but " +
                $"{Math.Max(layout.Rows, 0):N0} periods remain after {Wording.Count(layout.Longest.Leads, "lead")} and " +
                $"{Wording.Count(layout.Longest.Lags, "lag")}. That takes {_shape.Periods - layout.Rows + columns + SpareRows:N0} " +
                $"periods, and the data hold {_shape.Periods:N0}. Use {narrower}{shorter}, or a longer sample.";
        }

        if (columns > Limits.SystemOrder || columns * layout.Rows > Limits.Cells)
        {
            return $"The first step needs {columns:N0} columns of {layout.Rows:N0} rows; the limits are {Limits.SystemOrder:N0} " +
                $"columns and {Limits.Cells:N0} cells. Use `--controls average`, or fewer leads and lags.";
        }

        if (plan.OneStep && plan.UncommonControls() is > 0 and var controls
            && (controls + _shape.Slopes > Limits.SystemOrder || controls * layout.Rows > Limits.Cells))
        {
            return $"`--one-step` needs a system of {controls + _shape.Slopes:N0} coefficients on {layout.Rows:N0} rows; the limits are " +
                $"{Limits.SystemOrder:N0} coefficients and {Limits.Cells:N0} cells. Leave it out: the two-step estimator is as efficient.";
        }

        return plan.LongRun.Objection(_shape, layout.Rows, _method);
    }
}
