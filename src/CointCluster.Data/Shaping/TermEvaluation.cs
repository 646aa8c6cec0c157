using CointCluster.Data.Formulas;

namespace CointCluster.Data.Shaping;

/// <summary>Evaluates a formula unit by unit, and notes the units in which it is undefined, so that one message can name them all.</summary>
internal sealed class TermEvaluation
{
    private readonly Formula _formula;
    private readonly Timeline _timeline;

    /// <summary>Refuses units whose spans would take too much memory.</summary>
    public TermEvaluation(Formula formula, Timeline timeline, IEnumerable<Stretch> spans)
    {
        _formula = formula;
        _timeline = timeline;
        var cells = spans.Sum(span => (long)span.Length) * Math.Max(formula.Terms.Length, formula.Columns.Length);
        Limits.Check(cells, Limits.Cells, "cells (units x periods x variables)", "Use fewer units or periods.");

        // A period that cannot be read is no fault of any unit.
        foreach (var dated in formula.Deterministic.Select(term => term.Expression).OfType<Intervention>())
            dated.On(timeline.Calendar);
    }

    public List<UnitSeries> Units { get; } = [];

    public List<(string Unit, string Cause)> Undefined { get; } = [];

    /// <param name="name">The unit.</param>
    /// <param name="span">The periods from the unit's first row to its last.</param>
    /// <param name="columns">The formula's columns on the unit's periods.</param>
    public void Add(string name, Stretch span, double[][] columns)
    {
        var indices = _timeline.Indices.AsMemory(span.Start, span.Length);
        var unit = new UnitColumns(columns, t => $"unit {name}, period {_timeline.Label(span.Start + t)}", _timeline.Calendar, indices);
        try
        {
            Units.Add(new UnitSeries(name, span.Start, Array.ConvertAll(_formula.Terms, term => term.Expression.Evaluate(unit))));
        }
        catch (InvalidInputException error)
        {
            Undefined.Add((name, error.Message));
        }
    }

    public List<UnitSeries> Result() => Undefined.Count == 0 ? Units : throw Expression.Refusal(Undefined, Undefined.Count + Units.Count);
}
