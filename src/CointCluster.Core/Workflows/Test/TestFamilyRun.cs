using CointCluster.Core.Inference;
using CointCluster.Core.Replication;
using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Puts a family of tests to observed series, and gives each statistic its p-values.</summary>
internal sealed class TestFamilyRun(TestFamily family, string[] units, TestOptions options, NullDistributions nulls, RunContext context, List<string> warnings)
{
    /// <param name="panel">Each unit's variables, side by side.</param>
    /// <param name="term">The variable's name, if it is tested alone.</param>
    public List<HypothesisTest> Run(Matrix panel, string? term)
    {
        var whole = units.Length > 1 && family.PanelTests.Any(test => options.Wants(test.Name));
        var figures = family.MeasureAll(panel, unit => term is null ? $"unit {units[unit]}" : $"'{term}' of unit {units[unit]}", whole);
        var cases = Array.ConvertAll(family.UnitTests, test => test.Case);
        var hypotheses = Array.ConvertAll(family.UnitTests, test => test.Null(term ?? ""));
        List<HypothesisTest> tests = whole ? [.. OfPanel(panel, figures, term)] : [];
        for (var unit = 0; unit < units.Length; unit++)
        {
            foreach (var (i, test) in family.UnitTests.Index().Where(test => options.Wants(test.Item.Name)))
            {
                var distribution = nulls.For(test.Case, (int)figures[test.Rows, unit], cases);
                tests.Add(
                    hypotheses[i].Test(test.Name, figures[test.Statistic, unit], distribution) with
                    {
                        Unit = units[unit],
                        Term = term,
                        Lags = (int)figures[test.Lags, unit],
                    });
            }
        }

        return tests;
    }

    private IEnumerable<HypothesisTest> OfPanel(Matrix panel, Matrix figures, string? term)
    {
        var shape = new PanelShape(units.Length, panel.Rows, family.Spec.Variables, 0, true, Responses: 0);
        var shared = Sieve.SharedRegressors(new PanelSample(shape, panel).OriginalRegressors());
        if (units.Where((_, unit) => shared[unit * family.Spec.Variables]).ToList() is { Count: > 0 } copies)
        {
            warnings.Add(
                $"{Wording.List(copies)} have the same {(term is null ? "left-hand series" : $"'{term}'")} up to level and scale, " +
                "so there are no tests of the panel. Keep one of them.");
            yield break;
        }

        var statistics = new double[family.PanelTests.Length];
        family.PanelStatistics(panel, figures, statistics);
        var references = nulls.For(family, units.Length, panel.Rows);
        var tally = new Tally(family.PanelTests, statistics);
        if (options.Bootstrap is > 0 and var draws)
        {
            var job = new PanelTestBootstrapJob(family.Spec, shape, new DrawSettings(options.Resample, shared, options.Seed));
            var failures = ReplicationEngine.Run(job, panel, draws, options.Threads, tally, context);
            warnings.AddRange(failures.Warnings(draws, "bootstrap draws"));
        }

        foreach (var (i, (test, (mean, spread, distribution))) in family.PanelTests.Zip(references).Index())
        {
            if (!double.IsFinite(statistics[i]))
            {
                warnings.Add($"`{test.Name}` is left out, since one of its regressions is singular in this panel.");
                continue;
            }

            if (distribution is null)
                warnings.Add($"The p-value of `{test.Name}` is unavailable, since the panel is too large to simulate. `--bootstrap 199` gives one.");
            var result = family.PanelNull(term ?? "").Test(test.Name, (statistics[i] - mean) / spread, distribution, tally.PValue(i));
            yield return result with { Term = term, Lags = family.Spec.Lags };
        }
    }

    private sealed class Tally(PanelTest[] tests, double[] observed) : IDrawSink
    {
        private readonly int[] _beyond = new int[tests.Length];
        private int _count;

        public int Width => tests.Length;

        public void Add(ReadOnlySpan<double> draw)
        {
            _count++;
            for (var i = 0; i < draw.Length; i++)
                _beyond[i] += (tests[i].RightTail ? draw[i] >= observed[i] : draw[i] <= observed[i]) ? 1 : 0;
        }

        public double? PValue(int test) => _count == 0 ? null : (1.0 + _beyond[test]) / (1.0 + _count);
    }
}
