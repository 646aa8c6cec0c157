using OxyPlot;
using OxyPlot.Axes;

namespace CointCluster.Reports.Charts;

/// <summary>A monitored relation's statistic against its threshold.</summary>
internal static class AlarmFigure
{
    /// <summary>The top of the scale, in thresholds, so that a large break does not flatten the path that led to it.</summary>
    private const int Tallest = 5;

    /// <summary>An alarm's figure; none before the first period has been watched.</summary>
    public static IEnumerable<Figure> Of(Alarm alarm, int width)
    {
        if (alarm is not { Threshold: { } threshold, Path.Count: > 0 })
            yield break;
        var marked = alarm.Raised ? $" The diamond is the alarm, in {alarm.Period}." : "";
        var figure = new Figure("Signs of a break", $"The dashed line is the threshold for {AlarmReport.Horizon(alarm.Plan)}.{marked}", 270);
        figure.Names([.. alarm.Path.Select(point => point.Period)], AxisPosition.Bottom, width / 90, "Period");

        var points = alarm.Path.Select((point, t) => new DataPoint(t, point.Statistic)).ToList();
        var first = points.Where(point => point.Y > threshold).Take(1).ToList();
        var top = Math.Max(Math.Clamp(points.Max(point => point.Y), threshold, Tallest * threshold), first.FirstOrDefault().Y);
        figure.Add(new LinearAxis { Minimum = 0, Maximum = 1.1 * top, IntervalLength = 40 }, AxisPosition.Left, "Statistic");
        figure.Line(points, Figure.Blue);
        if (points.Count <= 30)
            figure.Dots(points, Figure.Blue);
        figure.Dots(first, Figure.Orange, 6.5, MarkerType.Diamond);
        figure.Rule(threshold, upright: false, Figure.Orange);
        yield return figure;
    }
}
