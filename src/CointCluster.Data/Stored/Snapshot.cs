using CointCluster.Data.Periods;
using CointCluster.Data.Shaping;
using CointCluster.Data.Tables;

namespace CointCluster.Data.Stored;

/// <summary>A stored panel at one version: the latest value of each unit, period and variable. Revisions do not make it grow.</summary>
internal sealed class Snapshot
{
    private readonly OrderedDictionary<string, Period> _periods = [];
    private readonly List<string> _variables = [];

    /// <summary>For each unit and variable, the values in the order of <see cref="_periods"/>; short or absent where there are none.</summary>
    private readonly Dictionary<string, List<List<double>>> _units = [];
    private string? _unitColumn;
    private string _timeColumn = "";

    public long Version { get; private set; }

    /// <summary>Refuses a batch that does not fit the panel, and returns what is new in it that may be a misspelling.</summary>
    public List<string> Admit(Observations batch, IReadOnlyDictionary<string, string> textColumns)
    {
        var rows = Enumerable.Range(0, batch.Rows);
        var units = rows.Select(batch.UnitAt).Distinct().Where(unit => !_units.ContainsKey(unit)).ToList();
        var periods = rows.Select(batch.PeriodAt).Distinct().Where(period => !_periods.ContainsKey(period)).Select(Parse).ToArray();
        var variables = batch.Variables.Select(variable => variable.Name).Where(name => IndexOf(name) < 0).ToList();
        const string Remedy = "Start another panel.";
        long allUnits = _units.Count + units.Count, allPeriods = _periods.Count + periods.Length, allVariables = _variables.Count + variables.Count;
        Limits.Check(allUnits, Limits.Units, "units in a panel", Remedy);
        Limits.Check(allPeriods, Limits.Periods, "periods in a panel", Remedy);
        Limits.Check(allVariables, Limits.Variables, "variables in a panel", Remedy);
        Limits.Check(allUnits * allPeriods * allVariables, Limits.Cells, "cells (units x periods x variables)", Remedy);
        if (batch.Variables.GroupBy(variable => variable.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InvalidInputException(
                $"The columns {Wording.List(twins.Select(twin => $"'{twin.Name}'"))} differ only in case, and so name one variable. Rename one.");
        }

        if (Version == 0)
            return [];

        if (textColumns.FirstOrDefault(column => IndexOf(column.Key) >= 0).Value is { } complaint)
            throw new InvalidInputException($"{complaint} Write a plain number, or leave the field empty if the value is missing.");
        ModelOptions.Require(
            batch.Unit is null == _unitColumn is null,
            _unitColumn is null ? "The panel is a single series, but the batch has a column of units. Remove it, or start another panel."
                : $"The panel has units (in '{_unitColumn}'), but the batch has no such column. Add it, or name it with `--unit`.");
        if (variables.Find(
            name => name.Equals(_unitColumn, StringComparison.OrdinalIgnoreCase) || name.Equals(_timeColumn, StringComparison.OrdinalIgnoreCase)) is { } key)
        {
            throw new InvalidInputException(
                $"The column '{key}' is a key of the panel, but would be a variable here. Name the keys with `--unit` and `--time`.");
        }

        CheckCalendar(periods);
        return [.. new[] { (Names: units, What: "units"), (Names: variables, What: "variables") }
            .Where(added => added.Names.Count > 0).Select(added => $"New {added.What}: {Wording.List(added.Names)}.")];
    }

    /// <param name="batch">The next batch of the log.</param>
    /// <param name="withdraw">Whether its blanks remove stored values, instead of leaving them be.</param>
    public void Apply(Observations batch, bool withdraw)
    {
        if (Version++ == 0)
            (_unitColumn, _timeColumn) = (batch.Unit?.Name, batch.Time.Name);
        _variables.AddRange([.. batch.Variables.Select(variable => variable.Name).Where(name => IndexOf(name) < 0)]);
        var slots = Array.ConvertAll(batch.Variables, variable => IndexOf(variable.Name));
        for (var row = 0; row < batch.Rows; row++)
        {
            if (_periods.IndexOf(batch.PeriodAt(row)) is var t && t < 0)
                _periods.TryAdd(batch.PeriodAt(row), Parse(batch.PeriodAt(row)), out t);
            if (!_units.TryGetValue(batch.UnitAt(row), out var unit))
                _units[batch.UnitAt(row)] = unit = [];
            while (unit.Count < _variables.Count)
                unit.Add([]);
            for (var j = 0; j < slots.Length; j++)
            {
                var (series, value) = (unit[slots[j]], batch.Variables[j].Numbers?[row] ?? double.NaN);
                if (double.IsNaN(value) && !withdraw)
                    continue;
                while (series.Count <= t)
                    series.Add(double.NaN);
                series[t] = value;
            }
        }
    }

    /// <summary>The rows that hold any value, in order of unit and period.</summary>
    /// <param name="wanted">The variables needed; null for all. If one is unknown, all are given, so that a message can list them.</param>
    public Observations Export(IEnumerable<string>? wanted)
    {
        static double Value(List<List<double>> unit, int variable, int t) => variable < unit.Count && t < unit[variable].Count ? unit[variable][t] : double.NaN;
        var slots = wanted?.Where(name => name != _unitColumn && name != _timeColumn).Select(IndexOf).Distinct().ToArray();
        slots = slots is null || slots.Contains(-1) ? [.. Enumerable.Range(0, _variables.Count)] : slots;
        var order = _periods.Index().OrderBy(period => period.Item.Value.Number).Select(period => (period.Index, period.Item.Key)).ToArray();
        var names = _units.Keys.ToList();
        var rows = new List<(string Unit, List<List<double>> Series, int Index, string Period)>(_units.Values.Sum(unit => unit.Max(series => series.Count)));
        foreach (var name in PanelAssembler.SortedOrder(names).Select(i => names[i]))
        {
            var unit = _units[name];
            foreach (var (t, label) in order)
            {
                var variable = 0;
                while (variable < unit.Count && double.IsNaN(Value(unit, variable, t)))
                    variable++;
                if (variable < unit.Count)
                    rows.Add((name, unit, t, label));
            }
        }

        return new Observations(
            _unitColumn is null ? null : new Column(_unitColumn, null, [.. rows.Select(row => row.Unit)]),
            new Column(_timeColumn, null, [.. rows.Select(row => row.Period)]),
            Array.ConvertAll(slots, j => new Column(_variables[j], [.. rows.Select(row => Value(row.Series, j, row.Index))])));
    }

    private static Period Parse(string label) =>
        Period.TryParse(label, out var period)
            ? period
            : throw new InvalidInputException($"'{Cell.Excerpt(label)}' is not a period. Write it like 1990 or 1990Q1.");

    private int IndexOf(string variable) => _variables.FindIndex(name => name.Equals(variable, StringComparison.OrdinalIgnoreCase));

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
