using System.Globalization;
using CointCluster.Core.Estimators;
using MathNet.Numerics.Statistics;
using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>An estimate for reading. The soundest figures lead, and many units are summed up.</summary>
internal sealed class EstimationText(EstimationResult result, Page page, bool allUnits)
{
    private const int Extremes = 5;

    private readonly EstimationOptions _used = result.Settings.Used;
    private readonly CoefficientTable _table = new(result, page, allUnits);
    private readonly bool _summarize = !allUnits && result.Sample.Units > UnitsListed;

    /// <summary>How the result sums its units up.</summary>
    public static string Pooling(EstimationResult result) => result.Method.IsPooled() || result.Pooled.Count > 0 ? result.Method.Summary().Name : "";

    /// <summary>Whether the mean stands for the units: so if their slopes differ, and in place of a group mean.</summary>
    public static bool ShowsMean(EstimationResult result) =>
        result.MeanLeads || (result.Mean.Count > 0 && result.Method.Summary().GroupMeans(result).Count > 0);

    /// <summary>Whether a window's one row is the mean. Under <c>--inference wald</c> the row stays the pooled slope.</summary>
    public static bool WindowsShowMean(EstimationResult result) =>
        ShowsMean(result) && (result.Settings.Used.Inference == InferenceMethod.Robust || result.Sampler is not null);

    public static IReadOnlyList<Coefficient> OverAllUnits(EstimationResult result) => ShowsMean(result) ? result.Mean : result.Pooled;

    public static string Hypothesis(EstimationResult result, WaldTest test) => test.Kind switch
    {
        EstimateTest.Homogeneity => "all units have the same slopes",
        EstimateTest.Joint => $"all slopes equal {Against(result.Settings.Used)}",
        EstimateTest.Hausman => "the mean group has the same slopes",
        EstimateTest.Identification => "the equation is not identified",
        _ => result.Settings.Used.Restrict ?? "",
    };

    public void Write()
    {
        WriteHeading();
        var against = Against(_used);
        if (_summarize && !result.Method.IsPooled())
            WriteSummary(against);
        else
            _table.Write($"Slopes, tested against {against}", result.Coefficients);
        WriteOverAllUnits();
        PosteriorText.WriteSpread(page, result, _table);
        _table.Write($"Slopes under the restrictions", result.Restricted);
        if (allUnits || (!_summarize && (result.Sample.Units == 1 || result.Deterministic.Any(c => c.Term != "constant"))))
            _table.Write($"Deterministic terms, tested against 0", result.Deterministic);

        DynamicsText.Write(page, result, _table, allUnits);
        foreach (var system in result.Systems.Where(_ => allUnits || result.Sample.Units == 1))
            SystemReport.Write(page, system, allUnits, _table.Write);

        page.Table(
            $"Tests",
            ["Test", "Unit", "Null", "Statistic", "df", "Bootstrap p", CoefficientTable.AsymptoticP(result)],
            labels: 3,
            result.Tests.Where(test => test.Unit is null || !_summarize).Select(test => new[]
            {
                test.Name,
                result.Sample.Units == 1 ? "" : test.Unit ?? "",
                Hypothesis(result, test),
                Fixed(test.Statistic, 2), Fixed(test.Df, 0), Probability(test.BootstrapPValue), Probability(test.PValue),
            }));
        if (result.HasRobustTests)
            page.Line($"These are Wald tests. All but that of homogeneity reject too often if the errors are persistent.");
        PosteriorText.WriteTails(page, result, against);
        WriteChecks();
        WriteWindows();
        SampleText.WriteSpans(page, result.Sample, allUnits);
        if (_summarize || (result.Systems.Count > 0 && !allUnits))
            page.Hint($"Use --all-units, or --format json or csv, for {(_summarize ? "every unit's coefficients" : "each unit's whole system")}.");
        else if (!allUnits && result.HasRobustTests)
            page.Hint("Use --all-units, or --format json or csv, for standard errors and the slopes' Wald tests.");
    }

    private static string IntervalIf(Coefficient slope, IntervalKind kind) =>
        slope.IntervalKind == kind ? Interval(slope.Interval.Low, slope.Interval.High) : "";

    private static string Against(EstimationOptions used)
    {
        var values = used.Null is { Count: > 2 } many && many.All(value => value == 0) ? [0] : used.Null ?? [];
        return string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
    }

    private void WriteHeading()
    {
        var (sample, units) = (result.Sample, result.Settings.Units);
        var automatic = ResultSettings.Automatic(result.Settings);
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
            _used.Ardl is { } orders ? $"ARDL({string.Join(',', orders)}){Mark("ardl")}" : null,
            Range("leads", u => u.Leads),
            _used.LeadsOnly ? "leads only" : Range("lags", u => u.Lags),
            _used.MeanLags is { } meanLags ? $"{Wording.Count(meanLags, "lag")} of the means{Mark("mean_lags")}" : null,
            _used.Controls == default ? null : $"controls {_used.Controls.Name()}{Mark("controls")}",
            result.Method.Takes(nameof(ModelOptions.ArOrder)) ? Range("ar_order", u => u.ArOrder) : null,
            Range("var_order", u => u.VarOrder),
            own is null ? null : kernel,
            _used.Drift ? "drift" : null,
            $"trend {_used.Trend.Name()}",
            _used.Seasonal ? "seasonal dummies" : null,
            _used.TimeEffects ? "time effects" : null,
            _used.CommonTrends ? "common trends" : null,
            sample.Origin.Stationary.Count > 0 ? $"stationary {Wording.List(sample.Origin.Stationary)}" : null);

