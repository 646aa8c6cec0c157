using CointCluster.Core.Replication;

namespace CointCluster.Core.Tests;

/// <summary>The null distributions of the units' tests. Their seed is fixed, so they depend on the sample's shape, periods and dummies alone.</summary>
internal sealed class UnitNulls(int? threads, RunContext context)
{
    /// <summary>The <see cref="TestFamily.LargestNull"/> of most families.</summary>
    public const int Draws = 10_000, LongestSimulated = 1_000;

    /// <summary>The most patterns that each get the full draws. More patterns share so many patterns' draws.</summary>
    private const int PatternsInFull = 20;

    private const int FewestDraws = 1_000;

    private readonly Dictionary<(NullCase, int), QuantileNull> _plain = [];
    private readonly Dictionary<(TestFamilySpec, int Periods, int Draws), QuantileNull[]> _simulated = [];

    public static int SimulatedPeriods(TestFamily family, int periods) =>
        family.Spec.Patterns is null ? (int)Math.Min(periods, Math.Max(family.LargestNull.Periods, 4 * family.FewestPeriods(panel: true))) : periods;

    /// <summary>The distribution for a regression with no lags and no dummies: from the table, or else simulated by the same means.</summary>
    /// <param name="siblings">Cases to simulate with it, if the table does not cover it.</param>
    public QuantileNull Plain(NullCase test, int rows, IEnumerable<NullCase> siblings)
    {
        if (_plain.TryGetValue((test, rows), out var known))
            return known;
        if (NullTable.Find(test, rows) is { } tabulated)
            return _plain[(test, rows)] = tabulated;
        NullCase[] cases = [.. siblings.Append(test).Distinct().Where(other => NullTable.Find(other, rows) is null).OrderBy(other => other.Series)];
        foreach (var (drawn, draws) in NullTableJob.Simulate(cases, Math.Min(rows, LongestSimulated), Draws, threads, context))
            _plain[(drawn, rows)] = QuantileNull.Of(draws, drawn.RightTail);
        return _plain[(test, rows)];
    }

    /// <summary>The distribution of each unit test, from draws that repeat all of it: the search for lags, the bandwidth and the dummies.</summary>
    /// <remarks>If the units' dummies differ, it is that of a unit picked at random.</remarks>
    public QuantileNull[] Simulated(TestFamily family, int periods)
    {
        var dummies = family.Spec.Patterns;
        var draws = family.LargestNull.Draws;
        return Simulate(family.Spec with { Patterns = dummies?.ForUnits(Math.Min(dummies.OfUnit.Length, draws)) }, periods, draws);
    }

    /// <summary>The <see cref="Simulated"/> distributions for each pattern of periods and dummies.</summary>
    public QuantileNull[][] OfEachPattern(TestFamily family, int periods)
    {
        if (family.Spec.Patterns is not { Patterns.Length: > 1 } units)
            return [Simulated(family, periods)];
        var cases = units.Patterns.Select((pattern, place) => (Spec: family.Spec with { Patterns = units.Only(place) }, pattern.Periods.Length)).ToList();
        var most = family.LargestNull.Draws;
        var draws = Math.Clamp(PatternsInFull * most / cases.Distinct().Count(), FewestDraws, most);
        return [.. cases.Select(own => Simulate(own.Spec, own.Length, draws))];
    }

    private QuantileNull[] Simulate(TestFamilySpec spec, int periods, int draws)
    {
        var family = spec.Create();
        periods = SimulatedPeriods(family, periods);
        if (_simulated.TryGetValue((spec, periods, draws), out var known))
            return known;
        var figures = DrawList.Run(new IndependentNullJob(spec, periods), draws, threads, context).T;
        return _simulated[(spec, periods, draws)] =
            Array.ConvertAll(family.UnitTests, test => QuantileNull.Of(figures.Span(test.Statistic).ToArray(), test.RightTail));
    }
}
