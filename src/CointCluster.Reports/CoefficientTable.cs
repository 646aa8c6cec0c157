using System.Globalization;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>An estimate's coefficients for reading. Where there are robust figures they stand alone, unless everything is asked for.</summary>
internal sealed class CoefficientTable(EstimationResult result, Page page, bool everything)
{
    public const string TailProbability = "Posterior tail probability";

    private readonly string _level = (result.Settings.Used.Level * 100).ToString("0.####", CultureInfo.InvariantCulture);

    /// <summary>The heading of a posterior's intervals.</summary>
    public string Credible => $"Credible {_level}% interval";

    /// <summary>What a column of asymptotic p-values is called. Without draws, the name says if the p-values cannot be trusted.</summary>
    public static string AsymptoticP(EstimationResult result) => IsUnreliable(result) ? "Asymptotic p (unreliable)" : "Asymptotic p";

    public static bool IsUnreliable(EstimationResult result) =>
        result is { Sampler: null, Settings.Used.Bootstrap: null or 0 }
        && EstimationSample.IsTooSmallForAsymptotics(result.Sample.Units, result.Sample.Periods);

    /// <summary>What a reader might not expect of some rows' robust intervals.</summary>
    public static IEnumerable<string> Notes(IEnumerable<Coefficient> rows)
    {
        var robust = rows.Where(row => row.RobustPValue is not null).ToList();
        if (robust.Exists(row => row.RobustCiLow is null || row.RobustCiHigh is null))
            yield return "An interval that ends in inf is open: the errors revert too slowly for these data to bound the slope on that side.";

        var outside = robust.FindAll(row => row.Estimate < row.RobustCiLow || row.Estimate > row.RobustCiHigh);
        if (outside.Count > 0)
        {
            var names = Wording.List(outside.Select(row => row.Unit is null ? row.Term : $"{row.Term} in {row.Unit}"), 5);
            yield return $"The robust interval excludes the estimate for {names}. " +
                "An estimate can carry a bias that the robust test avoids, so rely on the interval.";
        }
    }

    public void Write(FormattableString title, IEnumerable<Coefficient> coefficients)
    {
        var rows = coefficients.ToList();
        var brief = !everything && result.HasRobustTests;
        page.Table(
            title,
            [
                "Unit", "Term", "Estimate", $"Robust {_level}% interval", "Robust p", $"Bootstrap {_level}% interval", "Bootstrap p", "Std. error", "t",
                $"Asymptotic {_level}% interval", AsymptoticP(result), Credible, TailProbability,
            ],
            labels: 2,
            rows.Select(row => Cells(row, brief)));
        foreach (var note in Notes(rows))
            page.Line($"{note}");
    }

    private static string[] Cells(Coefficient c, bool brief)
    {
        if (c.IntervalKind == IntervalKind.Credible)
            return [c.Unit ?? "", c.Term, Number(c.Estimate), .. Enumerable.Repeat("", 8), Interval(c.CiLow, c.CiHigh), Probability(c.TailProbability)];
        var isRobust = c.RobustPValue is not null;
        string[] robust = isRobust ? [Interval(c.Interval.Low, c.Interval.High), Probability(c.RobustPValue)] : ["", ""];
        string[] bootstrap = brief && isRobust ? ["", ""] : [Interval(c.BootstrapCiLow, c.BootstrapCiHigh), Probability(c.BootstrapPValue)];
        string[] asymptotic = brief && c.IntervalKind != IntervalKind.Asymptotic
            ? ["", "", "", ""]
            : [Number(c.StdError), Fixed(c.T, 2), c.BootstrapCiLow is null ? Interval(c.CiLow, c.CiHigh) : "", Probability(c.PValue)];
        return [c.Unit ?? "", c.Term, Number(c.Estimate), .. robust, .. bootstrap, .. asymptotic, "", ""];
    }
}
