using OxyPlot;
using OxyPlot.Axes;
using static CointCluster.Reports.Charts.Figure;

namespace CointCluster.Reports.Charts;

/// <summary>A value with its interval, if it has one.</summary>
internal sealed record Ranged(string Name, double Value, double? Low, double? High, bool Stands = false)
{
    /// <summary>A coefficient with its soundest interval, whose ends may be infinite.</summary>
    public static Ranged Of(string name, Coefficient slope, bool stands = false) =>
        new(name, slope.Estimate, slope.Interval.Low, slope.Interval.High, stands);
}

/// <summary>The kinds of chart that several results share.</summary>
internal static class Plots
{
    /// <summary>A forest plot, with a row for each value. Values that stand for the rest are set off, and a dashed line marks the reference.</summary>
    public static Figure Forest(string title, string caption, IReadOnlyList<Ranged> rows, double? reference)
    {
        // One interval far wider than the usual would squeeze the others, so it runs off the edge.
        var widths = rows.Select(row => row.High - row.Low ?? 0).Where(double.IsFinite).Order().ToList();
        var usual = widths.Count > 0 ? widths[widths.Count * 3 / 4] : 0;
        if (usual == 0 && widths.Count < rows.Count)
            usual = Math.Max(rows.Max(row => Math.Abs(row.Value)), 1e-9);
        double least = Math.Min(rows.Min(row => row.Value) - (1.5 * usual), reference ?? double.MaxValue),
            most = Math.Max(rows.Max(row => row.Value) + (1.5 * usual), reference ?? double.MinValue);
        var cut = usual > 0 ? rows.Where(row => row.Low < least || row.High > most).Select(row => row.Name).ToList() : [];
        var figure = new Figure(
            title, cut.Count == 0 ? caption : $"{caption} Too wide to show in full: {Wording.List(cut)}.", 46 + ((rows.Count < 8 ? 32 : 21) * rows.Count));
        figure.Names([.. rows.Select(row => row.Name)], AxisPosition.Left, rows.Count);
        var axis = figure.Add(new LinearAxis(), AxisPosition.Bottom);
        if (cut.Count > 0)
            (axis.AbsoluteMinimum, axis.AbsoluteMaximum) = (least - (usual / 20), most + (usual / 20));
        double Edge(double end) => double.IsFinite(end) ? end : Math.Clamp(end, least - usual, most + usual);
        foreach (var (i, row) in rows.Index())
        {
            var colour = row.Stands ? Orange : Blue;
            if (row is { Low: { } low, High: { } high })
                figure.Line([new(Edge(low), i), new(Edge(high), i)], Faint(colour, 170), row.Stands ? 3 : 2);
            figure.Dots([new(row.Value, i)], colour, row.Stands ? 5.5 : 4, row.Stands ? MarkerType.Diamond : MarkerType.Circle);
        }

        if (reference is { } at)
        {
            figure.Dots([new(at, 0)], OxyColors.Transparent);
            figure.Rule(at, upright: true, Grey);
        }

        return figure;
    }

    /// <summary>A plot of values in order, inside a band.</summary>
    public static Figure Path(string title, string caption, IReadOnlyList<Ranged> points, string axis, int width)
    {
        double?[] values = [.. points.SelectMany(point => new[] { point.Low, point.Value, point.High })];
        var finite = values.OfType<double>().Where(double.IsFinite).ToList();
        var isOpen = values.Any(value => value is double.NegativeInfinity or double.PositiveInfinity);
        var figure = new Figure(title, isOpen ? $"{caption} Where the band fills the edge, the interval is open." : caption, 270);
        figure.Names([.. points.Select(point => point.Name)], AxisPosition.Bottom, width / 90, axis);
        var scale = figure.Add(new LinearAxis { IntervalLength = 40 }, AxisPosition.Left);

        var margin = Math.Max(finite.Max() - finite.Min(), 0.1 * finite.Max(Math.Abs)) / 5;
        var least = finite.Min() - margin;
        var most = finite.Max() + margin;
        if (isOpen && margin > 0)
            (scale.Minimum, scale.Maximum) = (least, most);
        List<(double X, double Low, double High)> band =
            [.. points.Select((point, i) => ((double)i, Math.Max(point.Low ?? point.Value, least), Math.Min(point.High ?? point.Value, most)))];
        figure.Band(band is [var only] ? [only with { X = -0.1 }, only with { X = 0.1 }] : band, Faint(Blue));
        figure.Line(points.Select((point, i) => new DataPoint(i, point.Value)), Blue);
        if (points.Count <= 30)
            figure.Dots(points.Select((point, i) => new DataPoint(i, point.Value)), Blue);
        return figure;
    }

    /// <summary>A histogram without the outermost hundredths, so that a few values cannot squeeze the rest.</summary>
    public static Figure Distribution(string title, string caption, IEnumerable<double> values, double? marked, double? reference)
    {
        var (figure, sorted) = (new Figure(title, caption, 260), values.Order().ToList());
        double from = sorted[sorted.Count / 100], to = sorted[^(1 + (sorted.Count / 100))];
        figure.Add(new LinearAxis(), AxisPosition.Bottom, grid: false);
        figure.Add(new LinearAxis { Minimum = 0, IntervalLength = 45 }, AxisPosition.Left, "Density");
        figure.Histogram(sorted, from, to > from ? to : from + 1, Math.Clamp((int)(2.5 * Math.Sqrt(sorted.Count)), 5, 60));
        if (marked is { } value)
            figure.Rule(value, upright: true, Orange, LineStyle.Solid);
        if (reference is { } at)
            figure.Rule(at, upright: true, Grey);
        return figure;
    }
}
