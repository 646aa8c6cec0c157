using CointCluster.Data.Formulas;
using CointCluster.Data.Shaping;

namespace CointCluster.Data.Stored;

/// <summary>How a model reads some stored units, as plain data that can go to where they are.</summary>
/// <param name="Model">The formula.</param>
/// <param name="Options">The model's other terms.</param>
/// <param name="Variables">The number of each of the formula's columns.</param>
/// <param name="Timeline">With a slot for each stored period.</param>
/// <param name="Units">The units' numbers.</param>
/// <param name="Names">The units' names.</param>
internal sealed record BlockReading(string Model, DataOptions Options, int[] Variables, Timeline Timeline, int[] Units, string[] Names)
{
    /// <summary>The terms of the units, in their order.</summary>
    public TermEvaluation Evaluate(Func<int, StoredUnits> blockOf)
    {
        var marks = new bool[Timeline.Slots.Length];
        var spans = Array.ConvertAll(Units, unit => SpanOf(blockOf(unit), unit, marks));
        var terms = new TermEvaluation(FormulaParser.Parse(Model, Options), Timeline, spans);
        foreach (var (place, unit) in Units.Index())
        {
            var block = blockOf(unit);
            terms.Add(Names[place], spans[place], Array.ConvertAll(Variables, variable => OnTimeline(block.Series(unit, variable), spans[place])));
        }

        return terms;
    }

    /// <summary>The sample of units that are complete on some periods, checked as any panel is.</summary>
    public PanelSample Cut(StoredUnits units, Stretch periods)
    {
        var selection = new Selection(Evaluate(_ => units).Result(), periods);
        return new Panel(selection.Header(FormulaParser.Parse(Model, Options), Timeline, new PanelOrigin()), selection.Values()).Sample;
    }

    /// <summary>The periods from a unit's first row that is kept to its last.</summary>
    private Stretch SpanOf(StoredUnits block, int unit, bool[] marks)
    {
        Array.Clear(marks);
        block.MarkRows(unit, marks);
        var slots = Timeline.Slots;
        int start = Timeline.Length, end = 0;
        for (var t = 0; t < marks.Length; t++)
        {
            if (!marks[t] || slots[t] < 0)
                continue;
            start = Math.Min(start, slots[t]);
            end = Math.Max(end, slots[t] + 1);
        }

        return new Stretch(start, Math.Max(start, end));
    }

    private double[] OnTimeline(ReadOnlySpan<double> series, Stretch span)
    {
        var slots = Timeline.Slots;
        var column = new double[span.Length];
        Array.Fill(column, double.NaN);
        for (var t = 0; t < series.Length; t++)
        {
            if (slots[t] >= span.Start && slots[t] < span.End)
                column[slots[t] - span.Start] = series[t];
        }

        return column;
    }
}
