using System.Globalization;
using CointCluster.Core.Numerics;
using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;
using Calendar = CointCluster.Data.Periods.Calendar;

namespace CointCluster.Data.Shaping;

/// <summary>Turns rows into a panel: place them on the calendar, cut, evaluate the formula, and balance.</summary>
internal sealed class PanelAssembler
{
    private const int LongestHoliday = 6;

    private readonly ObservationTable _table;
    private readonly Formula _formula;
    private readonly DataOptions _options;
    private readonly Calendar _calendar;

    /// <summary>For each period label, its index among the periods kept, or -1.</summary>
    private readonly int[] _slots;

    /// <summary>For each period kept, its index on the calendar.</summary>
    private readonly long[] _indices;
    private readonly int _periods, _holidays;

    public PanelAssembler(ObservationTable table, Formula formula, DataOptions options)
    {
        (_table, _formula, _options) = (table, formula, options);
        (_calendar, var indices) = Calendar.Infer(table.Periods(options.Dates));
        var (from, to) = _calendar.Window(options);
        var kept = Array.FindAll(indices, index => index >= from && index <= to);
        ModelOptions.Require(
            kept.Length > 0,
            $"No period lies between `--from` and `--to`: the data run from {_calendar.Label(0)} to {_calendar.Label(indices.Max())}. " +
            "Choose a span within that.");

        var first = kept.Min();
        Limits.Check(
            kept.Max() - first + 1,
            Limits.Periods,
            $"periods, from {_calendar.Label(first)} to {_calendar.Label(kept.Max())}",
            "Check the time column for a stray value, or cut with `--from` and `--to`.");
        var span = Enumerable.Range(0, (int)(kept.Max() - first + 1)).Select(t => first + t).ToArray();
        _indices = _calendar.Frequency == Frequency.Weekday ? [.. span.Except(Holidays(indices))] : span;
        (_periods, _holidays) = (_indices.Length, span.Length - _indices.Length);
        _slots = Array.ConvertAll(indices, index => Math.Max(Array.BinarySearch(_indices, index), -1));
    }

    /// <summary>The periods that complete data would cover.</summary>
    private Stretch Wanted => new(
        (int)Math.Min(_formula.Terms.Max(term => term.Expression.Reach.Before), _periods),
        (int)Math.Max(_periods - _formula.Terms.Max(term => term.Expression.Reach.After), 0));

    public Panel Assemble(PanelUse use) => Assemble(Evaluate(), use);

    /// <summary>The panel up to the last period that every unit still reporting has, and the units that the next one waits for.</summary>
    /// <remarks>The panel's origin records the cut as <c>from</c> and <c>to</c>, so that a plain estimate can repeat it.</remarks>
    public (Panel Panel, string[] Awaited) AssembleComplete(int patience, PanelUse use)
    {
        var (units, wanted) = (Evaluate(), Wanted);
        var waits = _options is { To: null, Balance: not Balance.All } && !units.TrueForAll(unit => unit.Covers(wanted));
        if (!waits || RaggedEdge.Find(units, wanted, patience, _options.Balance == Balance.Strict) is not { } edge)
            return (Assemble(units, use), []);
        Panel Cut(Stretch periods)
        {
            var cut = _options with { From = Label(periods.Start - wanted.Start), To = Label(periods.End - 1 + _periods - wanted.End) };
            return new PanelAssembler(_table, _formula, cut).Assemble(use);
        }

        var choices = edge.Periods.ConvertAll(periods => new Lazy<Panel>(() => Cut(periods)));
        return (Balancer.First(choices, panel => use.Accepts(panel.Value)).Value, edge.Awaited);
    }

    private Panel Assemble(List<UnitSeries> units, PanelUse use)
    {
        var balancer = new Balancer(units, Wanted, Label);
        var complete = units.Sum(unit => unit.Runs.Sum(run => (long)run.Length));
        Block Whole() => balancer.Whole(_formula.Terms.Length - _formula.Deterministic.Length);
        if (_options.Balance == Balance.All)
            return Build(Whole(), Origin(complete, unbalanced: true));

        var origin = Origin(complete, unbalanced: false);
        var block = balancer.Choose(_options, candidate => use.Accepts(Build(candidate, origin)));
        if (block.Units.Count == units.Count && block.Periods == Wanted)
            return Build(block, origin);
        return Build(block, origin with
        {
            DroppedUnits = [.. units.Except(block.Units).Select(unit => unit.Name)],
            Warnings = [.. origin.Warnings, balancer.Warning(block, complete, KeptByAll(Whole(), use))],
        });
    }

