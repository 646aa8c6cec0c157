using System.Text.Json.Nodes;

namespace CointCluster.Cli.Tests;

/// <summary>The figures that users compare with Stata's, R's and published tables.</summary>
public class PublishedTestTests
{
    private static readonly string Grunfeld = $"{Data("grunfeld")} --unit firm", Health = $"{Data("xtwest")} --unit ctr --model \"loghex ~ loggdp\"";

    [SharedTheory]
    [InlineData(1, 3.0226286, 4.5227351, 3.2896001)]
    [InlineData(2, 3.8756859, 2.9657199, 1.6831970)]
    public async Task Dumitrescu_and_Hurlins_test_matches_plm(int lags, double w, double z, double tilde)
    {
        var test = (await OfPanel($"causality {Grunfeld} --model \"inv ~ value\" --lags {lags}")).Single();
        Assert.Equal([w, z, tilde], [Figure(test, "raw_statistic"), Figure(test, "published_z"), Figure(test, "statistic")]);
        Assert.InRange(test.Number("bootstrap_p_value"), 0.05, 1);
    }

    [SharedFact]
    public async Task Dumitrescu_and_Hurlins_test_matches_plm_on_unequal_spans()
    {
        var data = $"\"{Repository.Shared("data/jasa2.csv")}\" --unit id --from 1961 --balance all";
        var test = (await OfPanel($"causality {data} --model \"c ~ y\" --lags 2")).Single();
        Assert.Equal(5.9405205, test.Number("raw_statistic"), 7);
        Assert.Equal(7.8462330, test.Number("statistic"), 7);
    }

    [SharedTheory]
    [InlineData("hadri --bandwidth 0", "constant", 24.256568)]
    [InlineData("hadri --bandwidth 0", "linear", 9.3178053)]
    [InlineData("levin-lin-chu --lags 1", "constant", 2.0154021)]
    [InlineData("levin-lin-chu --lags 1", "linear", -3.4066299)]
    public async Task Panel_unit_root_tests_match_plm(string name, string trend, double statistic)
    {
        var test = (await OfPanel($"unit-root {Grunfeld} --variables inv --trend {trend} --tests {name}")).Single();
        Expect.Near(statistic, test.Number("statistic"), 3e-8);
        Assert.InRange(test.Number("bootstrap_p_value"), 0.05, 1);
    }

    [SharedFact]
    public async Task Pesaran_and_Yamagatas_test_matches_a_port_of_xthst()
    {
        var test = (await OfPanel($"homogeneity {Grunfeld} --model \"inv ~ value + capital\"")).Single();
        Assert.Equal(74.930030, test.Number("raw_statistic"), 6);
        Assert.Equal(8.6852004, test.Number("statistic"), 7);
        Expect.Near(8.6852004 * Math.Sqrt(21.0 / 17), test.Number("published_z"), 1e-8);
    }

    [SharedFact]
    public async Task Westerlunds_statistics_match_a_port_of_xtwest()
    {
        var tests = await OfPanel($"cointegration {Health} --trend linear --lags 1 --leads 1 --bandwidth 3");
        var own = tests.FindAll(test => test.Text("name")!.StartsWith("westerlund", StringComparison.Ordinal));
        Assert.Equal([-2.680927, -10.926929, -12.034855, -10.523569], own.Select(test => Math.Round(test.Number("raw_statistic"), 6)));
        Assert.Equal([-1.731, 0.713, -2.959, -1.160], own.Select(test => Math.Round(test.Number("published_z"), 3)));
    }

    [SharedFact]
    public async Task Kaos_test_matches_a_port_of_his_formula_and_reports_its_lags()
    {
        Assert.Equal(-2.4190553, Figure((await OfPanel($"cointegration {Health} --lags 1 --tests kao")).Single(), "statistic"));
        var chosen = (await OfPanel($"cointegration {Health} --bandwidth 2 --tests kao")).Single();
        var given = (await OfPanel($"cointegration {Health} --bandwidth 2 --lags {chosen["lags"]} --tests kao")).Single();
        Assert.Equal(given.Number("statistic"), chosen.Number("statistic"));
    }

