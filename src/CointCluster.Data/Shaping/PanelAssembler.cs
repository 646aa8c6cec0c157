using System.Globalization;
using CointCluster.Core.Numerics;
using CointCluster.Core.Panels;
using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;
using Calendar = CointCluster.Data.Periods.Calendar;

namespace CointCluster.Data.Shaping;

/// <summary>Turns rows into a panel: place them on the calendar, cut, evaluate the formula, and balance.</summary>
internal sealed class PanelAssembler
{
    private readonly ObservationTable _table;
    private readonly Calendar _calendar;

    /// <summary>For each period label, its index among the periods kept, or -1.</summary>
    private readonly int[] _slots;
    private readonly long _first;
    private readonly int _periods;

    private PanelAssembler(ObservationTable table, DataOptions options)
    {
        _table = table;
        (_calendar, var indices) = Calendar.Infer([.. table.Times.Select(time => time.Label)], i => table.Place(table.Times[i].Row));
        var from = options.From is null ? 0 : _calendar.Bound(options.From, "--from", last: false);
        var to = options.To is null ? long.MaxValue : _calendar.Bound(options.To, "--to", last: true);
        var kept = Array.FindAll(indices, index => index >= from && index <= to);
        ModelOptions.Require(
            kept.Length > 0,
            $"No period lies between `--from` and `--to`: the data run from {_calendar.Label(0)} to {_calendar.Label(indices.Max())}. Choose a span within that.");

        _first = kept.Min();
        Limits.Check(
            kept.Max() - _first + 1,
            Limits.Periods,
            $"periods, from {_calendar.Label(_first)} to {_calendar.Label(kept.Max())}",
            "Check the time column for a stray value, or cut with `--from` and `--to`.");
        _periods = (int)(kept.Max() - _first + 1);
        _slots = Array.ConvertAll(indices, index => index >= from && index <= to ? (int)(index - _first) : -1);
        if (_calendar.Step > 1 && _calendar is not { Frequency: Frequency.Day, Step: 7 })
            table.Warnings.Add($"The periods are evenly spaced ({_calendar.Label(0)}, {_calendar.Label(1)} and so on), and each counts as one step.");
    }

    public static Panel Assemble(ObservationTable table, HashSet<string> chosen, Formula formula, DataOptions options)
    {
        var assembler = new PanelAssembler(table, options);
        var units = assembler.Evaluate(formula, chosen);
        var wanted = new Stretch(
            (int)Math.Min(formula.Terms.Max(term => term.Expression.Reach.Before), assembler._periods),
            (int)Math.Max(assembler._periods - formula.Terms.Max(term => term.Expression.Reach.After), 0));
        var block = new Balancer(units, wanted, assembler.Label).Choose(options);

        var width = formula.Terms.Length;
        var values = new Matrix(block.Periods.Length, block.Units.Count * width);
        foreach (var (i, unit) in block.Units.Index())
        {
            for (var j = 0; j < width; j++)
                unit.Terms[j].AsSpan(block.Periods.Start - unit.Start, block.Periods.Length).CopyTo(values.Span((i * width) + j));
        }

        static string[] Names(Term[] terms) => Array.ConvertAll(terms, term => term.Name);
        var labels = new Labels([.. block.Units.Select(unit => unit.Name)], formula.Response.Name, Names(formula.Regressors), Names(formula.Deterministic));
        var origin = new PanelOrigin
        {
            UnitColumn = table.FirstFile.UnitColumn,
            TimeColumn = table.FirstFile.TimeColumn,
            Units = [.. options.Units],
            ExcludedUnits = [.. options.ExcludeUnits],
            From = options.From,
            To = options.To,
            Where = [.. options.Where],
            StrictBalance = options.Balance == Balance.Strict,
            DecimalMark = options.DecimalMark.ToString().ToLowerInvariant(),
            DroppedUnits = [.. units.Select(unit => unit.Name).Except(labels.Units)],
            Warnings = [.. table.Warnings, .. block.Warnings],
        };
        string[] periods = [.. Enumerable.Range(block.Periods.Start, block.Periods.Length).Select(assembler.Label)];
        return new Panel(new PanelHeader(labels, periods, origin), values);
    }

