using CointCluster.Data.Periods;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Stored;

/// <summary>Follows a stored panel's batches, and numbers their units, periods and variables. It keeps no values.</summary>
internal sealed class PanelKeys(PanelOutline start)
{
    /// <summary>The cost of reading a batch at all, as a number of cells.</summary>
    private const int BatchCells = 1_000;

    private readonly OrderedDictionary<string, Period> _periods = new(start.Periods.Select(label => KeyValuePair.Create(label, Parse(label))));
    private readonly Dictionary<string, int> _units = start.Units.Index().ToDictionary(unit => unit.Item, unit => unit.Index);

    public PanelOutline Outline { get; private set; } = start;

    /// <summary>Refuses a batch that does not fit the panel, and returns what is new in the batch that may be a misspelling.</summary>
    public List<string> Admit(Observations batch, IReadOnlyDictionary<string, string> textColumns)
    {
        var rows = Enumerable.Range(0, batch.Rows);
        var units = rows.Select(batch.UnitAt).Distinct().Where(unit => !_units.ContainsKey(unit)).ToList();
        var periods = rows.Select(batch.PeriodAt).Distinct().Where(period => !_periods.ContainsKey(period)).Select(Parse).ToArray();
        var variables = batch.Variables.Select(variable => variable.Name).Where(name => Outline.VariableNumber(name) < 0).ToList();
        const string Remedy = "Start another panel.";
        long allUnits = _units.Count + units.Count, allPeriods = _periods.Count + periods.Length;
        long allVariables = Outline.Variables.Length + variables.Count;
        Limits.Check(allUnits, Limits.Units, "units in a panel", Remedy);
        Limits.Check(allPeriods, Limits.Periods, "periods in a panel", Remedy);
        Limits.Check(allVariables, InputLimits.Variables, "variables in a panel", Remedy);
        Limits.Check(allUnits * allPeriods * allVariables, Limits.Cells, "cells (units x periods x variables)", Remedy);
        if (batch.Variables.GroupBy(variable => variable.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InvalidInputException(
                $"The columns {Wording.List(twins.Select(twin => $"'{twin.Name}'"))} differ only in case, and so name one variable. Rename one.");
        }

        if (Outline.Version == 0)
            return [];

        var unitColumn = Outline.UnitColumn;
        if (textColumns.FirstOrDefault(column => Outline.VariableNumber(column.Key) >= 0).Value is { } complaint)
            throw new InvalidInputException($"{complaint} Write a plain number, or leave the field empty if the value is missing.");
        ModelOptions.Require(
            batch.Unit is null == unitColumn is null,
            unitColumn is null ? "The panel is a single series, but the batch has a column of units. Remove it, or start another panel."
                : $"The panel has units (in '{unitColumn}'), but the batch has no such column. Add it, or name it with `--unit`.");
        if (variables.Intersect([unitColumn, Outline.TimeColumn], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
        {
            throw new InvalidInputException(
                $"The column '{key}' is a key of the panel, but would be a variable here. Name the keys with `--unit` and `--time`.");
        }

        CheckCalendar(periods);
        return [.. new[] { (Names: units, What: "units"), (Names: variables, What: "variables") }
            .Where(added => added.Names.Count > 0).Select(added => $"New {added.What}: {Wording.List(added.Names)}.")];
    }

    /// <summary>Applies a batch, and so goes on to the next version. Returns the numbers of each row's unit and period.</summary>
    public (int[] Units, int[] Periods) Apply(Observations batch)
    {
        var before = Outline.Version == 0 ? Outline with { UnitColumn = batch.Unit?.Name, TimeColumn = batch.Time.Name } : Outline;
        int[] units = new int[batch.Rows], periods = new int[batch.Rows];
        List<string> newUnits = [];
        for (var row = 0; row < batch.Rows; row++)
        {
            var label = batch.PeriodAt(row);
            periods[row] = _periods.IndexOf(label);
            if (periods[row] < 0)
                _periods.TryAdd(label, Parse(label), out periods[row]);
            if (_units.TryGetValue(batch.UnitAt(row), out units[row]))
                continue;
            _units[batch.UnitAt(row)] = units[row] = _units.Count;
            newUnits.Add(batch.UnitAt(row));
        }

        Outline = before with
        {
            Version = before.Version + 1,
            Units = newUnits.Count == 0 ? before.Units : [.. before.Units, .. newUnits],
            Periods = _periods.Count == before.Periods.Length ? before.Periods : [.. _periods.Keys],
            Variables = [.. before.Variables, .. batch.Variables.Select(variable => variable.Name).Where(name => before.VariableNumber(name) < 0)],
            Replay = before.Replay + BatchCells + ((long)batch.Rows * batch.Variables.Length),
        };
        return (units, periods);
    }

    /// <summary>Applies a batch, and writes the batch's cells.</summary>
    /// <param name="batch">The next batch of the log.</param>
    /// <param name="withdraw">Whether the batch's blanks remove stored values, instead of leaving them be.</param>
    /// <param name="cells">Takes the batch's cells.</param>
    public void Apply(Observations batch, bool withdraw, CellRuns.Writer cells)
    {
        var (units, periods) = Apply(batch);
        foreach (var column in batch.Variables)
        {
            var variable = Outline.VariableNumber(column.Name);
            for (var row = 0; row < batch.Rows; row++)
            {
                var value = column.Numbers?[row] ?? double.NaN;
                if (withdraw || !double.IsNaN(value))
                    cells.Add(units[row], variable, periods[row], [value]);
            }
        }
    }

    private static Period Parse(string label) =>
        Period.TryParse(label, out var period)
            ? period
            : throw new InvalidInputException($"'{Cell.Excerpt(label)}' is not a period. Write it like 1990 or 1990Q1.");

    private void CheckCalendar(Period[] added)
    {
        if (added.Length == 0)
            return;
        var known = _periods.GetAt(_periods.Count - 1).Value;
        ModelOptions.Require(
            added[0].Frequency == known.Frequency,
            $"'{added[0]}' is another kind of period than the panel's. Write periods like '{known}', or start another panel.");
        if (known.Frequency != Frequency.Day || _periods.Count < Calendar.DatesThatSettle)
            return;
        var frequency = Calendar.FrequencyOfDates([.. _periods.Values]);
        ModelOptions.Require(
            Calendar.FrequencyOfDates([.. _periods.Values, .. added]) == frequency,
            $"The dates {Wording.List(added.Select(day => day.ToString()), 3)} would change the frequency of the panel, whose dates are like {known}. " +
            "Give each period the day that the panel has for it.");
    }
}