    [Fact]
    public async Task Raw_statistics_and_Fishers_sums_follow_from_the_units_tests()
    {
        var parity = $"\"{Repository.Parity}\" --model \"ls ~ ld\"";
        async Task<ILookup<string, JsonNode>> All(string line) =>
            (await Tool.Run($"test {line} --bootstrap 19 --format json")).Json.Rows("tests").Where(test => (int?)test["rank"] is null or 0)
                .ToLookup(test => test.Text("name")!);

        var cointegration = await All($"cointegration {parity} --lags 2 --tests engle-granger,pedroni-group-adf --drift --trend linear");
        var sum = cointegration["engle-granger"].Sum(test => test.Number("statistic"));
        Expect.Near(sum / Math.Sqrt(17), cointegration["pedroni-group-adf"].Single().Number("raw_statistic"), 1e-12);

        var rank = await All($"rank {parity} --lags 1 --trend restricted-trend --units AUS,AUT,BEL,CAN --tests max-eigen,fisher-max-eigen");
        Assert.All(rank["max-eigen"], test => Assert.Null(test.Text("p_bound")));
        var fisher = rank["fisher-max-eigen"].Single();
        Expect.Near(-2 * rank["max-eigen"].Sum(test => Math.Log(test.Number("p_value"))), fisher.Number("statistic"), 1e-12);
        Assert.Equal(8, fisher.Number("df"));
        Assert.InRange(fisher.Number("bootstrap_p_value"), 0.05, 1);
    }

    [Theory]
    [InlineData("dols")]
    [InlineData("fmols")]
    public async Task Pedronis_group_t_is_the_sum_of_the_units_t_ratios_over_the_root_of_their_number(string method)
    {
        var command = $"estimate \"{Repository.Parity}\" --model \"ls ~ ld + is\" --method {method} --null 1,0 --bootstrap 0";
        var result = (await Tool.Run($"{command} --format json")).Json;
        Assert.Equal(["ld", "is"], result.Rows("group_t").Select(row => row.Text("term")));
        foreach (var row in result.Rows("group_t"))
        {
            var ratios = result.Rows("coefficients").Where(slope => slope.Text("term") == row.Text("term")).Select(slope => slope.Number("t"));
            Expect.Near(ratios.Sum() / Math.Sqrt(17), row.Number("t"), 1e-12);
        }

        Expect.Parts((await Tool.Run(command)).Output, "Pedroni's group t");
    }

    [SharedFact]
    public async Task Johansens_method_with_seasonal_dummies_matches_urca()
    {
        var denmark = $"{Data("denmark")} --model \"LRM ~ LRY + IBO + IDE\" --trend restricted-constant --lags 1 --seasonal --format json";
        var tests = (await Tool.Run($"test rank {denmark} --tests trace")).Json.Rows("tests");
        Assert.Equal([49.144, 19.057, 8.695, 2.352], tests.Select(test => Math.Round(test.Number("statistic"), 3)));
        var slopes = (await Tool.Run($"estimate {denmark} --method johansen")).Json.Rows("coefficients");
        Assert.Equal([1.0329, -5.2069, 4.2159], slopes.Select(slope => Math.Round(slope.Number("estimate"), 4)));
    }

    private static string Data(string name) => $"\"{Repository.Shared($"data/{name}.csv")}\"";

    private static double Figure(JsonNode test, string field) => Math.Round(test.Number(field), 7);

    private static async Task<List<JsonNode>> OfPanel(string line) =>
        [.. (await Tool.Run($"test {line} --bootstrap 19 --format json")).Json.Rows("tests").Where(test => test.Text("unit") is null)];
}
