using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Puts a family's tests to an observed panel, and gives each statistic its p-values.</summary>
/// <param name="term">The variable's name, if it is tested alone.</param>
internal sealed class PanelTestRun(TestFamily family, Matrix panel, string? term, TestSetting setting)
{
    private readonly int _units = setting.Units.Length;
    private readonly TestOptions _options = setting.Options;
    private readonly PanelSample _sample = new(new PanelShape(setting.Units.Length, panel.Rows, family.Spec.Variables, 0, true, Responses: 0), panel);

    /// <summary>Whether the null distribution depends on the data: on the size of drifts, or on unit roots in a test of causality.</summary>
    private bool NullIsFitted => setting.FittedDraws > 0 && family.Spec.Kind switch
    {
        FamilyKind.UnitRoot or FamilyKind.Cointegration or FamilyKind.Rank => setting.DriftNoticed || family.Spec.Drift,
        FamilyKind.Causality => family.ModelOf(panel).Integrated.Contains(true),
        _ => false,
    };

    public List<HypothesisTest> Run()
    {
        int[] wanted = [.. Enumerable.Range(0, family.PanelTests.Length).Where(test => _options.Wants(family.PanelTests[test].Name))];
        if (wanted.Length == 0)
            return [];
        var units = new UnitTestRun(family, panel, term, setting);
        var figures = units.Measure(forPanel: true);
        if (SharedVariables() is not { } shared)
            return [];

        var combinesPValues = family.PanelTests.OfType<FisherTest>().Any();
        var combining = (family.Spec with { UnitQuantiles = combinesPValues ? units.Quantiles(figures) : null }).Create();
        var prepared = family.Prepare(panel);
        var statistics = wanted.Zip(combining.PanelStatistics(wanted, prepared, figures)).ToDictionary();
        foreach (var test in wanted.Where(test => !double.IsFinite(statistics[test].Value)))
            setting.Warnings.Add($"`{family.PanelTests[test].Name}` is left out, since one of its regressions is singular or has no critical values here.");
        wanted = Array.FindAll(wanted, test => double.IsFinite(statistics[test].Value));
        if (wanted.Length == 0)
            return [];

        var tested = new FamilyStatistics(combining.Spec, wanted);
        var nulls = NullIsFitted ? FittedNulls(combining, tested) : setting.PanelNulls.For(combining, wanted, _units, panel.Rows);
        var settings = new DrawSettings(_options.Seed, _options.Resample, shared);
        var bootstrap = new Bootstrap(_sample, settings, _options.Bootstrap ?? 0, setting.Context.On(_options.Threads));
        var draws = bootstrap.Run(GeneratorOf(combining.Spec), tested, Array.ConvertAll(wanted, test => statistics[test].Value));
        setting.Warnings.AddRange(bootstrap.Warnings());
        double? Drawn(int i) => draws.PValue(i, family.PanelTests[wanted[i]].RightTail ? Tail.Right : Tail.Left);
        var published = combining.Published(prepared, figures);
        return [.. wanted.Select((test, i) => Describe(family.PanelTests[test], statistics[test], nulls[i], Drawn(i), published))];
    }

    /// <summary>Resampled dates stand for the first release, in which each unit of a balanced panel had its own VAR in differences.</summary>
    private Generator GeneratorOf(TestFamilySpec spec) =>
        _options.Resample == Resampling.Dates && spec is { Kind: FamilyKind.UnitRoot or FamilyKind.Cointegration, Patterns: null }
            ? new NoCointegration(new Specification(_sample.Shape, spec.Trend, ControlSet.Own, false, default), SieveRules.Differences)
            : new TestNull(spec);

    private PanelNull[] FittedNulls(TestFamily combining, FamilyStatistics tested)
    {
        var bootstrap = new Bootstrap(_sample, new DrawSettings(NullTable.Seed), setting.FittedDraws, setting.Context.On(_options.Threads));
        var draws = bootstrap.Keep(new TestNull(combining.Spec, Independent: true), tested);
        setting.Warnings.AddRange(bootstrap.Warnings("draws of the null"));
        PanelNull WithDraws(PanelNull scale, int i) => scale with
        {
            Distribution = draws[i].Length == 0 ? null
                : new DrawnNull(Array.ConvertAll(draws[i], draw => (draw - scale.Mean) / scale.Spread), family.PanelTests[tested.Tests[i]].RightTail),
        };

        return [.. setting.PanelNulls.ScalesFor(combining, tested.Tests, _units, panel.Rows).Select(WithDraws)];
    }

    private HypothesisTest Describe(PanelTest test, PanelStatistic statistic, PanelNull scale, double? bootstrap, Dictionary<string, PublishedForm> published)
    {
        var distribution = test is FisherTest && _options.CriticalValues == CriticalValues.Table ? new ChiSquareNull(2 * _units) : scale.Distribution;
        if (distribution is null)
            setting.Warnings.Add($"The p-value of `{test.Name}` is unavailable, since the panel is too large to simulate. `--bootstrap 199` gives one.");
        PublishedForm? form = published.TryGetValue(test.Name, out var found) ? found : null;
        return setting.Qualified(family.PanelNull(term ?? "")).Test(test.Name, (statistic.Value - scale.Mean) / scale.Spread, distribution, bootstrap) with
        {
            Term = term,
            Rank = family.Spec.Rank,
            Lags = statistic.Lags,
            Df = test.Df?.Invoke(_units),
            RawStatistic = form?.Raw,
            PublishedZ = form?.Z,
        };
    }

    /// <summary>For each column, whether another unit has it too. Null if that goes for a unit's responses, which leaves no panel to test.</summary>
    private bool[]? SharedVariables()
    {
        var m = family.Spec.Variables;
        var shared = DrawSettings.Shared(_sample.OriginalRegressors());
        var responses = family.Spec.Kind == FamilyKind.Rank ? m : 1;
        var copies = setting.Units.Where((_, unit) => !shared.AsSpan(unit * m, responses).Contains(false)).ToList();
        if (copies.Count == 0)
            return shared;
        setting.Warnings.Add(
            $"{Wording.List(copies)} have the same {(responses > 1 ? "series" : term is null ? "left-hand series" : $"'{term}'")} up to level and scale, " +
            "so there are no tests of the panel. Keep one of them.");
        return null;
    }
}
