using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CointCluster.Reports.Charts;

/// <summary>One chart in the house style, drawn by OxyPlot.</summary>
internal sealed partial class Figure(string title, string caption, int height)
{
    public static readonly OxyColor Blue = OxyColor.Parse("#1b5fa6"),
        Orange = OxyColor.Parse("#c8551b"),
        Grey = OxyColor.Parse("#55626f"),
        Grid = OxyColor.Parse("#e6eaef");

    public string Title => title;

    public string Caption => caption;

    public PlotModel Model { get; } = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        DefaultFontSize = 12,
        TextColor = Grey,
        PlotAreaBorderThickness = new OxyThickness(0),
        Padding = new OxyThickness(4, 10, 22, 4),

        // OxyPlot guesses the widths of labels, and a browser sets them wider.
        PlotMargins = new OxyThickness(54, double.NaN, double.NaN, double.NaN),
    };

    public static OxyColor Faint(OxyColor colour, byte opacity = 45) => OxyColor.FromAColor(opacity, colour);

    /// <summary>A text as a label: short, and with nothing that XML forbids or that OxyPlot would set as a subscript.</summary>
    public static string Label(string text) =>
        string.Concat(Page.Printable(text.Length > 30 ? $"{text[..28]}…" : text).Select(c => System.Xml.XmlConvert.IsXmlChar(c) ? c : '?'))
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    public static int Margin(IEnumerable<string> names) => 16 + (7 * names.Max(name => Label(name).Length));

    public T Add<T>(T axis, AxisPosition position, string? name = null, bool grid = true)
        where T : Axis
    {
        (axis.Position, axis.Title, axis.TickStyle, axis.AxisTitleDistance) = (position, name, TickStyle.None, 12);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinimumPadding, axis.MaximumPadding) =
            (grid ? LineStyle.Solid : LineStyle.None, Grid, 0.03, 0.03);
        Model.Axes.Add(axis);
        return axis;
    }

    /// <summary>An axis whose whole numbers stand for names, of which it shows up to <paramref name="most"/>.</summary>
    public LinearAxis Names(IReadOnlyList<string> names, AxisPosition position, int most, string? name = null)
    {
        var (axis, step) = (Add(new LinearAxis(), position, name, grid: false), Math.Ceiling((double)names.Count / most));
        (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep) = (-0.5, names.Count - 0.5, step, step);
        axis.LabelFormatter = at => at > -0.1 && (int)Math.Round(at) < names.Count ? Label(names[(int)Math.Round(at)]) : "";
        if (position == AxisPosition.Left)
            (axis.StartPosition, axis.EndPosition, Model.PlotMargins) = (1, 0, new OxyThickness(Margin(names), double.NaN, double.NaN, double.NaN));
        return axis;
    }

    public void Line(IEnumerable<DataPoint> points, OxyColor colour, double thickness = 2) =>
        Model.Series.Add(new LineSeries { Color = colour, StrokeThickness = thickness, LineStyle = LineStyle.Solid }.With(points));

    public void Dots(IEnumerable<DataPoint> points, OxyColor colour, double size = 3.5, MarkerType shape = MarkerType.Circle) =>
        Model.Series.Add(new LineSeries { LineStyle = LineStyle.None, MarkerType = shape, MarkerSize = size, MarkerFill = colour }.With(points));

    public void Band(IEnumerable<(double X, double Low, double High)> points, OxyColor colour)
    {
        var band = new AreaSeries { Fill = colour, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0 };
        foreach (var (x, low, high) in points)
        {
            band.Points.Add(new(x, low));
            band.Points2.Add(new(x, high));
        }

        Model.Series.Add(band);
    }

    public void Rule(double at, bool upright, OxyColor colour, LineStyle style = LineStyle.Dash) => Model.Annotations.Add(
        new LineAnnotation
        {
            Type = upright ? LineAnnotationType.Vertical : LineAnnotationType.Horizontal,
            X = at,
            Y = at,
            Color = colour,
            LineStyle = style,
            StrokeThickness = 1.25,
        });

    /// <summary>Bars of equal width, as shares of the values for each unit of x.</summary>
    public void Histogram(IReadOnlyList<double> values, double from, double to, int bins)
    {
        var (bars, step) = (new RectangleBarSeries { FillColor = Faint(Blue, 150), StrokeColor = OxyColors.White, StrokeThickness = 1 }, (to - from) / bins);
        foreach (var (bin, count) in values.Where(value => value >= from && value <= to)
            .CountBy(value => Math.Min((int)((value - from) / step), bins - 1))
            .OrderBy(bar => bar.Key))
            bars.Items.Add(new RectangleBarItem(from + (bin * step), 0, from + ((bin + 1) * step), count / step / values.Count));
        Model.Series.Add(bars);
    }

    /// <param name="width">In pixels.</param>
    /// <param name="id">Sets the figure's clipping paths apart from those of the page's other figures.</param>
    public string ToSvg(int width, string id)
    {
        var svg = SvgExporter.ExportToString(Model, width, height, isDocument: false);
        svg = Clip().Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], $"$1{id}-");
        return Digits().Replace(svg.Insert(4, FormattableString.Invariant($" viewBox=\"0 0 {width} {height}\"")), match => Extra().Replace(match.Value, ""));
    }

    [GeneratedRegex("(<clipPath id=\"|<g clip-path=\"url\\(#)")]
    private static partial Regex Clip();

    [GeneratedRegex("<poly(line|gon) points=\"[^\"]*\"")]
    private static partial Regex Digits();

    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex Extra();
}

file static class SeriesExtensions
{
    public static LineSeries With(this LineSeries series, IEnumerable<DataPoint> points)
    {
        series.Points.AddRange(points);
        return series;
    }
}
