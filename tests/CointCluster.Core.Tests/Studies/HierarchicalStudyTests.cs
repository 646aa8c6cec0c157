using CointCluster.Studies;

namespace CointCluster.Core.Tests.Studies;

/// <summary>Short forms of the studies `sampler`, `twins` and `real-relations`, with the manual's bounds.</summary>
[Trait("Speed", "Slow")]
public class HierarchicalStudyTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_sampler_passes_the_joint_test(int model)
    {
        var (scores, moved) = SamplerStudy.Models[model].Test.Run(samples: 600);
        Assert.True(SamplerStudy.LargestScore.Hold(scores.Max(Math.Abs)), $"A z score is {scores.Max(Math.Abs):F1}.");
        Assert.InRange(moved, 0.99, 1);
    }

    [Fact]
    public void The_joint_test_notices_a_sampler_with_another_prior()
    {
        var scores = SamplerStudy.Models[0].Test.Run(samples: 600, priors => priors with { SlopeSpread = 2 * priors.SlopeSpread }).Scores;
        Assert.False(SamplerStudy.LargestScore.Hold(scores.Max(Math.Abs)));
    }

    [SharedFact]
    public void On_a_twin_the_intervals_cover_are_as_narrow_as_the_prototypes_and_the_units_beat_DOLS()
    {
        var relation = Relation.Named("health");
        var result = TwinStudy.Simulate(relation, Twin.Fitted, samples: 50);
        TwinStudy.EachCovers.HoldShare(TwinStudy.Means(result)[0].Coverage.Value);
        TwinStudy.UnitsCover.HoldShare(TwinStudy.Units(result)[0].Coverage.Value);
        Assert.InRange(TwinStudy.Means(result)[0].Width / relation.TrialWidth ?? 2, 0.85, 1.15);
        Assert.True(TwinStudy.UnitsError.Hold(TwinStudy.ErrorRatios(result).Single()));
    }

    [Fact]
    public void With_common_trends_the_interval_covers_where_a_global_trend_moves_both_sides() =>
        Bounds.AtLeast(90).HoldShare(SamplerStudy.Intervals(FactorDesign.Named("global-trend"), samples: 30)[0].Coverage.Value);

    /// <summary>The prototype gives 1.06 [0.85, 1.27].</summary>
    [SharedFact]
    public void House_prices_have_the_prototypes_slope_under_any_seed()
    {
        var panel = Relation.Named("houses").Read();
        var means = Enumerable.Range(1, 3).Select(seed => panel.Estimate(new() { Method = Method.Hierarchical, Seed = seed, Checks = false }).Mean[0]).ToList();
        Assert.InRange(RealDataStudy.Movement(means.Select(mean => (mean.CiLow ?? 0, mean.CiHigh ?? 0))), 0, 0.05);
        Assert.Equal(1.06, means[0].Estimate, 0.03);
        Assert.Equal(0.85, means[0].CiLow ?? 0, 0.03);
        Assert.Equal(1.27, means[0].CiHigh ?? 0, 0.03);
    }
}
