using System.Text.Json.Nodes;

namespace CointCluster.Cli.Tests;

/// <summary><c>cointcluster test</c>, against Hamilton's chapter 19 and outside programs.</summary>
public class TestCommandTests
{
    private static readonly string Ppp = $"\"{Repository.Shared("data/hamilton_ppp.csv")}\"",
        Consumption = $"\"{Repository.Shared("data/hamilton_coninc.csv")}\"";
    private static readonly string Parity = $"\"{Repository.Parity}\"", Pair = $"\"{Repository.Pair60}\"";

    [SharedFact]
    public async Task Hamiltons_unit_root_figures_are_reproduced()
    {
        var levels = await Tests($"unit-root {Ppp} --variables p,pstar,s --lags 12 --trend linear");
        Assert.Equal([-1.95, -0.13, -1.58], levels["adf"].Select(test => Math.Round(test.Number("statistic"), 2)));
        var known = await Tests($"unit-root {Ppp} --variables \"I(p - s - pstar)\" --lags 12");
        Assert.Equal([-2.04, 2.19, -6.35, -1.71], Statistics(known, "adf", "adf-f", "pp-rho", "pp-t").Select(value => Math.Round(value, 2)));
        Expect.Parts(known["adf"].Single().Text("null")!, "unit root");
    }

    [SharedFact]
    public async Task Hamiltons_cointegration_figures_are_reproduced()
    {
        var ppp = await Tests($"cointegration {Ppp} --model \"p ~ s + pstar\" --lags 12 --drift");
        Assert.Equal([-7.54, -2.02, -2.73], Statistics(ppp, "po-rho", "po-t", "engle-granger").Select(value => Math.Round(value, 2)));
        var consumption = await Tests($"cointegration {Consumption} --model \"c ~ y\" --lags 6 --drift");
        Assert.Equal((-32.0, -4.28), (Math.Round(Statistics(consumption, "po-rho")[0], 1), Math.Round(Statistics(consumption, "po-t")[0], 2)));
        Assert.Equal(-3.80, ppp["po-t"].Single().Number("critical_5"), 0.05);
        Assert.Equal(-3.42, consumption["po-t"].Single().Number("critical_5"), 0.05);
        Assert.Equal(-21.5, consumption["po-rho"].Single().Number("critical_5"), 0.8);

        // His -27.1 is for 500 periods, where NullTableTests checks it. For these 202, MacKinnon's surface in urca gives this.
        Assert.Equal(-26.269, ppp["po-rho"].Single().Number("critical_5"), 0.1);
        Assert.True(ppp["po-t"].Single().Number("p_value") > 0.05 && consumption["po-t"].Single().Number("p_value") < 0.05);
    }

