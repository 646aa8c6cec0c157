using System.Globalization;
using static CointCluster.Reports.TextPage;

namespace CointCluster.Reports;

/// <summary>An estimate for reading. Bootstrap figures lead when there are any, and many units are summed up.</summary>
internal sealed class EstimationText(EstimationResult result, TextPage page, bool allUnits)
{
    private const int Extremes = 5;

    private readonly EstimationOptions _used = result.Settings.Used;
    private readonly bool _summarize = !allUnits && result.Sample.Units > UnitsListed;

    public void Write()
    {
        WriteHeading();
        var against = string.Join(", ", (_used.Null ?? []).Select(value => value.ToString(CultureInfo.InvariantCulture)));
        if (_summarize && !result.Method.IsPooled())
            WriteSummary(against);
        else
            Coefficients($"Slopes, tested against {against}", result.Coefficients);
        Coefficients($"Pooled slope ({(result.Method == Method.Dsur ? "restricted DSUR" : "GLS mean")}), meaningful if the slopes are homogeneous", result.Pooled);
        if (allUnits || (!_summarize && (result.Sample.Units == 1 || result.Deterministic.Any(c => c.Term != "constant"))))
            Coefficients($"Deterministic terms, tested against 0", result.Deterministic);

        page.Table(
            $"Wald tests",
            ["Test", "Null", "Statistic", "df", "Bootstrap p", "Asymptotic p"],
            labels: 2,
            result.Tests.Select(test => new[]
            {
                test.Name,
                test.Name switch { "homogeneity" => "all units have the same slopes", "joint" => $"all slopes equal {against}", _ => _used.Restrict ?? "" },
                Fixed(test.Statistic, 2), Fixed(test.Df, 0), Probability(test.BootstrapPValue), Probability(test.PValue),
            }));
        if (_summarize)
        {
            page.Line($"");
            page.Line($"Use --all-units, or --format json or csv, for every unit's coefficients.");
        }
    }

    private static double Quantile(List<Coefficient> sorted, double probability)
    {
        var rank = probability * (sorted.Count - 1);
        double below = sorted[(int)rank].Estimate, above = sorted[(int)Math.Ceiling(rank)].Estimate;
        return below + ((above - below) * (rank - (int)rank));
    }

    private void WriteHeading()
    {
        var (sample, units) = (result.Sample, result.Settings.Units);
        var automatic = EstimationJson.Automatic(result.Settings);
        string Mark(string name) => automatic.Contains(name) ? " (auto)" : "";
        string Range(string name, Func<UnitSettings, int> count) =>
            (units.Min(count) == units.Max(count) ? $"{name} {units.Max(count)}" : $"{name} {units.Min(count)} to {units.Max(count)}") + Mark(name);

        var detail = _used switch
        {
            { Factors: { } factors } => $", {Wording.Count(factors, "factor")}{Mark("factors")}",
            { Kernel: { } kernel } => $", {kernel.Name()}, bandwidth {Fixed(_used.Bandwidth, 2)}{Mark("bandwidth")}" +
                (_used.Prewhiten > 0 ? $", prewhitened by a VAR({_used.Prewhiten})" : ""),
            _ => "",
        };
        page.Line($"{result.Method.Title()}{(_used.OneStep ? ", one step" : "")}: {result.Model}");
        page.Line($"Sample      {Wording.Count(sample.Units, "unit")}, {sample.Periods:N0} periods, {sample.First} to {sample.Last}");
        page.Line($"First step  {Range("leads", u => u.Leads)}, {(_used.LeadsOnly ? "leads only" : Range("lags", u => u.Lags))}, controls {_used.Controls.Name()}{Mark("controls")}, trend {_used.Trend.Name()}");
        page.Line($"Long run    {_used.LongRun.Name()}{Mark("lrv")}{detail}");
        if (_used.Bootstrap > 0)
            page.Line($"Bootstrap   {Wording.Count(_used.Bootstrap.Value, "draw")}, {result.FailedDraws:N0} failed, seed {_used.Seed}");
    }

    private void WriteSummary(string against)
    {
        var terms = result.Coefficients.GroupBy(c => c.Term).Select(term => term.OrderBy(c => c.Estimate).ToList()).ToList();
        page.Table(
            $"Slopes over {result.Sample.Units:N0} units",
            ["Term", "Mean", "Std. dev.", "Least", "25%", "Median", "75%", "Most", $"Reject {against} ({(_used.Bootstrap > 0 ? "bootstrap" : "asymptotic")})"],
            labels: 1,
            terms.Select(sorted =>
            {
                var mean = sorted.Average(c => c.Estimate);
                var spread = Math.Sqrt(sorted.Sum(c => (c.Estimate - mean) * (c.Estimate - mean)) / (sorted.Count - 1));
                var rejected = sorted.Count(c => (c.BootstrapPValue ?? c.PValue) <= 1 - _used.Level + 1e-12);
                return (string[])[
                    sorted[0].Term, Number(mean), Number(spread), .. Enumerable.Range(0, 5).Select(quarter => Number(Quantile(sorted, quarter / 4.0))),
                    result.Tests.Count == 0 ? "" : Wording.Count(rejected, "unit")];
            }));
        Coefficients($"Lowest and highest slopes, tested against {against}", terms.SelectMany(sorted => sorted[..Extremes].Concat(sorted[^Extremes..])));
    }

    private void Coefficients(FormattableString title, IEnumerable<Coefficient> rows)
    {
        var level = (_used.Level * 100).ToString("0.####", CultureInfo.InvariantCulture);
        page.Table(
            title,
            ["Unit", "Term", "Estimate", $"Bootstrap {level}% interval", "Bootstrap p", "Std. error", "t", $"Asymptotic {level}% interval", "Asymptotic p"],
            labels: 2,
            rows.Select(c => new[]
            {
                c.Unit ?? "", c.Term, Number(c.Estimate), Interval(c.BootstrapCiLow, c.BootstrapCiHigh), Probability(c.BootstrapPValue),
                Number(c.StdError), Fixed(c.T, 2), c.BootstrapCiLow is null ? Interval(c.CiLow, c.CiHigh) : "", Probability(c.PValue),
            }));
    }
}