        var draws = Wording.Count(_used.Bootstrap ?? 0, _used.Resample == Resampling.Wild ? "wild draw" : "draw");
        var factors = _used.Factors is { } count ? Wording.Count(count, "factor") + Mark("factors") : null;
        page.Heading(
            $"{result.Method.Title()}{(_used.OneStep ? ", one step" : "")}: {result.Model}",
            ("Sample", SampleText.Describe(sample)),
            (result.Sampler is null ? "First step" : "Model", firstStep),
            ("Sampler", PosteriorText.Sampler(result)),
            ("Long run", _used.LongRun == default ? null : Join(_used.LongRun.Name() + Mark("lrv"), factors, own is null ? kernel : null)),
            ("Likelihood", result.LogLikelihood is null ? null : $"logarithm {Fixed(result.LogLikelihood, 3)}"),
            (result.Sampler is null ? "Bootstrap" : "Checks",
                _used.Bootstrap > 0 ? $"{draws}, {Fixed(result.FailedDraws, 0)} failed, seed {_used.Seed}" : null));
    }

    private string WindowsCover => WindowsShowMean(result) ? ", as the units' mean" : result.Sample.Units > 1 ? ", over all units" : "";

    private void WriteWindows() => page.Table(
        $"{(_used.Recursive ? "Growing samples" : $"Windows of {_used.Rolling} periods")}{WindowsCover}",
        ["First", "Last", "Term", "Estimate", "Robust interval", "Bootstrap interval", "Asymptotic interval", "Credible interval", "Homogeneity p"],
        labels: 3,
        from window in result.Windows
        from c in window.Overall(WindowsShowMean(result))
        select new[]
        {
            window.First,
            window.Last,
            c.Term,
            Number(c.Estimate),
            IntervalIf(c, IntervalKind.Robust),
            IntervalIf(c, IntervalKind.Bootstrap),
            IntervalIf(c, IntervalKind.Asymptotic),
            IntervalIf(c, IntervalKind.Credible),
            Probability(WaldTest.HomogeneityPValue(window.Tests)),
        });

    private void WriteSummary(string against)
    {
        var terms = result.Coefficients.GroupBy(c => c.Term).Select(term => term.OrderBy(c => c.Estimate).ToList()).ToList();
        var kind = result.Coefficients[0].IntervalKind.Name() + (CoefficientTable.IsUnreliable(result) ? ", unreliable" : "");
        page.Table(
            $"Slopes over {result.Sample.Units:N0} units",
            ["Term", "Mean", "Std. dev.", "Least", "25%", "Median", "75%", "Most", $"Reject {against} ({kind})"],
            labels: 1,
            terms.Select(sorted =>
            {
                var estimates = sorted.ConvertAll(c => c.Estimate);
                var rejected = sorted.Count(c => c.LeadingPValue <= 1 - _used.Level + 1e-12);
                return (string[])[
                    sorted[0].Term,
                    Number(estimates.Mean()),
                    Number(estimates.StandardDeviation()),
                    .. Enumerable.Range(0, 5).Select(quarter => Number(estimates.QuantileCustom(quarter / 4.0, QuantileDefinition.R7))),
                    sorted[0].LeadingPValue is null ? "" : Wording.Count(rejected, "unit")];
            }));
        _table.Write($"Lowest and highest slopes, tested against {against}", terms.SelectMany(sorted => sorted[..Extremes].Concat(sorted[^Extremes..])));
    }

    /// <summary>
    /// Writes the slopes over all units. The mean leads if the slopes differ, and replaces a group mean, whose interval ignores their spread.
    /// </summary>
    private void WriteOverAllUnits()
    {
        void WriteMean() => _table.Write($"Mean of the units' slopes, allowing for their spread", result.Mean);
        var groupMean = result.Method.Summary().GroupMeans(result).Count > 0;
        var caveat = groupMean ? "" : result.MeanLeads ? ", which assumes the equal slopes that the data reject" : ", meaningful if the slopes are homogeneous";
        var meanFirst = ShowsMean(result);

        if (meanFirst)
            WriteMean();
        if (!groupMean || (allUnits && result.Sampler is null) || result.Mean.Count == 0)
            _table.Write($"Over all units ({Pooling(result)}){caveat}", result.Pooled);
        if (!meanFirst)
            WriteMean();
        page.Table(
            $"Pedroni's group t, which assumes independent units and equal slopes",
            ["Term", "Group mean", "Group t", CoefficientTable.AsymptoticP(result)],
            labels: 1,
            result.GroupT.Select(row => new[] { row.Term, Number(row.Estimate), Fixed(row.T, 2), Probability(row.PValue) }));
    }

    private void WriteChecks() => page.Table(
        $"Checks, at 5%",
        ["Check", "Outcome", "Null", "Bootstrap p", CoefficientTable.AsymptoticP(result)],
        labels: 3,
        result.Checks.Select(check => new[]
        {
            check.Name,
            check.Passed ? "passed" : "failed",
            check.Kind switch
            {
                CheckKind.Cointegration => "no cointegration",
                CheckKind.Integration => "the regressors have unit roots",
                CheckKind.Dependence => $"no dependence is left (CD = {Fixed(check.Statistic, 2)})",
                _ => "equal slopes",
            },
            check.Bootstrap ? Probability(check.PValue) : "",
            check.Bootstrap ? "" : Probability(check.PValue),
        }));
}
