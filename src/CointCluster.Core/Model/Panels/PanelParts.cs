namespace CointCluster.Core;

/// <summary>Cuts an unbalanced panel down to what a model can use, and says what is lost. A balanced panel stays as it is.</summary>
internal static class PanelParts
{
    /// <summary>Keeps the periods at which a unit has all variables.</summary>
    public static Panel CompleteRows(Panel panel) => Keep(panel, panel.Sample.Shape.RunsOf, null);

    /// <summary>Keeps each unit's longest run.</summary>
    /// <param name="user">What cannot take gaps, as the subject of a sentence.</param>
    public static Panel LongestRuns(Panel panel, string user)
    {
        var shape = panel.Sample.Shape;
        var broken = Enumerable.Range(0, shape.Units).Where(unit => shape.RunsOf(unit).Length > 1).ToList();
        var lost = broken.Sum(unit => (long)shape.PeriodsOf(unit) - shape.LongestRun(unit).Length);
        var units = new Exclusion(broken.ConvertAll(unit => panel.Units[unit]), shape.Units);
        var warning = lost == 0
            ? null
            : $"{user} takes no gaps, so it has only the longest run of {units.Place}. That loses {Wording.Count(lost, "observation")}.";
        return Keep(panel, unit => shape.RunsOf(unit).Length > 1 ? [shape.LongestRun(unit)] : shape.RunsOf(unit), warning);
    }

    /// <param name="isShort">Picks the units to leave out, by their numbers.</param>
    /// <param name="reason">What the units that are dropped are too short for.</param>
    public static Panel WithoutShortUnits(Panel panel, Func<int, bool> isShort, string reason)
    {
        var units = new Exclusion([.. panel.Units.Where((_, unit) => isShort(unit))], panel.Units.Count);
        return units.Units.Count == 0
            ? panel
            : Keep(panel, unit => isShort(unit) ? [] : panel.Sample.Shape.RunsOf(unit), $"Left out {units.Place}, as too short for {reason}.");
    }

    /// <summary>Some periods of some units, in a panel of their own. Any of its values may be missing.</summary>
    public static Panel Of(Panel panel, IReadOnlyList<int> units, Stretch periods)
    {
        var header = new PanelHeader(
            panel.Labels with { Units = [.. units.Select(unit => panel.Units[unit])] },
            panel.Header.Periods[periods.Start..periods.End],
            panel.Origin with { Unbalanced = true });
        return panel.Part(header, Algebra.Join([.. units.Select(unit => periods.Of(panel.Sample.Unit(unit)))]));
    }

    /// <summary>One variable with the dummies, on the periods that it has whatever the other variables lack.</summary>
    public static Panel OfVariable(Panel panel, int variable)
    {
        var labels = panel.Labels;
        var shape = panel.Sample.Shape;
        var columns =
            from unit in Enumerable.Range(0, shape.Units)
            from part in new[] { panel.Sample.Unit(unit).Column(variable), panel.Sample.Unit(unit).ColumnRange(shape.Width - shape.Dummies, shape.Dummies) }
            select part;
        var header = panel.Header with
        {
            Labels = labels with { Responses = [], Regressors = [labels.Variables[variable]] },
            Origin = panel.Origin with { Available = null },
        };
        return panel.Part(header, Algebra.Join([.. columns]));
    }

    /// <summary>Keeps some runs of each unit. A unit without a run is dropped, and so are periods at either end that no unit has.</summary>
    private static Panel Keep(Panel panel, Func<int, Stretch[]> runsOf, string? warning)
    {
        var shape = panel.Sample.Shape;
        if (shape.Coverage is null)
            return panel;
        var runs = Enumerable.Range(0, shape.Units).Select(runsOf).ToList();
        var kept = Enumerable.Range(0, shape.Units).Where(unit => runs[unit].Length > 0).ToList();
        ModelOptions.Require(kept.Count > 0, $"No unit has a period with a value for each of {Wording.List(panel.Variables)}. Check the columns for blanks.");

        var values = Algebra.Join([.. kept.Select(panel.Sample.Unit)]);
        foreach (var (place, unit) in kept.Index())
            Coverage.FillGaps(values.ColumnRange(place * shape.Width, shape.Width), runs[unit], double.NaN);
        var periods = new Stretch(kept.Min(unit => runs[unit][0].Start), kept.Max(unit => runs[unit][^1].End));

        var origin = panel.Origin;
        var empty = new Exclusion([.. panel.Units.Where((_, unit) => shape.PeriodsOf(unit) == 0)], shape.Units);
        var ofEmpty = empty.Units.Count == 0 ? null : $"Left out {empty.Place}, with no period that has {Wording.List(panel.Variables)}.";
        var header = new PanelHeader(
            panel.Labels with { Units = [.. kept.Select(unit => panel.Units[unit])] },
            panel.Header.Periods[periods.Start..periods.End],
            origin with
            {
                Available = origin.Available ?? shape.Observations(),
                DroppedUnits = [.. origin.DroppedUnits, .. panel.Units.Where((_, unit) => runs[unit].Length == 0)],
                Warnings = [.. origin.Warnings, .. new[] { ofEmpty, warning }.OfType<string>()],
            });
        return panel.Part(header, periods.Length == values.Rows ? values : periods.Of(values).Copy());
    }
}
