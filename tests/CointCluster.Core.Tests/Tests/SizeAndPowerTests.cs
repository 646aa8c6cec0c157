using Xunit.Abstractions;

namespace CointCluster.Core.Tests.Tests;

/// <summary>A short form of the study in docs/simulations.md. With COINTCLUSTER_SIZE_STUDY=full it prints every cell of the whole.</summary>
[Trait("Speed", "Slow")]
public class SizeAndPowerTests(ITestOutputHelper output)
{
    private const int Samples = 200;

    private static readonly bool Full = Environment.GetEnvironmentVariable("COINTCLUSTER_SIZE_STUDY") == "full";

    /// <summary>Two standard errors of so short a run.</summary>
    private static readonly double Slack = 2 * Math.Sqrt(0.05 * 0.95 / Samples);

    private static readonly (int Units, int Samples)[] Panels = [(10, 1_000), (100, 400)];

    public static TheoryData<NullKind> Kinds => [.. Enum.GetValues<NullKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Tests_keep_their_size_and_have_power(NullKind kind)
    {
        foreach (var (features, units, periods, samples) in Full ? Cells(kind) : [])
            Print(kind, features, units, periods, SizeStudy.Run(kind, features, units, periods, samples, draws: units > 100 ? 0 : SizeStudy.Draws));

        Assert.All(SizeStudy.Run(kind, Features.Plain, 30, 15, Samples, draws: 0), HasItsSize);
        if (kind == NullKind.Independence)
            return;
        Assert.All(Bootstrapped(SizeStudy.Run(kind, Features.Drift | Features.Factor | Features.Calming, 10, 30, Samples)), HasItsSize);
        Assert.All(Bootstrapped(SizeStudy.Run(kind, Features.Alternative, 10, 100, samples: 20)), test => Assert.True(test.Value >= 0.5, $"{test}"));
    }

    [Theory]
    [InlineData(NullKind.UnitRoot, Features.Dummies)]
    [InlineData(NullKind.NoCointegration, Features.Drift | Features.Declared)]
    [InlineData(NullKind.NoCointegration, Features.Drift)]
    [InlineData(NullKind.UnitRoot, Features.Unbalanced)]
    [InlineData(NullKind.NoCointegration, Features.Unbalanced)]
    [InlineData(NullKind.Independence, Features.Unbalanced)]
    public void Without_a_bootstrap_the_sizes_allow_for_drifts_dummies_and_spans(NullKind kind, Features features) =>
        Assert.All(SizeStudy.Run(kind, features, 10, 30, Samples, draws: 0), HasItsSize);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Unbalanced_panels_keep_the_sizes(NullKind kind)
    {
        Features[] designs = kind == NullKind.Independence
            ? [Features.Plain]
            : [Features.Drift | Features.Factor | Features.Calming, Features.Plain, Features.Serial | Features.Factor, Features.TimeEffects];
        var cells = from features in designs from panel in Panels select (Features: features | Features.Unbalanced, panel.Units, panel.Samples);
        foreach (var (features, units, samples) in Full ? cells : [])
            Print(kind, features, units, 30, SizeStudy.Run(kind, features, units, 30, samples));

        Assert.All(Bootstrapped(SizeStudy.Run(kind, designs[0] | Features.Unbalanced, 10, 30, Samples)), HasItsSize);
    }

    [Fact]
    public void Dummies_do_not_blunt_the_bootstrap_of_equal_slopes() =>
        Assert.InRange(SizeStudy.Run(NullKind.EqualSlopes, Features.Dummies, 30, 30, 2 * Samples)["pesaran-yamagata*"], 0.025, 0.08);

    [Fact]
    public void Breusch_and_Pagans_test_keeps_its_size_with_far_more_units_than_periods() =>
        Assert.All(SizeStudy.Run(NullKind.Independence, Features.Plain, 1_000, 12, Samples), HasItsSize);

    private static IEnumerable<KeyValuePair<string, double>> Bootstrapped(Dictionary<string, double> rates) => rates.Where(rate => rate.Key.EndsWith('*'));

    private static void HasItsSize(KeyValuePair<string, double> test) => Assert.True(test.Value > 0 && test.Value <= 0.08 + Slack, $"{test}");

    private static IEnumerable<(Features Features, int Units, int Periods, int Samples)> Cells(NullKind kind)
    {
        Features[] independent = [Features.Plain, Features.Drift, Features.Trend];
        Features[] others = [Features.Drift | Features.Declared, Features.Factor, Features.Calming, Features.Drift | Features.Factor | Features.Calming];
        Features[] further = [Features.Serial | Features.Factor, Features.Dummies, Features.TimeEffects];
        Features[] alternatives = [Features.Alternative, Features.Alternative | Features.Factor];
        int[] lengths = [15, 30, 100];

        var ofDependence = kind == NullKind.Independence;
        return
        [
            .. from features in ofDependence ? independent : [.. independent, .. others]
               from panel in Panels
               from periods in lengths
               select (features, panel.Units, periods, panel.Samples),
            .. from features in ofDependence ? [] : further from panel in Panels select (features, panel.Units, 30, panel.Samples),
            .. from features in ofDependence ? [] : alternatives select (features, 10, 100, 1_000),
            .. from periods in lengths select (Features.Plain, 3_000, periods, periods < 100 ? 400 : 200),
        ];
    }

    private void Print(NullKind kind, Features features, int units, int periods, Dictionary<string, double> rates) =>
        output.WriteLine($"{kind}; {features}; {units} x {periods}: {string.Join(", ", rates.Select(rate => $"{rate.Key} {100 * rate.Value:F1}"))}");
}
