using System.Globalization;
using CointCluster.Core.Blocks;
using CointCluster.Data.Formulas;
using CointCluster.Data.Periods;

namespace CointCluster.Data.Shaping;

/// <summary>Turns data into a panel: place them on the calendar, cut, evaluate the formula, and balance.</summary>
internal sealed class PanelAssembler(IUnitSource source, Formula formula, DataOptions options)
{
    private readonly Timeline _timeline = Timeline.Of(source, options);

    /// <summary>The periods that complete data would cover.</summary>
    private Stretch Wanted => new(
        (int)Math.Min(formula.Terms.Max(term => term.Expression.Margins.Before), _timeline.Length),
        (int)Math.Max(_timeline.Length - formula.Terms.Max(term => term.Expression.Margins.After), 0));

    public Panel Assemble(PanelUse use) => Assemble(source.Evaluate(formula, _timeline), use);

    /// <summary>The panel up to the last period that every unit still reporting has, and the units that the next one waits for.</summary>
    /// <remarks>The panel's origin records the cut as <c>from</c> and <c>to</c>, so that a plain estimate can repeat it.</remarks>
    public (Panel Panel, string[] Awaited) AssembleComplete(int patience, PanelUse use)
    {
        var (units, wanted) = (source.Evaluate(formula, _timeline), Wanted);
        var waits = options is { To: null, Balance: not Balance.All } && !units.TrueForAll(unit => unit.Covers(wanted));
        if (!waits || RaggedEdge.Find(units, wanted, patience, options.Balance == Balance.Strict) is not { } edge)
            return (Assemble(units, use), []);
        Panel Cut(Stretch periods)
        {
            var first = _timeline.Label(periods.Start - wanted.Start);
            var last = _timeline.Label(periods.End - 1 + _timeline.Length - wanted.End);
            return new PanelAssembler(source, formula, options with { From = first, To = last }).Assemble(use);
        }

        var choices = edge.Periods.ConvertAll(periods => new Lazy<Panel>(() => Cut(periods)));
        return (Balancer.First(choices, panel => use.Accepts(panel.Value)).Value, edge.Awaited);
    }

    private Panel Assemble(List<UnitSeries> units, PanelUse use)
    {
        var balancer = new Balancer(units, Wanted, _timeline.Label);
        var complete = units.Sum(unit => unit.Runs.Sum(run => (long)run.Length));
        Selection Whole() => balancer.Whole(formula.Terms.Length - formula.Deterministic.Length);
        if (options.Balance == Balance.All)
            return Build(Whole(), Origin(complete, unbalanced: true));

        var origin = Origin(complete, unbalanced: false);
        var selection = balancer.Choose(options, candidate => use.Accepts(Build(candidate, origin)));
        if (selection.Units.Count == units.Count && selection.Periods == Wanted)
            return Build(selection, origin);

        // Counting what all of a large panel would give takes a copy of it, which its grains would have to send.
        var warning = SummedUnitWork.IsLarge(selection.Units.Count, selection.Periods.Length)
            ? balancer.Warning(selection, complete)
            : balancer.Warning(selection, complete, KeptByAll(Whole(), use));
        return Build(selection, origin with
        {
            DroppedUnits = [.. units.Except(selection.Units).Select(unit => unit.Name)],
            Warnings = [.. origin.Warnings, warning],
        });
    }

    /// <summary>The observations that <c>--balance all</c> would keep; null if the work or the panel itself would be refused.</summary>
    private long? KeptByAll(Selection whole, PanelUse use)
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

    private Panel Build(Selection selection, PanelOrigin origin)
    {
        var cells = (long)selection.Periods.Length * selection.Units.Count * formula.Terms.Length;
        Limits.Check(cells, Limits.Cells, "cells (units x periods x variables)", "Use fewer units or periods.");

        var header = selection.Header(formula, _timeline, origin);
        return !origin.Unbalanced && source.Hold(selection, _timeline) is { } held ? new Panel(header, held) : new Panel(header, selection.Values());
    }

    private PanelOrigin Origin(long complete, bool unbalanced)
    {
        var calendar = _timeline.Calendar;
        var holidays = _timeline.Holidays;
        string[] spacing = calendar.Step > 1 && calendar is not { Frequency: Frequency.Day, Step: 7 }
            ? [$"The periods are evenly spaced ({calendar.Label(0)}, {calendar.Label(1)} and so on), and each counts as one step."]
            : holidays > 0 ? [$"{Wording.Count(holidays, "weekday")} with no value in any unit count as holidays, so the days around each are consecutive."]
            : [];

        return new PanelOrigin
        {
            UnitColumn = source.UnitColumn,
            TimeColumn = source.TimeColumn,
            Units = [.. options.Units],
            ExcludedUnits = [.. options.ExcludeUnits],
            From = options.From,
            To = options.To,
            Where = [.. options.Where],
            System = [.. options.System],
            Stationary = formula.Stationary,
            StrictBalance = options.Balance == Balance.Strict,
            DecimalMark = options.DecimalMark.Name(),
            FileOptions = options.FileChoices(),
            Unbalanced = unbalanced,
            Available = complete,
            Warnings = [.. source.Warnings, .. spacing],
        };
    }

    /// <summary>The order of units: by number when all names are whole numbers, else by character code: alike on every machine.</summary>
    public static int[] SortedOrder(IReadOnlyList<string> names)
    {
        var numbers = new long[names.Count];
        var numeric = names.Index().All(name => long.TryParse(name.Item, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out numbers[name.Index]));
        return [.. Enumerable.Range(0, names.Count).OrderBy(i => numeric ? numbers[i] : 0).ThenBy(i => names[i], StringComparer.Ordinal)];
    }
}
