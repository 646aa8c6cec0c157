using CointCluster.Core.Tests.Estimators;
using CsCheck;

namespace CointCluster.Core.Tests.Tests;

/// <summary>No result depends on the units' names or order.</summary>
public class UnitOrderTests
{
    public static TheoryData<TestKind> Kinds => [.. Enum.GetValues<TestKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    [Trait("Speed", "Slow")]
    public void Renaming_and_reordering_units_changes_no_test(TestKind kind) => Gen.Select(Panels(kind), Gen.Bool, Gen.Bool, Gen.Bool).ForAll(3, drawn =>
    {
        var (data, drift, timeEffects, unbalanced) = drawn;
        var panel = unbalanced ? data.ToUnbalanced((unit, t) => t < unit % 3 || t > data.Periods - (unit % 4)) : data.ToPanel();
        var (shuffled, oldNames) = Shuffled(panel, data.Seed);
        var options = new TestOptions(kind) { Bootstrap = 39, Drift = drift, TimeEffects = timeEffects };
        var before = panel.Test(options).Tests;
        var after = shuffled.Test(options).Tests.ToDictionary(test => (test.Name, test.Term, test.Rank, test.Unit is null ? null : oldNames[test.Unit]));

        Assert.Equal(before.Count, after.Count);
        foreach (var test in before)
        {
            var moved = after[(test.Name, test.Term, test.Rank, test.Unit)];
            Same([test.Statistic, test.RawStatistic, test.PublishedZ, test.PValue], [moved.Statistic, moved.RawStatistic, moved.PublishedZ, moved.PValue]);
            Assert.Equal((test.Lags, test.BootstrapPValue), (moved.Lags, moved.BootstrapPValue));
        }
    });

    [Fact]
    public void Renaming_and_reordering_units_changes_no_estimate() => Gen.Select(Gen.OneOf(4, 130), Gen.Int[0, 100_000], Gen.Bool).ForAll(10, drawn =>
    {
        var panel = new RandomPanel(drawn.Item1, 40, 1, 0, drawn.Item2).ToUnbalanced((unit, t) => drawn.Item3 && t == 10 + (unit % 20));
        double?[] Figures(Panel data) => data.Estimate(new EstimationOptions { Bootstrap = drawn.Item1 < 100 ? 39 : 0 }) is var result
            ? [result.Pooled[0].Estimate, result.Pooled[0].RobustPValue, result.Mean[0].PValue, .. result.Checks.Select(check => check.PValue)]
            : [];
        Same(Figures(panel), Figures(Shuffled(panel, drawn.Item2).Panel));
    });

    /// <summary>Short ones, but a break needs room for two regimes.</summary>
    private static Gen<RandomPanel> Panels(TestKind kind) => Gen.Select(Gen.Int[3, 7], Gen.Int[18, 26], Gen.Int[1, 2], Gen.Int[0, 2], Gen.Int[0, 100_000])
        .Select((units, periods, k, dummy, seed) => new RandomPanel(units, periods + (kind == TestKind.Break ? 14 : 0), k, dummy, seed));

    private static void Same(double?[] before, double?[] after)
    {
        foreach (var (one, other) in before.Zip(after))
            Expect.Near(one ?? 0, other ?? 0, 1e-6, scale: 1e-3);
    }

    private static (Panel Panel, Dictionary<string, string> OldNames) Shuffled(Panel panel, int seed)
    {
        string[] order = [.. panel.Units];
        new Random(seed).Shuffle(order);
        if (order.SequenceEqual(panel.Units))
            Array.Reverse(order);
        string[] names = [.. order.Select((_, i) => $"renamed {i}")];
        Variable[] Moved(string[] variables) =>
            Array.ConvertAll(variables, name => new Variable(name, Array.ConvertAll(order, unit => panel.Series(unit, name))));
        var labels = panel.Labels;
        var moved = Panel.Unbalanced(names, panel.Periods, Moved(labels.Responses), Moved(labels.Regressors), Moved(labels.Dummies));
        return (moved, names.Zip(order).ToDictionary());
    }
}
