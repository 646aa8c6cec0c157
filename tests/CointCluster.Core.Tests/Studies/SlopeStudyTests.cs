using CointCluster.Studies;

namespace CointCluster.Core.Tests.Studies;

/// <summary>Short forms of the studies `slopes`, `unbalanced` and `estimators`. Several designs together must keep the manual's bounds.</summary>
[Trait("Speed", "Slow")]
public class SlopeStudyTests
{
    private const int Samples = 80;

    /// <summary>No single design may hide among the others. A test of size 6% passes this in 99 of 100 runs, and Wald's on `persistent` in none.</summary>
    private static readonly Bounds EachDesign = Bounds.AtMost(13);

    [Fact]
    public void The_leading_tests_keep_their_size()
    {
        string[] cases = ["plain", "persistent", "calming", "stirring", "short", "drifting", "neighbours", "moving-average", "crisis"];
        var results = Run([.. cases.Select(FactorDesign.Named), SlopeStudy.WithThreeRegressors("persistent"), SlopeStudy.WithThreeRegressors("calming")]);
        KeepTheirSize(results);
        Bounds.AtMost(5).HoldShare(results[0].Rejections("cointegration-check"));
        Bounds.AtMost(10).HoldShare(results.Average(result => result.Rejections("integration-check")));
    }

    [Fact]
    public void They_keep_it_on_unbalanced_panels()
    {
        var results = Run(UnbalancedStudy.Designs("plain"), samples: 100);
        KeepTheirSize(results);
        SlopeStudy.UnitSize.HoldShare(results.Average(result => result.Rejections("robust-t-shortest")));
    }

    [Fact]
    public void Different_slopes_are_noticed_and_their_mean_keeps_its_size()
    {
        var result = SlopeStudy.Run(new FactorDesign("different-slopes"), 2 * Samples);
        Bounds.AtLeast(90).HoldShare(result.Rejections("homogeneity"));
        SlopeStudy.UnitSize.HoldShare(result.Rejections("robust-t"));
        SlopeStudy.PooledSize.HoldShare(result.Rejections("mean-t"));
    }

    [Theory]
    [InlineData("spurious", "cointegration-check")]
    [InlineData("stationary-x", "integration-check")]
    public void A_check_fails_where_its_assumption_does(string name, string check) =>
        Bounds.AtLeast(90).HoldShare(SlopeStudy.Run(new FactorDesign(name), Samples).Rejections(check));

    [Fact]
    public void The_robust_tests_have_nearly_the_power_of_Wald_s()
    {
        var power = SlopeStudy.Run(new FactorDesign("plain"), Samples, tested: 0.95);
        Assert.InRange(power.Rejections("robust-t") / power.Rejections("t"), 0.8, 1.5);
        Assert.InRange(power.Rejections("robust-pooled-t") / power.Rejections("pooled-t"), 0.8, 1.5);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    public void On_a_staggered_panel_Dsur_beats_Dols_and_Dsur_on_the_balanced_part(int? leadsAndLags)
    {
        var efficiency = UnbalancedStudy.MeasureEfficiency(leadsAndLags, samples: 300);
        Assert.InRange(efficiency.OfDols, 0, 0.7);
        Assert.InRange(efficiency.OfBalancedUnits, 0, 1);
        Assert.InRange(efficiency.OfBalancedPooled, 0, 1);
    }

    [Fact]
    public void Sparing_lags_halve_the_error_of_a_short_panel()
    {
        Assert.InRange(SlopeStudy.ShortSampleError(LagRule.Sparing, Samples), 0, 0.27);
        Assert.InRange(SlopeStudy.ShortSampleError(LagRule.Bic, Samples), 0.4, 0.5);
    }

    [Fact]
    public void Sparing_is_bic_from_fifty_periods_on()
    {
        IEnumerable<(int?, int?)> Shifts(int periods, LagRule rule) => SimulationDesign.FactorPanel(30).Generate(periods)
            .Estimate(new EstimationOptions { Bootstrap = 0, LagRule = rule }).Settings.Units.Select(unit => (unit.Leads, unit.Lags));
        Assert.Equal(Shifts(50, LagRule.Bic), Shifts(50, LagRule.Sparing));
        Assert.Single(Shifts(49, LagRule.Sparing).Distinct());
        Assert.True(Shifts(49, LagRule.Bic).Distinct().Count() > 1);
    }

    [Fact]
    public void Johansens_bootstrap_keeps_its_size() => SlopeStudy.PooledSize.HoldShare(SlopeStudy.JohansenTest(200).BootstrapSize!.Value.Value);

    [Fact]
    public void Restricted_Dsur_is_the_most_precise_in_the_plain_case()
    {
        var scores = EstimatorStudy.Estimators.Select(estimator => EstimatorStudy.Score(new FactorDesign("plain"), estimator, Samples, draws: null));
        Assert.Equal("rdsur", scores.MinBy(score => score.RootMse)?.Estimator);
    }

    [Fact]
    public void The_means_over_units_take_a_global_trend_out()
    {
        var design = new FactorDesign("global-trend");
        var withMeans = EstimatorStudy.Score(design, EstimatorStudy.WithCommonTrends, 2 * Samples);
        Bounds.AtMost(9).HoldShare(withMeans.Size);
        Bounds.AtMost(9).HoldShare(EstimatorStudy.Score(design, "ccemg", 2 * Samples).Size);
        Assert.InRange(withMeans.RootMse / EstimatorStudy.Score(design, "dsur", 2 * Samples, draws: null).RootMse, 0, 0.65);
    }

    /// <summary>Each design gets a seed of its own, since with one they would share their shocks.</summary>
    private static List<SimulationResult> Run(FactorDesign[] designs, int samples = Samples) =>
        [.. designs.Select((design, index) => SlopeStudy.Run(design, samples, seed: index + 1))];

    private static void KeepTheirSize(List<SimulationResult> results)
    {
        (string Test, Bounds Size)[] claims =
            [("robust-t", SlopeStudy.UnitSize), ("robust-pooled-t", SlopeStudy.PooledSize), ("homogeneity", SlopeStudy.HomogeneitySize)];
        foreach (var (test, size) in claims)
        {
            results.ForEach(result => EachDesign.HoldShare(result.Rejections(test), $"{test} on {result.Case}"));
            size.HoldShare(results.Average(result => result.Rejections(test)), test);
        }
    }
}
