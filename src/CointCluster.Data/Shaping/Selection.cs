using CointCluster.Core.Numerics;
using CointCluster.Data.Formulas;

namespace CointCluster.Data.Shaping;

/// <summary>The units and periods of a panel.</summary>
internal sealed record Selection(List<UnitSeries> Units, Stretch Periods)
{
    public long Observations => (long)Units.Count * Periods.Length;

    public PanelHeader Header(Formula formula, Timeline timeline, PanelOrigin origin)
    {
        static string[] Names(Term[] terms) => Array.ConvertAll(terms, term => term.Name);
        var labels = new Labels(
            [.. Units.Select(unit => unit.Name)], Names(formula.Responses), Names(formula.Regressors), Names(formula.Deterministic), formula.Equation);
        return new PanelHeader(labels, [.. Enumerable.Range(Periods.Start, Periods.Length).Select(timeline.Label)], origin);
    }

    /// <summary>Each unit's terms, side by side.</summary>
    public Matrix Values()
    {
        var width = Units.Count == 0 ? 0 : Units[0].Terms.Length;
        var values = new Matrix(Periods.Length, Units.Count * width);
        foreach (var (i, unit) in Units.Index())
        {
            for (var j = 0; j < width; j++)
                unit.CopyTo(j, Periods, values.Span((i * width) + j));
        }

        return values;
    }
}
