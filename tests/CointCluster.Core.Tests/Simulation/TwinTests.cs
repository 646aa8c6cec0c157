using CointCluster.Data;
using MathNet.Numerics.Statistics;

namespace CointCluster.Core.Tests.Simulation;

public class TwinTests
{
    private const int Periods = 150;

    private static readonly Panel Real = SimulationDesign.FactorPanel(12, "crisis", 2).WithMissing(MissingPattern.Staggered).Generate(Periods);

    public static TheoryData<Twin> Kinds => [.. Enum.GetValues<Twin>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_twin_has_the_gaps_of_its_panel_and_but_for_adrift_the_slopes_that_it_claims(Twin kind)
    {
        var design = SimulationDesign.Like(Real, kind);
        var twin = design.Generate(Periods, seed: 2);
        var estimate = twin.Estimate(new EstimationOptions { Method = Method.Dols, Bootstrap = 0 });

        Assert.All(Real.Units, unit => Assert.Equal(Real.Series(unit, "y").Select(double.IsNaN), twin.Series(unit, "y").Select(double.IsNaN)));
        Assert.Equal(kind is Twin.Echo or Twin.Collage, Real.Series("1", "x2").SequenceEqual(twin.Series("1", "x2")));
        Assert.NotEqual(twin.Series("1", "y"), design.Generate(Periods, seed: 3).Series("1", "y"));
        Assert.Equal(kind != Twin.Adrift, estimate.Checks[0].Passed);
        Assert.All(design.MeanSlopes, slope => Assert.Equal(1, slope, 0.1));
        if (kind != Twin.Adrift)
            Assert.All(estimate.Mean.Zip(design.MeanSlopes), pair => Assert.Equal(pair.Second, pair.First.Estimate, 0.08));
    }

    [Fact]
    public void A_crisis_keeps_its_date_and_the_regressors_their_drift()
    {
        var twin = SimulationDesign.Like(Real, Twin.Fitted).Generate(Periods);
        double Error(string unit, int t) => twin.Series(unit, "y")[t] - twin.Series(unit, "x1")[t] - twin.Series(unit, "x2")[t];
        double Shock(int t) => twin.Units.Take(4).Sum(unit => Math.Pow(Error(unit, t) - Error(unit, t - 1), 2));
        Assert.InRange(Enumerable.Range(1, Periods - 1).Where(t => !double.IsNaN(Shock(t))).MaxBy(Shock), Periods / 2, (Periods / 2) + 1);

        var parity = PanelFile.Read(Repository.Parity, "ls ~ ld");
        var design = SimulationDesign.Like(parity, Twin.Fitted);
        static double Rise(Panel panel) => panel.Series("ZAF", "ld")[^1] - panel.Series("ZAF", "ld")[0];
        Assert.Equal(Rise(parity), Enumerable.Range(1, 20).Select(seed => Rise(design.Generate(104, seed))).Mean(), 0.15);
    }

    [Fact]
    public void A_simulation_measures_the_estimate_that_a_user_would_get_of_each_sample()
    {
        var design = SimulationDesign.Like(Real, Twin.Collage);
        var options = new SimulationOptions { Periods = Periods, Replications = 1, Estimators = ["mg", "dfe"], Ardl = [1, 1], Seed = 4 };
        var rows = design.Simulate(options).Intervals;
        var estimate = design.Generate(Periods, seed: 4).Estimate(new EstimationOptions { Method = Method.MeanGroup, Ardl = [1, 1], Bootstrap = 0 });
        var errors = estimate.Coefficients.Where(slope => slope.Term == "x2").Select(slope => slope.Estimate - design.MeanSlopes[1]);

        Assert.Equal(["mg mean", "mg mean", "dfe mean", "dfe mean", "mg units", "mg units"], rows.Select(row => $"{row.Estimator} {row.Slope}"));
        Assert.Equal(estimate.Mean[1].Estimate - design.MeanSlopes[1], rows[1].Bias.Value, 1e-12);
        Assert.Equal(errors.RootMeanSquare(), rows[^1].Rmse.Value, 1e-12);
    }

    [Fact]
    public void What_a_twin_cannot_do_is_refused()
    {
        var design = SimulationDesign.Like(Real, Twin.Fitted);
        Expect.Refusal(() => design.Generate(50), "the 150 periods of its panel");
        Expect.Refusal(() => design.WithMissing(MissingPattern.Holes), "gaps of its own");
        Expect.Refusal(() => design.Simulate(new() { Periods = Periods, Replications = 1, Estimators = ["dsur-known"] }), "'dsur-known'", "hierarchical");
        Expect.Refusal(() => design.Simulate(new() { Periods = Periods, Replications = 1, Null = [1, 1] }), "Remove `--null`");
        Expect.Refusal(() => SimulationDesign.Like(PanelFile.Read(Repository.Parity, "ls + is ~ ld"), Twin.Echo), "one relation");
    }
}
