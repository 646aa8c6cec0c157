using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using static CointCluster.Reports.Charts.Figure;

namespace CointCluster.Reports.Charts;

/// <summary>What lies behind an estimate: the dependence across units, the errors, and the bootstrap.</summary>
internal static class ExhibitFigures
{
    private const int LinesDrawn = 20;

    private static readonly OxyColor[] Colours = [Blue, Orange, OxyColor.Parse("#2e8b6a"), OxyColor.Parse("#8a5fb0"), OxyColor.Parse("#b8921a"), Grey];

    private static readonly OxyPalette Shades = OxyPalette.Interpolate(41, OxyColor.Parse("#d9692f"), OxyColors.White, OxyColor.Parse("#3b7fc4"));

    public static IEnumerable<Figure> Of(Exhibits exhibits, int units, int width)
    {
        var pick = exhibits.Units.Length < units ? $" It shows an even pick of {exhibits.Units.Length} of the {units:N0} units." : "";
        if (exhibits.Correlations.Length > 1)
            yield return Correlations(exhibits, pick, width);
        if (exhibits.Errors.Length > 0)
            yield return Errors(exhibits, pick, width);
        foreach (var draws in exhibits.Draws.Where(draws => draws.Quantiles[^1] > Math.Max(draws.Quantiles[0], 0)).Take(2))
            yield return Bootstrap(draws);
    }

