using CointCluster.Core.Numerics;
using CointCluster.Core.Tests.Estimators;

namespace CointCluster.Core.Tests.Inference;

public class HypothesisTests
{
    private static readonly Labels Names = new(["1", "1.5", "Korea, Rep.", "Guinea-Bissau"], ["y"], ["x", "lag(x, 1)"], []);

    [Theory]
    [InlineData("1.x = 1.5", "1*0 = 1.5")]
    [InlineData("1.5.x=1.x", "-1*0 1*2 = 0")]
    [InlineData("Korea, Rep..lag(x, 1) = 1, Guinea-Bissau.x == 0", "1*5 = 1; 1*6 = 0")]
    [InlineData("`Korea, Rep.`.lag(x,1) - 2*1.x + 1 = -1e1", "-2*0 1*5 = -11")]
    [InlineData("1.x = 1.5.x = 1", "1*0 -1*2 = 0; 1*2 = 1")]
    public void Restrictions_are_read_with_any_unit_name(string text, string expected) => Assert.Equal(
        expected,
        string.Join("; ", RestrictionParser.Parse(text, Names.Units, Names.Regressors, pooled: false)
            .Select(r => $"{string.Join(' ', r.Slopes.Zip(r.Weights, (slope, weight) => $"{weight}*{slope}"))} = {r.Value + 0}")));

    [Theory]
    [InlineData("USA.x = 1", "character 1", "UNIT.TERM")]
    [InlineData("1.x", "'='", "ends there")]
    [InlineData("1.x * 1.5.x = 1", "character 7", "number")]
    [InlineData("1.x = 1.x", "Restriction 1", "no slope")]
    [InlineData("", "character 1", "ends there")]
    public void A_bad_restriction_is_refused_with_its_place(string text, string place, string advice) =>
        Expect.Refusal(() => RestrictionParser.Parse(text, Names.Units, Names.Regressors, pooled: false), place, advice);

    [Fact]
    public void A_redundant_restriction_is_refused_by_number() => Expect.Refusal(
        () => new RandomPanel(2, 80, 1, 0, 1).ToPanel().Estimate(new EstimationOptions { Restrict = "U0.x0 = 1, U1.x0 = 1, U0.x0 = U1.x0" }), "Restriction 3");

    /// <summary>From R's pchisq.</summary>
    [Theory]
    [InlineData(10_300, 9_999, 0.0173342318543166)]
    [InlineData(99_000, 99_999, 0.987449134182035)]
    [InlineData(3.5, 1, 0.0613688291394019)]
    [InlineData(300, 16, 2.55061380082932e-54)]
    public void Chi_square_tails_match_R(double statistic, int df, double expected) => Expect.Near(expected, Tails.ChiSquare(statistic, df), 1e-8);

    /// <summary>From R's qchisq.</summary>
    [Theory]
    [InlineData(1, 3.84145882069412)]
    [InlineData(99, 123.225221453362)]
    [InlineData(10_000, 10233.7488976779)]
    public void Critical_values_match_R_and_give_back_five_percent(int df, double critical)
    {
        Expect.Near(critical, Tails.ChiSquareCritical(0.05, df), 1e-10);
        Expect.Near(0.05, Tails.ChiSquare(critical, df), 1e-8);
        Expect.Near(0.05, Tails.NormalTwoSided(Tails.NormalCritical(0.95)), 1e-12);
    }

    [Fact]
    public void P_values_fall_with_the_statistic_and_stay_probabilities()
    {
        double[] normal = [.. new[] { 0, -3, 10, -40.0 }.Select(Tails.NormalTwoSided)], chi = [.. new[] { -40, 0, 10, 1e6 }.Select(s => Tails.ChiSquare(s, 3))];
        Assert.All(new[] { normal, chi }, values => Assert.Equal(values.OrderDescending(), values));
        Assert.All(normal.Concat(chi), p => Assert.InRange(p, 0, 1));
        Expect.Near(1.52397060483211e-23, normal[2], 1e-10);
    }
}