    /// <summary>Null if the work or the panel itself would be refused.</summary>
    private long? KeptByAll(Block whole, PanelUse use)
    {
        try
        {
            return use.Observations(Build(whole, new PanelOrigin { Unbalanced = true }));
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private Panel Build(Block block, PanelOrigin origin)
    {
        var formula = _formula;
        var width = formula.Terms.Length;
        var cells = (long)block.Periods.Length * block.Units.Count * width;
        Limits.Check(cells, Limits.Cells, "cells (units x periods x variables)", "Use fewer units or periods.");
        var values = new Matrix(block.Periods.Length, block.Units.Count * width);
        foreach (var (i, unit) in block.Units.Index())
        {
            for (var j = 0; j < width; j++)
                unit.CopyTo(j, block.Periods, values.Span((i * width) + j));
        }

        static string[] Names(Term[] terms) => Array.ConvertAll(terms, term => term.Name);
        var labels = new Labels(
            [.. block.Units.Select(unit => unit.Name)], Names(formula.Responses), Names(formula.Regressors), Names(formula.Deterministic), formula.Equation);
        string[] periods = [.. Enumerable.Range(block.Periods.Start, block.Periods.Length).Select(Label)];
        return new Panel(new PanelHeader(labels, periods, origin), values);
    }

    private PanelOrigin Origin(long complete, bool unbalanced)
    {
        var (table, options) = (_table, _options);
        string[] spacing = _calendar.Step > 1 && _calendar is not { Frequency: Frequency.Day, Step: 7 }
            ? [$"The periods are evenly spaced ({_calendar.Label(0)}, {_calendar.Label(1)} and so on), and each counts as one step."]
            : _holidays > 0 ? [$"{Wording.Count(_holidays, "weekday")} with no value in any unit count as holidays, so the days around each are consecutive."]
            : [];

        return new PanelOrigin
        {
            UnitColumn = table.FirstFile.UnitColumn,
            TimeColumn = table.FirstFile.TimeColumn,
            Units = [.. options.Units],
            ExcludedUnits = [.. options.ExcludeUnits],
            From = options.From,
            To = options.To,
            Where = [.. options.Where],
            System = [.. options.System],
            StrictBalance = options.Balance == Balance.Strict,
            DecimalMark = options.DecimalMark.ToString().ToLowerInvariant(),
            FileOptions = options.FileChoices(),
            Unbalanced = unbalanced,
            Available = complete,
            Warnings = [.. table.Warnings, .. spacing],
        };
    }

    /// <summary>By number when all names are whole numbers, else by character code: the same on every machine.</summary>
    public static IEnumerable<int> SortedOrder(List<string> names)
    {
        static long? Number(string name) => long.TryParse(name, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var n) ? n : null;
        var numeric = names.TrueForAll(name => Number(name) is not null);
        return Enumerable.Range(0, names.Count).OrderBy(i => numeric ? Number(names[i]) : 0).ThenBy(i => names[i], StringComparer.Ordinal);
    }

    private string Label(int period) => _calendar.Label(period < _periods ? _indices[period] : _indices[^1] + period - _periods + 1);

    /// <summary>Runs of weekdays with no value at all, if they are as short and as rare as a market's closures.</summary>
    private List<long> Holidays(long[] indices)
    {
        var width = _table.Columns.Length;
        var open = _table.Rows.Where((_, row) => Enumerable.Range(row * width, width).Any(cell => !double.IsNaN(_table.Values[cell])))
            .Select(row => indices[row.Time])
            .Distinct()
            .Order()
            .ToList();
        List<long> closed = [.. from day in open.Zip(open.Skip(1))
            where day.Second - day.First <= LongestHoliday + 1
            from t in Enumerable.Range(1, (int)(day.Second - day.First - 1))
            select day.First + t];
        return 5 * closed.Count <= open.Count ? closed : [];
    }

    private List<UnitSeries> Evaluate()
    {
        var (formula, chosen) = (_formula, _table.Chosen);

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
            spanned * Math.Max(formula.Terms.Length, formula.Columns.Length),
            Limits.Cells,
            "cells (units x periods x variables)",
            "Use fewer units or periods.");

        List<UnitSeries> units = [];
        List<(string Unit, string Cause)> undefined = [];
        foreach (var unit in SortedOrder(_table.Units).Where(unit => chosen.Contains(_table.Units[unit])))
        {
            var span = new Stretch(starts[unit], Math.Max(starts[unit], ends[unit]));
            var name = _table.Units[unit];
            var columns = new UnitColumns(Gather(head[unit], next, span), t => $"unit {name}, period {Label(span.Start + t)}");
            try
            {
                units.Add(new UnitSeries(name, span.Start, Array.ConvertAll(formula.Terms, term => term.Expression.Evaluate(columns))));
            }
            catch (InvalidInputException error)
            {
                undefined.Add((name, error.Message));
            }
        }

        return undefined.Count == 0 ? units : throw Expression.Refusal(undefined, undefined.Count + units.Count);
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
                    throw _table.Repeated(givenBy[(t * width) + j] - 1, row, Label(span.Start + t));
                givenBy[(t * width) + j] = row + 1;
                columns[j][t] = _table.Values[(row * width) + j];
            }
        }

        return columns;
    }
}
