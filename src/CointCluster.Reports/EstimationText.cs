using System.Globalization;
using CointCluster.Core.Estimators;
using MathNet.Numerics.Statistics;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>An estimate for reading. Bootstrap figures lead when there are any, and many units are summed up.</summary>
internal sealed class EstimationText(EstimationResult result, Page page, bool allUnits)
{
    private const int Extremes = 5;

    private readonly EstimationOptions _used = result.Settings.Used;
    private readonly bool _summarize = !allUnits && result.Sample.Units > UnitsListed;

    /// <summary>How the result sums its units up.</summary>
    public static string Pooling(EstimationResult result) => result.Method.IsPooled() ? "pooled"
        : result.Pooled.Count == 0 ? ""
        : result.Method.Estimator().SummaryName;

    public static string Describe(EstimationSample sample) =>
        $"{Wording.Count(sample.Units, "unit")}, {Wording.Count(sample.Periods, "period")}, {sample.First} to {sample.Last}";

    public static string Hypothesis(EstimationResult result, WaldTest test) => test.Name switch
    {
        "homogeneity" => "all units have the same slopes",
        "joint" => $"all slopes equal {Against(result.Settings.Used)}",
        "identification" => "the equation is not identified",
        _ => result.Settings.Used.Restrict ?? "",
    };

    public void Write()
    {
        WriteHeading();
        var against = Against(_used);
        if (_summarize && !result.Method.IsPooled())
            WriteSummary(against);
        else
            Coefficients($"Slopes, tested against {against}", result.Coefficients);
        Coefficients(
            $"Over all units ({Pooling(result)}){(result.Method.Estimator().HasGroupMean ? "" : ", meaningful if the slopes are homogeneous")}", result.Pooled);
        Coefficients($"Slopes under the restrictions", result.Restricted);
        if (allUnits || (!_summarize && (result.Sample.Units == 1 || result.Deterministic.Any(c => c.Term != "constant"))))
            Coefficients($"Deterministic terms, tested against 0", result.Deterministic);

        foreach (var system in result.Systems.Where(_ => allUnits || result.Sample.Units == 1))
            SystemReport.Write(page, system, allUnits, Coefficients);

        page.Table(
            $"Tests",
            ["Test", "Unit", "Null", "Statistic", "df", "Bootstrap p", "Asymptotic p"],
            labels: 3,
            result.Tests.Where(test => test.Unit is null || !_summarize).Select(test => new[]
            {
                test.Name,
                result.Sample.Units == 1 ? "" : test.Unit ?? "",
                Hypothesis(result, test),
                Fixed(test.Statistic, 2), Fixed(test.Df, 0), Probability(test.BootstrapPValue), Probability(test.PValue),
            }));
        WriteWindows();
        if (_summarize || (result.Systems.Count > 0 && !allUnits))
            page.Hint($"Use --all-units, or --format json or csv, for {(_summarize ? "every unit's coefficients" : "each unit's whole system")}.");
    }

    private static string Against(EstimationOptions used)
    {
        var values = used.Null is { Count: > 2 } many && many.All(value => value == 0) ? [0] : used.Null ?? [];
        return string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
    }

    private void WriteHeading()
    {
        var (sample, units) = (result.Sample, result.Settings.Units);
        var automatic = EstimationJson.Automatic(result.Settings);
        string Mark(string name) => automatic.Contains(name) ? " (auto)" : "";
        string? Range(string name, Func<UnitSettings, double?> figure, int decimals = 0) => units.Max(figure) is not { } most ? null
            : $"{name.Replace("var_", "VAR ").Replace("ar_", "AR ")} " +
              $"{(units.Min(figure) == most ? "" : $"{Fixed(units.Min(figure), decimals)} to ")}{Fixed(most, decimals)}{Mark(name)}";
        static string Join(params string?[] parts) => string.Join(", ", parts.OfType<string>());

        // A kernel is the method's own when each unit has a bandwidth.
        var own = Range("bandwidth", u => u.Bandwidth, 2);
        var kernel = _used.Bandwidth is null ? null : Join(
            _used.Kernel?.Name(),
            own ?? $"bandwidth {Fixed(_used.Bandwidth, 2)}{Mark("bandwidth")}",
            _used.Prewhiten > 0 ? $"prewhitened by a VAR({_used.Prewhiten})" : null);
        var firstStep = Join(
            Range("leads", u => u.Leads),
            _used.LeadsOnly ? "leads only" : Range("lags", u => u.Lags),
            _used.Controls == default ? null : $"controls {_used.Controls.Name()}{Mark("controls")}",
            result.Method.Uses(Takes.ArOrder) ? Range("ar_order", u => u.ArOrder) : null,
            Range("var_order", u => u.VarOrder),
            own is null ? null : kernel,
            _used.Drift ? "drift" : null,
            $"trend {_used.Trend.Name()}");

        var factors = _used.Factors is { } count ? Wording.Count(count, "factor") + Mark("factors") : null;
        page.Heading(
            $"{result.Method.Title()}{(_used.OneStep ? ", one step" : "")}: {result.Model}",
            ("Sample", Describe(sample)),
            ("First step", firstStep),
            ("Long run", _used.LongRun == default ? null : Join(_used.LongRun.Name() + Mark("lrv"), factors, own is null ? kernel : null)),
            ("Bootstrap",
                _used.Bootstrap > 0 ? $"{Wording.Count(_used.Bootstrap.Value, "draw")}, {Fixed(result.FailedDraws, 0)} failed, seed {_used.Seed}" : null));
    }

    private void WriteWindows() => page.Table(
        $"{(_used.Recursive ? "Growing samples" : $"Windows of {_used.Rolling} periods")}{(result.Sample.Units > 1 ? ", over all units" : "")}",
        ["First", "Last", "Term", "Estimate", "Bootstrap interval", "Asymptotic interval", "Homogeneity p"],
        labels: 3,
        from window in result.Windows
        from c in window.Overall
        let test = window.Tests.FirstOrDefault(test => test.Name == "homogeneity")
        select new[]
        {
            window.First,
            window.Last,
            c.Term,
            Number(c.Estimate),
            Interval(c.BootstrapCiLow, c.BootstrapCiHigh),
            c.BootstrapCiLow is null ? Interval(c.CiLow, c.CiHigh) : "",
            Probability(test?.BootstrapPValue ?? test?.PValue),
        });

    private void WriteSummary(string against)
    {
        var terms = result.Coefficients.GroupBy(c => c.Term).Select(term => term.OrderBy(c => c.Estimate).ToList()).ToList();
        page.Table(
            $"Slopes over {result.Sample.Units:N0} units",
            ["Term", "Mean", "Std. dev.", "Least", "25%", "Median", "75%", "Most", $"Reject {against} ({(_used.Bootstrap > 0 ? "bootstrap" : "asymptotic")})"],
            labels: 1,
            terms.Select(sorted =>
            {
                var estimates = sorted.ConvertAll(c => c.Estimate);
                var rejected = sorted.Count(c => (c.BootstrapPValue ?? c.PValue) <= 1 - _used.Level + 1e-12);
                return (string[])[
                    sorted[0].Term,
                    Number(estimates.Mean()),
                    Number(estimates.StandardDeviation()),
                    .. Enumerable.Range(0, 5).Select(quarter => Number(estimates.QuantileCustom(quarter / 4.0, QuantileDefinition.R7))),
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