    /// <summary>By number when all names are whole numbers, else by character code: the same on every machine.</summary>
    private static IEnumerable<int> SortedOrder(List<string> names)
    {
        static long? Number(string name) => long.TryParse(name, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var n) ? n : null;
        var numeric = names.TrueForAll(name => Number(name) is not null);
        return Enumerable.Range(0, names.Count).OrderBy(i => numeric ? Number(names[i]) : 0).ThenBy(i => names[i], StringComparer.Ordinal);
    }

    private string Label(int period) => _calendar.Label(_first + period);

    private List<UnitSeries> Evaluate(Formula formula, HashSet<string> chosen)
    {
        // Each unit's rows form a chain, in file order.
        var count = _table.Units.Count;
        int[] head = new int[count], next = new int[_table.Rows.Count], starts = new int[count], ends = new int[count];
        Array.Fill(head, -1);
        Array.Fill(starts, _periods);
        for (var row = next.Length - 1; row >= 0; row--)
        {
            var (unit, time, _) = _table.Rows[row];
            if (_slots[time] < 0)
                continue;
            (next[row], head[unit]) = (head[unit], row);
            (starts[unit], ends[unit]) = (Math.Min(starts[unit], _slots[time]), Math.Max(ends[unit], _slots[time] + 1));
        }

        var spanned = Enumerable.Range(0, count).Sum(unit => (long)Math.Max(ends[unit] - starts[unit], 0));
        Limits.Check(
            spanned * Math.Max(formula.Terms.Length, formula.Columns.Length), Limits.Cells, "cells (units x periods x variables)", "Use fewer units or periods.");

        return [.. SortedOrder(_table.Units).Where(unit => chosen.Contains(_table.Units[unit])).Select(unit =>
        {
            var span = new Stretch(starts[unit], Math.Max(starts[unit], ends[unit]));
            var name = _table.Units[unit];
            var columns = new UnitColumns(Gather(head[unit], next, span), t => $"unit {name}, period {Label(span.Start + t)}");
            return new UnitSeries(name, span.Start, Array.ConvertAll(formula.Terms, term => term.Expression.Evaluate(columns)));
        })];
    }

    private double[][] Gather(int firstRow, int[] next, Stretch span)
    {
        var width = _table.Columns.Length;
        var columns = new double[width][];
        for (var j = 0; j < width; j++)
            Array.Fill(columns[j] = new double[span.Length], double.NaN);

        // For each cell, the row that gave it, plus one. Files may share a period as long as they share no column.
        var givenBy = new int[span.Length * width];
        var file = _table.FirstFile;
        for (var row = firstRow; row >= 0; row = next[row])
        {
            file = _table.IsOneFile ? file : _table.FileOf(row);
            var t = _slots[_table.Rows[row].Time] - span.Start;
            for (var j = 0; j < width; j++)
            {
                if (!file.Has[j])
                    continue;
                if (givenBy[(t * width) + j] > 0)
                    throw Repeated(givenBy[(t * width) + j] - 1, row);
                givenBy[(t * width) + j] = row + 1;
                columns[j][t] = _table.Values[(row * width) + j];
            }
        }

        return columns;
    }

    private InvalidInputException Repeated(int first, int second)
    {
        var (file, (unit, time, line)) = (_table.FileOf(second), _table.Rows[second]);
        var again = _table.FileOf(first) == file ? $"line {line}" : _table.Place(second);
        var key = (file.UnitColumn is null ? "" : $"unit {_table.Units[unit]}, ") + $"period {Label(_slots[time])}";
        var remedy = file.UnitColumn is null ? "If the file holds several units, name their column with `--unit`"
            : $"Remove one row, choose among them with `--where`, or check that `--unit {file.UnitColumn}` and `--time {file.TimeColumn}` are the right columns";
        return new InvalidInputException($"{_table.Place(first)} and {again} both hold {key}. {remedy}.");
    }
}
