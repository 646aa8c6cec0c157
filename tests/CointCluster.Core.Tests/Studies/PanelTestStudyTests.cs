using CointCluster.Studies;

namespace CointCluster.Core.Tests.Studies;

/// <summary>A short form of the study `panel-tests`. All nulls together have the samples to keep the mean size near 5%.</summary>
[Trait("Speed", "Slow")]
public class PanelTestStudyTests
{
    private const int Samples = 200;

    private static readonly NullKind[] Kinds = Enum.GetValues<NullKind>();

    /// <summary>A test of size 5% passes this in 999 of 1,000 runs. Without its bootstrap, none does under a falling variance.</summary>
    private static readonly Bounds EachTest = new(0.1, 11);

    private static readonly Bounds MeanSize = new(3.5, 6.5);

    public static TheoryData<NullKind> BootstrappedKinds => [.. Kinds.Except([NullKind.Independence])];

    [Fact]
    public void Without_a_bootstrap_the_tests_keep_their_size_on_independent_units() =>
        KeepTheirSize(Kinds.Select(kind => new NullDesign(kind, Features.Plain, 30, 15)), bootstrap: false);

    [Fact]
    public void Without_a_bootstrap_the_sizes_allow_for_drifts_dummies_and_spans()
    {
        (NullKind Kind, Features Features)[] designs =
        [
            (NullKind.UnitRoot, Features.Dummies), (NullKind.NoCointegration, Features.Drift | Features.Declared), (NullKind.NoCointegration, Features.Drift),
            (NullKind.UnitRoot, Features.Unbalanced), (NullKind.NoCointegration, Features.Unbalanced), (NullKind.Independence, Features.Unbalanced),
        ];
        KeepTheirSize(designs.Select(design => new NullDesign(design.Kind, design.Features, 10, 30)), bootstrap: false);
    }

    [Theory]
    [InlineData(PanelTestGrid.AllThree)]
    [InlineData(PanelTestGrid.AllThree | Features.Unbalanced)]
    public void The_bootstrap_keeps_its_size_under_drift_a_factor_and_falling_variance(Features features) =>
        KeepTheirSize(Kinds.Except([NullKind.Independence]).Select(kind => new NullDesign(kind, features, 10, 30)), bootstrap: true);

    [Theory]
    [MemberData(nameof(BootstrappedKinds))]
    public void The_bootstrap_has_power(NullKind kind)
    {
        var tests = new NullDesign(kind, Features.Alternative, 10, 100).Rejections(samples: 20).FindAll(test => test.Bootstrap);
        Assert.NotEmpty(tests);
        tests.ForEach(test => Bounds.AtLeast(50).HoldShare(test.Share, test.Test));
    }

    [Fact]
    public void Dummies_do_not_blunt_the_bootstrap_of_equal_slopes()
    {
        var tests = new NullDesign(NullKind.EqualSlopes, Features.Dummies, 30, 30).Rejections(2 * Samples);
        new Bounds(2.5, 8).HoldShare(tests.Single(test => test.Bootstrap).Share);
    }

    [Fact]
    public void Breusch_and_Pagans_test_keeps_its_size_with_far_more_units_than_periods() =>
        Assert.All(new NullDesign(NullKind.Independence, Features.Plain, 1_000, 12).Rejections(Samples), test => EachTest.HoldShare(test.Share, test.Test));

    private static void KeepTheirSize(IEnumerable<NullDesign> designs, bool bootstrap)
    {
        List<double> means = [];
        foreach (var design in designs)
        {
            var tests = design.Rejections(Samples, bootstrap ? NullDesign.Draws : 0).FindAll(test => test.Bootstrap == bootstrap);
            tests.ForEach(test => EachTest.HoldShare(test.Share, $"{test.Test} on {design}"));
            means.Add(tests.Average(test => test.Share));
        }

        MeanSize.HoldShare(means.Average());
    }
}
