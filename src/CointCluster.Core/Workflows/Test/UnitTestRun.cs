using CointCluster.Core.Tests;

namespace CointCluster.Core.Workflows;

/// <summary>Puts a family's tests to each observed unit, and gives each statistic its p-value.</summary>
/// <param name="term">The variable's name, if it is tested alone.</param>
internal sealed class UnitTestRun(TestFamily family, Matrix panel, string? term, TestSetting setting)
{
    private readonly string[] _units = setting.Units;
    private readonly TestOptions _options = setting.Options;

    /// <summary>Whether the units' null distributions are simulated. In a long sample the search for lags makes no difference.</summary>
    private bool Simulates => family.Spec.Dummies > 0 || Array.Exists(family.UnitTests, test => test.Case is null)
        || _options.CriticalValues == CriticalValues.Simulated
        || (_options.CriticalValues == CriticalValues.Auto && family.Spec is { Lags: null } or { Bandwidth: >= 0 }
            && panel.Rows <= UnitNulls.LongestSimulated);

    public List<HypothesisTest> Run()
    {
        var wanted = family.UnitTests.Index().Where(test => _options.Wants(test.Item.Name)).ToList();
        if (wanted.Count == 0)
            return [];
        var figures = Measure(forPanel: false);
        var simulated = Simulates ? setting.UnitNulls.OfEachPattern(family, panel.Rows) : null;
        var hypotheses = Array.ConvertAll(family.UnitTests, test => setting.Qualified(test.Null(term ?? "")));
        HypothesisTest Test(int unit, int place, UnitTest test)
        {
            var distribution = simulated?[family.Spec.PatternOf(unit)][place] ?? Plain(test, (int)figures[test.Rows, unit]);
            var result = hypotheses[place].Test(test.Name, figures[test.Statistic, unit], distribution);
            return result with
            {
                Unit = _units[unit],
                Term = term,
                Rank = family.Spec.Rank,
                Lags = (int)figures[test.Lags, unit],
                BreakAfter = test.Date is { } date ? setting.Periods[family.Spec.RunOf(unit, panel.Rows).Start + (int)figures[date, unit] - 1] : null,
            };
        }

        return [.. from unit in Enumerable.Range(0, _units.Length) from test in wanted select Test(unit, test.Index, test.Item)];
    }

    /// <summary>Every unit's figures. It refuses all that cannot be tested at once.</summary>
    public Matrix Measure(bool forPanel)
    {
        List<(int Unit, string Reason)> faults = [];
        var figures = family.MeasureAll(family.Prepare(panel), forPanel, faults).Copy();
        var of = term is null ? "" : $"'{term}' of ";
        return faults.Count == 0
            ? figures
            : throw Exclusion.Refusal(faults.ConvertAll(fault => (_units[fault.Unit], fault.Reason)), _units.Length, (place, why) => $"In {of}{place}, {why}");
    }

    /// <summary>The quantiles behind the units' p-values. Null if those go by each unit's own rows.</summary>
    public double[][][]? Quantiles(Matrix figures)
    {
        var spec = family.Spec;
        if (Simulates)
        {
            var patterns = spec.IsUnbalanced ? setting.UnitNulls.OfEachPattern(family, panel.Rows) : [setting.UnitNulls.Simulated(family, panel.Rows)];
            return Array.ConvertAll(patterns, tests => Array.ConvertAll(tests, distribution => distribution.Values));
        }

        var oneOfEach = Enumerable.Range(0, _units.Length).DistinctBy(spec.PatternOf).OrderBy(spec.PatternOf);
        double[][] Tabulated(int unit) => Array.ConvertAll(family.UnitTests, test => Plain(test, (int)figures[test.Rows, unit]).Values);
        return spec.Lags is null ? null : [.. oneOfEach.Select(Tabulated)];
    }

    /// <summary>One simulation serves a rank test's cases for all ranks.</summary>
    private QuantileNull Plain(UnitTest test, int rows)
    {
        var siblings =
            from tested in family.UnitTests.Select(other => other.Case).OfType<NullCase>()
            from series in tested.IsRank ? Enumerable.Range(1, family.Spec.Variables).Reverse() : [tested.Series]
            select tested with { Series = series };
        return setting.UnitNulls.Plain(test.Case ?? throw new InvalidOperationException("The test has no table."), rows, siblings);
    }
}
