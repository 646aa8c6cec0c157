using static CointCluster.Reports.Page;

namespace CointCluster.Reports;

/// <summary>The results of <c>test</c>, for reading.</summary>
internal static class TestReport
{
    public static void Write(Page page, TestResult result, bool allUnits)
    {
        var (settings, sample) = (result.Settings, result.Sample);
        page.Heading(
            $"Tests of {settings.Kind switch { TestKind.UnitRoot => "unit roots", TestKind.Break => "a break", var kind => kind.Name() }}: {result.Model}",
            ("Sample", SampleText.Describe(sample)),
            ("Settings", string.Join(", ", Settings(result).OfType<string>())));
        foreach (var variable in result.Tests.GroupBy(test => test.Term))
        {
            var (of, byUnit) = (variable.Key is null ? "" : $" of {variable.Key}", variable.ToLookup(test => test.Unit is not null && sample.Units > 1));
            WriteWhole(page, $"{(sample.Units > 1 ? "Panel tests" : "Tests")}{of}", [.. byUnit[false]]);
            WriteRegimes(page, result, allUnits || sample.Units <= UnitsListed);
            WriteUnits(page, $"Each unit's tests{of}: the statistic, and its p-value in brackets", [.. byUnit[true]], allUnits || sample.Units <= UnitsListed);
        }

        SampleText.WriteSpans(page, sample, allUnits);
    }

    public static string Label(HypothesisTest test) => test.Rank is { } rank ? $"{test.Name}, rank {rank}" : test.Name;

    private static IEnumerable<string?> Settings(TestResult result)
    {
        var settings = result.Settings;
        var lags = settings.Lags >= 0 ? $"{settings.Lags}" : settings is { Kind: TestKind.Dependence, Lags: null } ? "0" : "auto";
        var detrended = result.Sample.Units > 1
            && settings is { Kind: TestKind.Cointegration, Trend: Trend.Constant, CriticalValues: not CriticalValues.Table };
        return
        [
            settings.Kind == TestKind.Homogeneity ? null : $"lags {lags}",
            settings.Leads > 0 ? $"leads {settings.Leads}" : null,
            settings.Bandwidth >= 0 ? $"bandwidth {settings.Bandwidth}" : null,
            $"trend {settings.Trend.Name()}",
            !settings.Drift ? null : detrended ? "drift (a trend in the panel tests)" : "drift",
            settings.TimeEffects ? "time effects" : null,
            result.Deterministic.Count > 0 ? $"dummies {Wording.List(result.Deterministic, 4)}" : null,
            settings.Bootstrap > 0 ? $"{settings.Bootstrap} bootstrap draws, seed {settings.Seed}" : null,
        ];
    }

    private static string P(HypothesisTest test) =>
        test.PValue is not { } p ? "unavailable" : test.Bound is { } bound ? FormattableString.Invariant($"{bound}{p:0.####}") : Probability(p);

    private static void WriteWhole(Page page, FormattableString title, List<HypothesisTest> tests)
    {
        page.Table(
            title,
            ["Test", "Break after", "Lags", "Raw", "Published z", "Statistic", "1%", "5%", "10%", "Bootstrap p", "p"],
            labels: 2,
            tests.Select(t => new[]
            {
                Label(t),
                t.BreakAfter ?? "",
                Fixed(t.Lags, 0),
                Fixed(t.RawStatistic, 3),
                Fixed(t.PublishedZ, 3),
                Fixed(t.Statistic, 3),
                Fixed(t.Critical1, 2),
                Fixed(t.Critical5, 2),
                Fixed(t.Critical10, 2),
                Probability(t.BootstrapPValue),
                P(t),
            }));
        foreach (var alike in tests.GroupBy(test => (test.Null, test.Verdict)))
        {
            var which = alike.Count() <= 5
                ? string.Join(", ", alike.Select(test => test.Name))
                : $"The {alike.Count()} tests with p {(alike.First().Rejects ? "up to" : "over")} 0.05";
            page.Line($"{which}: {alike.Key.Null} {alike.Key.Verdict}");
        }
    }

    private static void WriteRegimes(Page page, TestResult result, bool everyUnit) => page.Table(
        $"Slopes up to {result.Tests.Select(test => test.BreakAfter).FirstOrDefault()}, and after it",
        ["Unit", "Term", "Before", "After"],
        labels: 2,
        from slope in result.Regimes
        where everyUnit || slope.Unit is null
        select new[] { slope.Unit ?? "Mean", slope.Term, Number(slope.Before), Number(slope.After) });

    private static void WriteUnits(Page page, FormattableString title, List<HypothesisTest> tests, bool everyUnit)
    {
        static string Cell(HypothesisTest test) => $"{Fixed(test.Statistic, 2)} ({P(test)}) {test.BreakAfter}".TrimEnd();
        var kinds = tests.GroupBy(Label).ToList();
        if (everyUnit)
        {
            page.Table(
                tests.Exists(test => test.BreakAfter is not null) ? (FormattableString)$"{title}, and the last period before any break" : title,
                ["Unit", "Lags", .. kinds.Select(kind => kind.Key)],
                labels: 1,
                tests.GroupBy(test => test.Unit)
                    .Select(string[] (unit) => [unit.Key ?? "", Fixed(unit.First().Lags, 0), .. unit.Select(Cell)]));
        }
        else if (tests.Count > 0)
        {
            page.Hint("Use --all-units, or --format json or csv, for each unit's tests.");
        }

        foreach (var kind in kinds)
        {
            var rejecting = kind.Where(test => test.Rejects).Select(test => test.Unit ?? "").ToList();
            var names = rejecting.Count > 0 ? $": {Wording.List(rejecting)}" : "";
            page.Line($"{kind.Key}: {kind.First().Null} It is rejected at 5% in {rejecting.Count:N0} of {kind.Count():N0} units{names}.");
        }
    }
}
