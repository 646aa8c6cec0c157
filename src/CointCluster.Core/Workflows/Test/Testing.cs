using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>One question's tests from start to finish.</summary>
internal sealed class Testing(TestRequest request, RunContext context)
{
    private readonly Panel _panel = request.Panel;
    private readonly TestOptions _options = request.Options;

    /// <summary>Samples of one shape may share these, which then are simulated once.</summary>
    public UnitNulls UnitNulls { get; init; } = new(request.Options.Threads, context);

    public PanelNulls PanelNulls { get; init; } = new(request.Options.Threads, context, request.Options.CriticalValues == CriticalValues.Table);

    /// <summary>The draws for a null that depends on the data, as in <see cref="TestSetting.FittedDraws"/>.</summary>
    public int FittedDraws { get; init; } = EstimationOptions.AutomaticDraws(request.Panel.Sample.Shape);

    public static string ModelName(Labels labels) => labels.Responses.Length == 0 ? string.Join(", ", labels.Regressors) : labels.Formula;

    public static IEnumerable<UnitSpan> Spans(Panel panel) =>
        from unit in panel.Units.Index()
        let runs = panel.Sample.Shape.RunsOf(unit.Index)
        select new UnitSpan(unit.Item, panel.Header.Periods[runs[0].Start], panel.Header.Periods[runs[^1].End - 1], Coverage.Count(runs));

    /// <summary>All of a panel's periods, before any are lost to lags.</summary>
    public static EstimationSample SampleOf(Panel panel) => new()
    {
        Units = panel.Units.Count,
        Periods = panel.Periods.Count,
        First = panel.Periods[0],
        Last = panel.Periods[^1],
        Origin = panel.Origin with { Available = panel.Origin.Available ?? panel.Sample.Shape.Observations() },
        Spans = panel.Sample.Shape.Coverage is null ? [] : [.. Spans(panel)],
    };

    public TestResult Run()
    {
        var labels = _panel.Labels;
        var checks = new SeriesChecks(request);
        checks.RefuseDeterministic();
        List<string> warnings = [.. _panel.Origin.Warnings, .. OfOptions(), .. PanelTerms.Warnings(_panel, _options.Trend), .. checks.Warnings()];
        var setting = new TestSetting(labels.Units, _options, UnitNulls, PanelNulls, context, warnings)
        {
            Periods = _panel.Header.Periods,
            IfRejected = checks.StationaryResponse,
            FittedDraws = _options.CriticalValues == CriticalValues.Table ? 0 : FittedDraws,
        };
        var (tests, regimes) = _options.Kind == TestKind.Break && request.HasPanelTests ? new CommonBreakRun(_panel, setting).Run() : ([], []);
        foreach (var group in request.Groups)
            tests.AddRange(Run(group, setting with { DriftNoticed = group.Intersect(checks.Drifting).Any() }));
        warnings.AddRange(OfResults(tests));
        return new TestResult
        {
            Model = ModelName(labels),
            Sample = SampleOf(_panel),
            Settings = _options with { Threads = null },
            Deterministic = labels.Dummies,
            Tests = tests.FindAll(test => _options.Wants(test.Name)),
            Regimes = regimes,
            Warnings = [.. warnings.Distinct()],
        };
    }

    /// <summary>Each test with all of its ranks, before the next.</summary>
    private static IEnumerable<HypothesisTest> ByName(IEnumerable<HypothesisTest> tests) => tests.GroupBy(test => test.Name).SelectMany(named => named);

    private IEnumerable<HypothesisTest> Run(int[] group, TestSetting setting)
    {
        var shape = _panel.Sample.Shape;
        var series = request.Series(group);
        var term = group.Length == 1 ? _panel.Labels.Variables[group[0]] : null;
        if (_options.Kind == TestKind.Dependence)
        {
            var withDummies = request.Series([.. group, .. Enumerable.Range(shape.Width - shape.Dummies, shape.Dummies)]);
            var tests = DependenceTests.Run(withDummies, setting.Units, term, _options, setting.Warnings);
            if (shape.UsedUp == UsedUp.PeriodMeans)
                setting.Warnings.Add("`--time-effects` makes the errors sum to about zero in each period, which these tests mistake for dependence.");
            return tests;
        }

        var ofUnits = request.UnitFamilies.SelectMany(family => new UnitTestRun(family, series, term, setting).Run()).ToList();
        var ofPanel = request.PanelFamilies.SelectMany(family => new PanelTestRun(family, series, term, setting).Run());
        return [.. ByName(ofPanel), .. ofUnits.GroupBy(test => test.Unit).SelectMany(ByName)];
    }

    private IEnumerable<string> OfOptions()
    {
        var given = request.Given;
        if (!request.HasPanelTests && given.Bootstrap > 0)
            yield return "`--bootstrap` was ignored: it serves the tests of a panel, but for those of dependence.";
        if (given is { Kind: TestKind.Dependence, Drift: true })
            yield return "`--drift` was ignored: it changes no test of dependence. For series that trend, use `--trend linear`.";
        (string Name, bool Ignored)[] unused =
        [
            ("--lags", given is { Kind: TestKind.Homogeneity, Lags: not null }),
            ("--leads", given.Leads > 0 && (_options.Leads == 0 || !request.HasPanelTests)),
            ("--lag-criterion", given.LagCriterion != _options.LagCriterion),
            ("--bandwidth", given.Bandwidth != _options.Bandwidth),
        ];
        foreach (var (name, _) in unused.Where(option => option.Ignored))
            yield return $"`{name}` has no part in these tests, and was ignored.";
    }

    private IEnumerable<string> OfResults(List<HypothesisTest> tests)
    {
        var periods = Enumerable.Range(0, _panel.Units.Count).Min(_panel.Sample.Shape.PeriodsOf);
        var fromTable = _options.CriticalValues == CriticalValues.Table || (_options is { CriticalValues: CriticalValues.Auto, Lags: not null });
        var taken = tests.Max(test => test.Lags) * request.Groups[0].Length;
        if (_options.Kind == TestKind.Rank && fromTable && _panel.Labels.Dummies.Length == 0 && 10 * taken > periods)
        {
            yield return $"The lags take {taken} coefficients in each equation, of {periods:N0} periods. " +
                "The critical values are for a VAR without them, so the tests reject too often. Use `--critical-values simulated`.";
        }

        if (request.HasPanelTests && _options is { Bootstrap: 0, Kind: TestKind.Break })
        {
            yield return "The tests of a common break have no p-values without a bootstrap. Use `--bootstrap 199` or more.";
        }
        else if (request.HasPanelTests && _options.Bootstrap == 0)
        {
            yield return "Without a bootstrap, the panel tests but `cips` and `phillips-sul` assume independent units. " +
                "Check that with `test dependence`, or use `--bootstrap 999`.";
        }
    }
}
