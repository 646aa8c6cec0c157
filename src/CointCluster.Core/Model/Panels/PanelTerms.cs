using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Core;

/// <summary>The terms that options add to a panel's model: seasonal dummies and time effects.</summary>
internal static partial class PanelTerms
{
    private static readonly int[] SeasonsOfAYear = [2, 4, 12];

    public static Panel Apply(Panel panel, bool seasonal, bool timeEffects)
    {
        var withSeasons = seasonal ? WithSeasons(panel) : panel;
        return timeEffects ? WithoutPeriodMeans(withSeasons) : withSeasons;
    }

    /// <summary>Whether a dummy is one of those that <c>--seasonal</c> adds.</summary>
    public static bool IsSeason(string dummy) => dummy.StartsWith("season(", StringComparison.Ordinal);

    /// <summary>Without a free constant, seasonal dummies that are not centred act as a part of one.</summary>
    public static IEnumerable<string> Warnings(Panel panel, Trend trend)
    {
        var first = panel.Sample.Shape.Width - panel.Sample.Shape.Dummies;
        var uncentred = panel.Labels.Dummies.Where((_, j) => IsUncentredSeason(panel.Sample.Values.Span(first + j))).ToList();
        if (trend is Trend.None or Trend.RestrictedConstant && uncentred.Count > 0)
        {
            yield return $"The seasonal dummies ({Wording.List(uncentred)}) are not centred, so under `--trend {trend.Name()}` the results depend on " +
                "which season is left out. Use `--seasonal` in their place.";
        }
    }

    private static bool IsUncentredSeason(ReadOnlySpan<double> dummy)
    {
        foreach (var seasons in SeasonsOfAYear)
        {
            if (dummy.Length < 2 * seasons || !dummy[seasons..].SequenceEqual(dummy[..^seasons]))
                continue;
            var year = dummy[..seasons].ToArray();
            return year.Distinct().Count() > 1 && Math.Abs(year.Average()) > 1e-3 * year.Max(Math.Abs);
        }

        return false;
    }

    /// <summary>A dummy for each season but the last, less its mean over a year.</summary>
    private static Panel WithSeasons(Panel panel)
    {
        var labels = panel.Labels;
        var seasons = Array.ConvertAll(panel.Header.Periods, Season);
        int[] distinct = [.. seasons.OfType<int>().Distinct().Order()];
        ModelOptions.Require(
            !seasons.Contains(null) && distinct.Length > 1,
            $"`--seasonal` needs quarters or months, and the periods are like '{panel.Periods[0]}'. Remove it, or give dummies with `--deterministic`.");

        var dummies = Algebra.Build(seasons.Length, distinct.Length - 1, (t, j) => (seasons[t] == distinct[j] ? 1 : 0) - (1.0 / distinct.Length));
        Limits.CheckPanel(labels.Units.Length, seasons.Length, labels.Regressors.Length, labels.Variables.Length + dummies.Columns);
        var values = Algebra.Join([.. Enumerable.Range(0, labels.Units.Length).SelectMany(unit => new[] { panel.Sample.Unit(unit), dummies })]);
        var names = distinct[..^1].Select(season => $"season({season})");
        return new Panel(panel.Header with { Labels = labels with { Dummies = [.. labels.Dummies, .. names] } }, values);
    }

    private static int? Season(string period) =>
        QuarterOrMonth().Match(period) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    /// <summary>A dummy that all units share stays as it is, for each unit's own response to it.</summary>
    private static Panel WithoutPeriodMeans(Panel panel)
    {
        var shape = panel.Sample.Shape;
        PeriodMeans.RefuseFewUnits(shape.Units);
        var values = panel.Sample.Values.Copy();
        var store = default(Scratch);
        foreach (var (j, name) in panel.Labels.Variables.Index())
        {
            Matrix before = panel.Sample.Values.EveryNthColumn(j, shape.Width), after = values.EveryNthColumn(j, shape.Width);
            PeriodMeans.Remove(after, ref store);
            if (!LeastSquares.IsNoise(after.Centred().Squares, before, LeastSquares.ExactFitShare))
                continue;
            ModelOptions.Require(
                j >= shape.Width - shape.Dummies, $"'{name}' moves alike in all units, so `--time-effects` leaves nothing of it. Remove one or the other.");
            before.CopyTo(after);
        }

        return new Panel(panel.Header, values) { Observed = panel };
    }

    [GeneratedRegex("^[0-9]{4}[-:]?[QqMm-]([0-9]{1,2})$")]
    private static partial Regex QuarterOrMonth();
}