    [SharedFact]
    public async Task Unit_root_tests_match_arch()
    {
        var tests = await Tests($"unit-root {Consumption} --variables c --lags 6 --trend linear");
        Assert.Equal([-1.8846726355, -2.1263761354, 0.3237056326], Statistics(tests, "adf", "pp-t", "kpss"), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(0.663, tests["adf"].Single().Number("p_value"), 0.01);
    }

    [SharedFact]
    public async Task The_trace_test_matches_urca() => Assert.Equal(
        [37.812478593, 15.811445946, 6.194316643],
        Statistics(await Tests($"rank {Ppp} --variables p,s,pstar --lags 11"), "trace"),
        (a, b) => Math.Abs(a - b) < 1e-8);

    [Theory]
    [InlineData(0, 31.323, 3)]
    [InlineData(1, 20.3886, 4)]
    public async Task The_trace_test_matches_gretl(int lags, double trace, int digits) =>
        Assert.Equal(trace, Statistics(await Tests($"rank {Pair} --variables y,x --lags {lags}"), "trace")[0], digits);

    /// <summary>CD, IPS and Maddala-Wu are R plm's, of which the last two depend on its tables; CIPS is NumPy's.</summary>
    [Fact]
    public async Task Panel_tests_match_plm()
    {
        Assert.Equal(79.88678766, Statistics(await Tests($"dependence {Parity} --model \"ls ~ ld\""), "cd")[0], 1e-8);
        var roots = await Tests($"unit-root {Parity} --variables ls --lags 2 --bootstrap 0");
        Assert.Equal(-2.01657678, Statistics(roots, "cips")[0], 1e-8);
        Assert.Equal(-0.04, Statistics(roots, "ips")[0], 0.05);

        // With dfcor = TRUE, since our t ratios divide by the degrees of freedom. Without it, plm gives 28.2.
        Assert.Equal(26.92, Statistics(roots, "fisher")[0], 0.2);
    }

    [Fact]
    public async Task A_panel_gets_all_twelve_cointegration_tests_whatever_the_threads()
    {
        var command = $"test cointegration \"{Repository.Panel3}\" --model \"y ~ x\" --bootstrap 99 --format json";
        var one = await Tool.Run($"{command} --threads 1");
        Assert.Equal(one, await Tool.Run($"{command} --threads 3"));
        var panel = one.Json.Rows("tests").Where(test => test.Text("unit") is null).ToList();
        Assert.Equal(
            [("pedroni", 7), ("westerlund", 4), ("kao", 1)], panel.CountBy(test => test.Text("name")!.Split('-')[0]).Select(count => (count.Key, count.Value)));
        Assert.All(panel, test => Assert.InRange(test.Number("bootstrap_p_value"), 0.01, 0.1));
    }

    [Fact]
    public async Task Tests_can_be_chosen_by_name()
    {
        var chosen = await Tests($"unit-root {Parity} --variables ls --tests adf");
        Assert.Equal(
            Statistics(await Tests($"unit-root {Parity} --variables ls --bootstrap 0"), "adf"), Assert.Single(chosen).Select(test => test.Number("statistic")));
        (await Tool.Run($"test rank {Parity} --variables ls,ld --tests adf")).IsRefusal("'adf'", "trace, max-eigen");
    }

    [Theory]
    [InlineData("I(0 * x + 5)")]
    [InlineData("I(3 * t)")]
    public async Task A_deterministic_series_is_refused_by_name(string term) =>
        (await Tool.Run($"test unit-root \"{Repository.Panel3}\" --variables \"{term}\"")).IsRefusal(term, "deterministic", "3 units (A, B, C)");

    [Theory]
    [InlineData("unit-root")]
    [InlineData("cointegration")]
    [InlineData("rank")]
    public async Task Scale_and_level_change_no_test(string kind)
    {
        async Task<double[]> Run(string model) =>
            [.. (await Tests($"{kind} {Pair} --model \"{model}\"")).SelectMany(tests => tests).Select(test => test.Number("statistic"))];
        Assert.Equal(await Run("y ~ x"), await Run("I(1000 * y) ~ I(1e-6 * x + 1)"), (a, b) => Math.Abs(a - b) < 1e-6 * Math.Abs(a));
    }

    [Theory]
    [InlineData("unit-root")]
    [InlineData("cointegration")]
    [InlineData("rank")]
    public async Task Short_samples_run_or_give_the_rows_needed(string kind)
    {
        using var folder = new TempFolder();
        string Head(int rows) => $"{kind} \"{folder.Write(File.ReadLines(Repository.Pair60).Take(rows + 1))}\" --model \"y ~ x\"";
        Assert.All((await Tests(Head(20))).SelectMany(tests => tests), test => Assert.InRange(test.Number("p_value"), 0, 1));
        (await Tool.Run($"test {Head(7)}")).IsRefusal("needs", "the data hold 7");
    }

    [Fact]
    public async Task An_estimate_warns_of_no_cointegration_and_lists_the_units_in_JSON()
    {
        var command = $"estimate {Parity} --model \"ls ~ ld\" --bootstrap 0";
        var run = await Tool.Run($"{command} --format json");
        Expect.Parts(run.Error, "no clear sign of cointegration");
        Assert.Contains("AUS", run.Json["checks"]![0]!.Rows("units").Select(unit => (string?)unit));
        Assert.DoesNotContain("no clear", (await Tool.Run($"{command} --no-checks")).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("no clear", (await Tool.Run($"estimate \"{Repository.Panel3}\" --model y~x --bootstrap 0")).Error, StringComparison.Ordinal);
    }

    private static async Task<ILookup<string, JsonNode>> Tests(string line) =>
        (await Tool.Run($"test {line} --format json")).Json.Rows("tests").ToLookup(test => test.Text("name")!);

    private static double[] Statistics(ILookup<string, JsonNode> tests, params string[] names) =>
        [.. names.SelectMany(name => tests[name]).Select(test => test.Number("statistic"))];
}
