namespace CointCluster.Cli.Tests;

/// <summary>Differences, dummies, seasons and time effects in a model.</summary>
public class ModelTermTests
{
    private static readonly string Parity = $"\"{Repository.Parity}\"", Panel3 = $"\"{Repository.Panel3}\"";

    [Theory]
    [InlineData("diff(ls)", "I(ls - lag(ls))")]
    [InlineData("diff(exp(ls) + 1, 4)", "I(exp(ls) - lag(exp(ls), 4))")]
    [InlineData("diff(diff(ls))", "I(ls - 2 * lag(ls) + lag(ls, 2))")]
    public async Task A_difference_is_a_term_less_its_lag(string term, string written)
    {
        async Task<double[]> Run(string variable) => await Statistics($"unit-root {Parity} --variables \"{variable}\" --lags 1 --tests adf");
        Assert.Equal(await Run(written), await Run(term), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [InlineData("D.ls", "diff(ls)")]
    [InlineData("l2.ls", "lag(ls, 2)")]
    [InlineData("LD.ls", "lag(diff(ls))")]
    [InlineData("F.D2.ls", "lead(diff(diff(ls)))")]
    [InlineData("S4.ls", "diff(ls, 4)")]
    public async Task Statas_operators_get_a_hint(string stata, string term) =>
        (await Tool.Run($"estimate {Parity} --model \"ld ~ {stata}\"")).IsRefusal($"write {term}.");

    [Theory]
    [InlineData("unit-root")]
    [InlineData("cointegration")]
    [InlineData("causality")]
    [InlineData("homogeneity")]
    [InlineData("dependence")]
    public async Task What_a_dummy_does_to_the_levels_changes_no_test(string kind)
    {
        using var folder = new TempFolder();
        var file = folder.Write(File.ReadLines(Repository.Panel3).Select((line, row) => $"{line},{(row == 0 ? "step" : (row - 1) % 60 < 25 ? "0" : "1")}"));
        async Task<double[]> Run(string model) => await Statistics($"{kind} \"{file}\" --model \"{model}\" --deterministic step --lags 1 --bootstrap 0");
        Assert.Equal(await Run("y ~ x"), await Run("I(y + 30 * step) ~ I(x - 7 * step)"), (a, b) => Math.Abs(a - b) < 1e-7 * Math.Max(Math.Abs(a), 1));
    }

    /// <summary>A dummy that counts the periods is a trend, for which Fuller's table has -3.50 at 5% in 50 periods and -3.45 in 100, and not -2.9.</summary>
    [Fact]
    public async Task The_critical_values_allow_for_a_dummy()
    {
        var result = (await Tool.Run($"test unit-root {Panel3} --units A --variables y --deterministic t --lags 0 --tests adf --format json")).Json;
        Assert.Equal(-3.49, result.Rows("tests").Single().Number("critical_5"), 0.05);
    }

    [Theory]
    [InlineData("estimate {0} --model y~x --seasonal", "needs quarters or months")]
    [InlineData("estimate {0} --model y~x --time-effects --units A,B", "at least 3")]
    [InlineData("estimate {0} --model y~x+I(t^2) --time-effects", "'I(t^2)' moves alike in all units")]
    [InlineData("test unit-root {0} --variables y --bandwidth 59", "at most 40")]
    [InlineData("test causality {0} --model y~x --lags 0", "nothing to test")]
    [InlineData("test homogeneity {0} --model y~x --units A", "compares units")]
    [InlineData("test rank {0} --model y~x+I(abs(t-30))", "is a dummy")]
    public async Task Terms_that_the_data_cannot_carry_are_refused(string line, string cause) =>
        (await Tool.Run(line.Replace("{0}", Panel3, StringComparison.Ordinal))).IsRefusal(cause);

    [Fact]
    public async Task Under_time_effects_each_unit_keeps_its_own_response_to_a_dummy()
    {
        using var folder = new TempFolder();
        string Dummies(int row) => $"{(row < 120 && row % 60 >= 25 ? 1 : 0)},{(row % 60 >= 10 + (row / 60 * 9) ? 1 : 0)},{row / 60 * 20},1";
        var file = folder.Write(File.ReadLines(Repository.Panel3).Select((line, row) => $"{line},{(row == 0 ? "step,staggered,size,one" : Dummies(row - 1))}"));
        Task<Outcome> Run(string model, string dummy) =>
            Tool.Run($"estimate \"{file}\" --model \"{model}\" --method ols --deterministic {dummy} --time-effects --bootstrap 0 --format json");
        async Task<double[]> Slopes(string model) => [.. (await Run(model, "step")).Json.Rows("coefficients").Select(slope => slope.Number("estimate"))];

        Assert.Equal(await Slopes("y ~ x"), await Slopes("I(y + size * step) ~ x"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.DoesNotContain("different dates", (await Run("y ~ x", "step")).Error, StringComparison.Ordinal);
        Expect.Parts((await Run("y ~ x", "staggered")).Error, "staggered at different dates");
        Assert.Equal(
            await Statistics($"homogeneity \"{file}\" --model y~x --bootstrap 0"),
            await Statistics($"homogeneity \"{file}\" --model y~x --bootstrap 0 --deterministic one"),
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public async Task A_series_that_all_units_share_may_come_first_in_a_test_of_the_rank()
    {
        Task<double[]> Run(string variables) => Statistics($"rank {Parity} --variables {variables} --lags 1 --tests fisher-trace --bootstrap 19");
        var first = await Run("uis,is");
        Assert.Equal(2, first.Length);
        Assert.Equal(await Run("is,uis"), first, (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public async Task A_simulation_takes_time_effects()
    {
        async Task<double> Mse(string option) =>
            (await Tool.Run($"simulate factor-panel --case global-trend --replications 100 --estimators pdols --format json {option}")).Json
                .Rows("estimates").First().Number("mse");
        Assert.True(await Mse("--time-effects") < await Mse(""));
    }

    private static async Task<double[]> Statistics(string line) =>
        [.. (await Tool.Run($"test {line} --format json")).Json.Rows("tests").Select(test => test.Number("statistic"))];
}
