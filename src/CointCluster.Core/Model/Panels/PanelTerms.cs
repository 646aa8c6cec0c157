using System.Globalization;
using System.Text.RegularExpressions;

namespace CointCluster.Core;

/// <summary>The terms that <see cref="PanelTransforms"/> add to a panel's model: seasonal dummies and time effects.</summary>
internal static partial class PanelTerms
{
    private static readonly int[] SeasonsOfAYear = [2, 4, 12];

    /// <summary>The dummies that were given, without those that seasons and time effects added.</summary>
    public static IEnumerable<string> Given(IEnumerable<string> dummies, bool seasonal, bool timeEffects) => dummies.Where(name =>
        !(seasonal && name.StartsWith("season(", StringComparison.Ordinal)) && !(timeEffects && name.StartsWith("mean(", StringComparison.Ordinal)));

    public static IEnumerable<string> Warnings(Panel panel, Trend trend)
    {
        var shape = panel.Sample.Shape;
        List<string> Dummies(Func<Matrix, bool> holds) =>
            [.. panel.Labels.Dummies.Where((_, j) => holds(panel.Sample.Values.EveryNthColumn(shape.Width - shape.Dummies + j, shape.Width)))];

        // Without a free constant, seasonal dummies that are not centred act as a part of one.
        if (trend is Trend.None or Trend.RestrictedConstant
            && Dummies(dummy => IsUncentredSeason(Coverage.LongestRun(dummy.Column(0)).Span(0))) is { Count: > 0 } uncentred)
        {
            yield return $"The seasonal dummies ({Wording.List(uncentred)}) are not centred, so under `--trend {trend.Name()}` the results depend on " +
                $"which season is left out. {(Season(panel.Periods[0]) is null ? "Take each one's mean out of it" : "Use `--seasonal` in their place")}.";
        }

        if (shape.UsedUp == UsedUp.PeriodMeans && Dummies(HasSeveralDates).Except(panel.Origin.Stationary).ToList() is { Count: > 0 } staggered)
        {
            yield return $"The units have {Wording.List(staggered)} at different dates. If their effects differ too, `--time-effects` carries a part of " +
                "each into the other units. With few units, give each date a dummy of its own.";
        }
    }

    private static bool HasSeveralDates(Matrix dummy)
    {
        var active = Observed(dummy).Index().Where(unit => unit.Item.Span(0).ContainsAnyExcept(unit.Item[0])).Select(unit => unit.Index).ToList();
        return Enumerable.Range(0, dummy.Rows).Any(t => active.Select(unit => dummy[t, unit]).Where(double.IsFinite).Distinct().Count() > 1);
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
    public static Panel WithSeasons(Panel panel)
    {
        var seasons = Array.ConvertAll(panel.Header.Periods, Season);
        int[] distinct = [.. seasons.OfType<int>().Distinct().Order()];
        ModelOptions.Require(
            !seasons.Contains(null) && distinct.Length > 1,
            $"`--seasonal` needs quarters or months, and the periods are like '{panel.Periods[0]}'. Remove it, or give dummies with `--deterministic`.");

        var dummies = Algebra.Build(seasons.Length, distinct.Length - 1, (t, j) => (seasons[t] == distinct[j] ? 1 : 0) - (1.0 / distinct.Length));
        return WithSharedDummies(panel, panel.Sample.Values, dummies, distinct[..^1].Select(season => $"season({season})"), observed: null);
    }

    private static Panel WithSharedDummies(Panel panel, Matrix values, Matrix dummies, IEnumerable<string> names, Panel? observed)
    {
        var labels = panel.Labels;
        var sample = new PanelSample(panel.Sample.Shape, values);
        Limits.CheckPanel(labels.Units.Length, values.Rows, labels.Regressors.Length, labels.Variables.Length + dummies.Columns);
        var joined = dummies.Columns == 0 ? values : Algebra.Join([.. labels.Units.SelectMany((_, unit) => new[] { sample.Unit(unit), dummies })]);
        var header = panel.Header with { Labels = labels with { Dummies = [.. labels.Dummies, .. names] } };
        return new Panel(header, joined, observed is null ? UsedUp.Nothing : UsedUp.PeriodMeans) { Observed = observed };
    }

    private static int? Season(string period) =>
        QuarterOrMonth().Match(period) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    /// <summary>Takes time effects out. Dummies stay, and any that differ by unit are joined by their means, for the other units' responses.</summary>
    public static Panel WithoutPeriodMeans(Panel panel)
    {
        var shape = panel.Sample.Shape;
        PeriodMeans.RefuseFewUnits(shape.Units);
        var values = panel.Sample.Values.Copy();
        var store = default(Scratch);
        List<(string Name, Matrix Series)> means = [];
        foreach (var (j, name) in panel.Labels.Variables.Index())
        {
            Matrix before = panel.Sample.Values.EveryNthColumn(j, shape.Width), after = values.EveryNthColumn(j, shape.Width);
            var mean = PeriodMeans.Remove(after, ref store);
            var differs = !LeastSquares.IsNoise(Observed(after).Sum(unit => unit.Centred().Squares), Stacked(before), LeastSquares.ExactFitShare);
            var isDummy = j >= shape.Width - shape.Dummies;
            ModelOptions.Require(differs || isDummy, $"'{name}' moves alike in all units, so `--time-effects` leaves nothing of it. Remove one or the other.");
            if (isDummy)
                before.CopyTo(after);
            if (isDummy && differs)
                means.Add(($"mean({name})", mean.Copy()));
        }

        var dummies = Algebra.Join([new Matrix(shape.Periods, 0), .. means.Select(mean => mean.Series)]);
        return WithSharedDummies(panel, values, dummies, means.Select(mean => mean.Name), observed: panel);
    }

    private static IEnumerable<Matrix> Observed(Matrix series) =>
        Enumerable.Range(0, series.Columns).Select(unit => Coverage.CompleteRows(series.Column(unit)));

    private static Matrix Stacked(Matrix series) => Coverage.HasGaps(series) ? Coverage.CompleteRows(series.Stacked()) : series;

    [GeneratedRegex("^[0-9]{4}[-:]?[QqMm-]([0-9]{1,2})$")]
    private static partial Regex QuarterOrMonth();
}
