namespace CointCluster.Data.Tests;

public class FormulaTests : FileTest
{
    private const string Lines = "unit,t,y,x,net price / A,1,1,1,5 / A,2,1,2,6 / A,3,1,4,7 / B,1,1,8,8 / B,2,1,16,0 / B,3,1,32,9";

    [Theory]
    [InlineData("`net price`", "8 0 9")]
    [InlineData("lag(x, 1)", "8 16")]
    [InlineData("lead(x,2)", "32")]
    [InlineData("I(x - lag(x))", "8 16")]
    [InlineData("I(1 + x * 2 - x / 4)", "15 29 57")]
    [InlineData("I(-x^2 / 2^2^0 - (1 - `net price`))", "-25 -129 -504")]
    [InlineData("I(log(x) / log(2) + sqrt(abs(-4)) * exp(0))", "5 6 7")]
    public void Terms_are_computed_within_each_unit(string term, string expected)
    {
        var panel = Read(Lines, new() { Balance = Balance.Strict }, $"y~{term}");
        Assert.Equal(expected, string.Join(' ', panel.Series("B", term.Trim('`')).Select(value => Math.Round(value, 12))));
        Assert.Empty(panel.Origin.Warnings);
    }

    [Fact]
    public void The_window_is_cut_before_a_lag_is_taken() => Assert.Equal(["3"], Read(Lines, new() { From = "2", To = "3" }, "y ~ lag(x, 1)").Periods);

    [Fact]
    public void A_lag_never_reaches_across_a_gap() =>
        Assert.Equal([4.0, 5], Read("t,y,x / 1,1,1 / 2,1,2 / 4,1,4 / 5,1,5 / 6,1,6", model: "y ~ lag(x, 1)").Series("series", "lag(x, 1)"));

    [Theory]
    [InlineData("y", "character 2", "'~'")]
    [InlineData("y ~", "character 4", "a column")]
    [InlineData("y ~ x - 1", "character 7", "`--trend`")]
    [InlineData("y ~ net price", "character 9", "backticks")]
    [InlineData("y ~ ln(x)", "character 5", "log, exp")]
    [InlineData("y ~ lag(x, -1)", "character 12", "whole number")]
    [InlineData("y ~ I(x + ", "character 11", "a column")]
    [InlineData("y ~ x + x", "'x' is given twice", "once")]
    [InlineData("y ~ log(`net price`)", "unit B, period 2", "the value 0")]
    [InlineData("y ~ I(x / `net price`)", "unit B, period 2", "16 / 0")]
    [InlineData("y ~ lag(x, 3)", "No period", "lag()")]
    public void A_bad_formula_is_refused_with_its_place(string model, string place, string advice) =>
        Expect.Refusal(() => Read(Lines, model: model), place, advice);

    [Fact]
    public void Depth_and_regressors_have_limits()
    {
        static string Nested(int depth) => $"y ~ I{new string('(', depth)}x{new string(')', depth)}";
        Assert.Equal(2, Read(Lines, model: Nested(32)).Units.Count);
        Expect.Refusal(() => Read(Lines, model: Nested(33)), "the limit is 32");
        Expect.Refusal(() => Read(Lines, model: "y ~ " + string.Join(" + ", Enumerable.Range(0, 17).Select(i => $"x{i}"))), "the limit is 16");
    }
}