    private static Figure Correlations(Exhibits exhibits, string pick, int width)
    {
        var (n, matrix) = (exhibits.Units.Length, exhibits.Correlations);

        // Repeated multiplication leads to the first principal component.
        var loadings = Enumerable.Range(0, 30)
            .Aggregate(matrix.MaxBy(row => row.Sum(Math.Abs)) ?? [], (vector, _) => Array.ConvertAll(matrix, row => row.Zip(vector, (a, b) => a * b).Sum()));
        int[] order = [.. Enumerable.Range(0, n).OrderByDescending(unit => loadings[unit])];
        var side = Math.Min(width - 160, Math.Clamp(26 * n, 240, 560));
        var (names, named) = (Array.ConvertAll(order, unit => exhibits.Units[unit]), n <= Page.UnitsListed);
        var margin = named ? Margin(names) : 4;
        var figure = new Figure(
            "Long-run correlations of the errors",
            "Units are in order of the first principal component. " +
            $"The mean absolute correlation is {Page.Fixed((matrix.Sum(row => row.Sum(Math.Abs)) - n) / n / (n - 1), 2)}; the higher it is, " +
            $"the more GLS gains.{pick}",
            side + margin + 14);
        figure.Names(names, AxisPosition.Left, n).IsAxisVisible = named;
        var spare = Math.Max(width - 22 - side, 0);
        figure.Model.PlotMargins = new OxyThickness(Math.Max(spare / 2.0, margin), 0, Math.Max(spare - Math.Max(spare / 2.0, margin), 60), margin);
        var across = figure.Names(names, AxisPosition.Bottom, n);
        (across.IsAxisVisible, across.Angle) = (named, -90);
        figure.Add(
            new LinearColorAxis
            {
                Minimum = -1,
                Maximum = 1,
                MajorStep = 0.5,
                MajorTickSize = 12,
                AxisTickToLabelDistance = 16,
                AxisDistance = 14,
                Palette = Shades,
            },
            AxisPosition.Right,
            grid: false);
        var cells = new double[n, n];
        foreach (var (i, j) in from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, n) select (i, j))
            cells[i, j] = Math.Clamp(matrix[order[i]][order[j]], -0.999, 0.999);
        figure.Model.Series.Add(
            new HeatMapSeries { X1 = n - 1, Y1 = n - 1, Data = cells, Interpolate = false, LabelFontSize = n <= 8 ? 0.22 : 0, LabelFormatString = "0.00" });
        return figure;
    }

    private static Figure Errors(Exhibits exhibits, string pick, int width)
    {
        var (errors, few) = (exhibits.Errors, exhibits.Units.Length <= Colours.Length);
        var shown = few ? ""
            : errors.Length <= LinesDrawn ? " Each thin line is a unit, and the thick one their median."
            : " The bands hold the middle 50% and 90% of units, around their median.";
        var figure = new Figure(
            "Equilibrium errors", $"Deviations from the estimated relation. Under cointegration they keep returning to zero.{shown}{pick}", 300);
        figure.Names(exhibits.Periods, AxisPosition.Bottom, width / 90);
        figure.Add(new LinearAxis { IntervalLength = 40 }, AxisPosition.Left);
        figure.Rule(0, upright: false, Grey);
        var observed = Enumerable.Range(0, exhibits.Periods.Length).Where(t => Array.Exists(errors, series => double.IsFinite(series[t])));
        double Quantile(int t, double probability) => errors.Select(series => series[t]).Where(double.IsFinite).Quantile(probability);
        foreach (var (unit, series) in errors.Length <= LinesDrawn ? errors.Index() : [])
        {
            figure.Line(series.Select((error, t) => new DataPoint(t, error)), few ? Colours[unit] : Faint(Blue, 70), few ? 1.75 : 1);
            figure.Model.Series[^1].Title = few && errors.Length > 1 ? Label(exhibits.Units[unit]) : null;
        }

        foreach (var tail in errors.Length <= LinesDrawn ? [] : (double[])[0.05, 0.25])
            figure.Band(observed.Select(t => ((double)t, Quantile(t, tail), Quantile(t, 1 - tail))), Faint(Blue));
        if (few)
        {
            figure.Model.Legends.Add(new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 2,
                LegendPadding = 2,
            });
        }
        else
            figure.Line(exhibits.Periods.Select((_, t) => new DataPoint(t, Quantile(t, 0.5))), Blue, 2.25);
        return figure;
    }

    /// <summary>Draws a statistic's bootstrap distribution. A chi-square gets a log scale, since its draws can lie far beyond the asymptotic range.</summary>
    private static Figure Bootstrap(DrawExhibit draws)
    {
        double Scale(double value) => draws.Df is null ? value : Math.Log10(Math.Max(value, 1e-3));
        var values = Array.ConvertAll(draws.Quantiles, Scale);
        var observed = Scale(draws.Observed);
        var critical = draws.Df is { } k ? ChiSquared.InvCDF(k, 0.95) : Normal.InvCDF(0, 1, 0.975);
        var from = draws.Df is { } df ? Math.Min(values[values.Length / 200], Scale(ChiSquared.InvCDF(df, 0.002))) : 0;
        var to = Math.Max(values[^(1 + (values.Length / 200))], Scale(critical) + (draws.Df is null ? 1.5 : 0.3));
        var fits = observed >= from && observed <= to + (to - from);
        to = fits ? Math.Max(to, observed) : to;
        var figure = new Figure(
            $"Bootstrap against asymptotics: {(draws.Df is null ? $"the absolute t ratio of {draws.Name}" : $"the {draws.Name} test")}",
            $"Bars are the draws, and the curve is the {(draws.Df is null ? "normal" : "chi-square")} distribution. " +
            $"The sample's value is {Page.Fixed(draws.Observed, 2)}{(fits ? " (the upright line)" : "")}. " +
            $"The 5% critical value is {Page.Fixed(draws.Quantiles.Quantile(0.95), 2)} by the bootstrap, and {Page.Fixed(critical, 2)} by asymptotics.",
            240);
        var axis = figure.Add(new LinearAxis(), AxisPosition.Bottom, draws.Df is null ? null : "Log scale", grid: false);
        if (draws.Df is not null)
        {
            axis.MajorStep = axis.MinorStep = to - from > 2.7 ? 1 : to - from > 0.9 ? Math.Log10(2) : double.NaN;
            axis.LabelFormatter = at => Math.Pow(10, at).ToString(at < 0 ? "0.###" : "0", System.Globalization.CultureInfo.InvariantCulture);
        }

        figure.Add(new LinearAxis { Minimum = 0, IntervalLength = 45 }, AxisPosition.Left, "Density");
        figure.Histogram(values, from, to, 50);
        figure.Line(
            Enumerable.Range(0, 401).Select(i => from + ((to - from) * i / 400)).Select(x => new DataPoint(
                x, draws.Df is { } freedom ? Math.Exp(ChiSquared.PDFLn(freedom, Math.Pow(10, x))) * Math.Pow(10, x) * Math.Log(10) : 2 * Normal.PDF(0, 1, x))),
            Grey);
        if (fits)
            figure.Rule(observed, upright: true, Orange, LineStyle.Solid);
        return figure;
    }
}
