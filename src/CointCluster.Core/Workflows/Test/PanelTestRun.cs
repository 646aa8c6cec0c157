using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Puts a family's tests to an observed panel, and gives each statistic its p-values.</summary>
/// <param name="family">The tests.</param>
/// <param name="panel">Each unit's variables, side by side.</param>
/// <param name="term">The variable's name, if it is tested alone.</param>
/// <param name="setting">The rest.</param>
internal sealed class PanelTestRun(TestFamily family, Matrix panel, string? term, TestSetting setting)
{
    private readonly int _units = setting.Units.Length;
    private readonly TestOptions _options = setting.Options;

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

        var job = new PanelTestBootstrapJob(combining.Spec, wanted, new DrawSettings(_options.Resample, shared, _options.Seed));
        var nulls = NullIsFitted ? FittedNulls(combining, job) : setting.PanelNulls.For(combining, wanted, _units, panel.Rows);
        var tally = new Tally([.. wanted.Select(test => (family.PanelTests[test].RightTail, statistics[test].Value))]);
        Replicate(job, _options.Bootstrap ?? 0, tally, "bootstrap draws");
        var published = combining.Published(prepared, figures);
        return [.. wanted.Select((test, i) => Describe(family.PanelTests[test], statistics[test], nulls[i], tally.PValue(i), published))];
    }

    private PanelNull[] FittedNulls(TestFamily combining, PanelTestBootstrapJob bootstrap)
    {
        var job = bootstrap with { Independent = true, Draws = bootstrap.Draws with { Resample = Resampling.Wild, Seed = NullTableGenerator.Seed } };
        var list = new DrawList(job.Tests.Length, setting.FittedDraws);
        Replicate(job, setting.FittedDraws, list, "draws of the null");
        var draws = list.Draws.ToRows();
        PanelNull WithDraws(PanelNull scale, int i) => scale with
        {
            Distribution = draws[i].Length == 0 ? null
                : new DrawnNull(Array.ConvertAll(draws[i], draw => (draw - scale.Mean) / scale.Spread), family.PanelTests[job.Tests[i]].RightTail),
        };

        return [.. setting.PanelNulls.ScalesFor(combining, job.Tests, _units, panel.Rows).Select(WithDraws)];
    }

    private void Replicate(PanelTestBootstrapJob job, int draws, IDrawSink sink, string what)
    {
        if (draws > 0)
            setting.Warnings.AddRange(ReplicationEngine.Run(job, panel, draws, _options.Threads, sink, setting.Context).Warnings(draws, what));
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
        var shared = PanelTestBootstrapJob.SharedSeries(panel, m);
        var responses = family.Spec.Kind == FamilyKind.Rank ? m : 1;
        var copies = setting.Units.Where((_, unit) => !shared.AsSpan(unit * m, responses).Contains(false)).ToList();
        if (copies.Count == 0)
            return shared;
        setting.Warnings.Add(
            $"{Wording.List(copies)} have the same {(responses > 1 ? "series" : term is null ? "left-hand series" : $"'{term}'")} up to level and scale, " +
            "so there are no tests of the panel. Keep one of them.");
        return null;
    }

    private sealed class Tally((bool RightTail, double Observed)[] tests) : IDrawSink
    {
        private readonly int[] _beyond = new int[tests.Length];
        private int _count;

        public int Width => tests.Length;

        public void Add(ReadOnlySpan<double> draw)
        {
            _count++;
            for (var i = 0; i < draw.Length; i++)
                _beyond[i] += (tests[i].RightTail ? draw[i] >= tests[i].Observed : draw[i] <= tests[i].Observed) ? 1 : 0;
        }

        public double? PValue(int test) => _count == 0 ? null : (1.0 + _beyond[test]) / (1.0 + _count);
    }
}
