using System.Text.Json.Nodes;

namespace CointCluster.Cli.Tests;

/// <summary>The ARDL and CCE estimators against published figures and peers, and as users meet them.</summary>
public class PanelMethodTests
{
    private static readonly string Consumption = $"{Data("jasa2")} --unit id --model \"c ~ pi + y\" --from 1961 --balance all --ardl 1,1,1";
    private static readonly string Parity = $"\"{Repository.Parity}\" --model \"ls ~ ld\"";

    [SharedTheory]
    [InlineData("dfe", new[] { -0.266343, 0.102506, 0.9120574, 0.0468008 }, -0.1794146, 0.0434584)]
    [InlineData("mg", new[] { -0.3529095, 0.1168025, 0.9181344, 0.0272673 }, -0.3063473, 0.0301599)]
    public async Task Fixed_effects_and_the_mean_group_match_xtpmg(string method, double[] slopes, double speed, double error)
    {
        var result = await Estimate($"{Consumption} --method {method}");
        Assert.Equal(767, result["sample"]!.Number("observations"));
        Assert.Equal([.. slopes, speed, error], Figures(Overall(result).Append(result.Rows("adjustment").First())).Select(figure => Math.Round(figure, 7)));
    }

    /// <summary>The published slope of inflation ends in 8. At the maximum, which the Hausman statistic confirms, it is -0.46584394.</summary>
    [SharedFact]
    public async Task The_pooled_mean_group_matches_Blackburne_and_Frank()
    {
        var result = await Estimate($"{Consumption} --method pmg");
        Assert.Equal([-0.4658439, 0.0567332, 0.9044336, 0.0086815], Figures(Overall(result)).Select(figure => Math.Round(figure, 7)));
        Assert.Equal(-0.1998761, result.Rows("adjustment").First().Number("estimate"), 7);
        Assert.Equal(2327.075, result.Number("log_likelihood"), 3);
        Assert.Equal(1.596142, result.Rows("tests").Single(test => test.Text("name") == "hausman").Number("statistic"), 6);
    }

    /// <summary>On unbalanced data plm multiplies the pooled errors by the units' mean length over their least.</summary>
    [SharedTheory]
    [InlineData("produc", "ccemg", 1, new[] { 0.089985037, 0.11760395, 0.033578399, 0.042336185, 0.62586587, 0.10717193, -0.0031177937, 0.0014388812 })]
    [InlineData("produc", "ccep", 1, new[] { 0.043237517, 0.10411253, 0.036392194, 0.03684319, 0.82096313, 0.1390202, -0.0020925437, 0.00149729 })]
    [InlineData(
        "produc_unbalanced", "ccemg", 1, new[] { 0.012285166, 0.12637676, 0.051593429, 0.049721165, 0.88188866, 0.10720257, -0.002049779, 0.001631223 })]
    [InlineData(
        "produc_unbalanced",
        "ccep",
        15.5 / 14,
        new[] { 0.14816322, 0.12269988, 0.067377168, 0.045957225, 0.81104311, 0.10904223, -0.0021514093, 0.0016404022 })]
    public async Task Common_correlated_effects_match_plm(string file, string method, double factor, double[] figures)
    {
        var result = await Estimate($"{Data(file)} --model \"log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp\" --balance all --method {method}");
        Assert.Equal(figures, Figures(Overall(result)).Select((figure, i) => i % 2 == 0 ? figure : figure * factor), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [SharedTheory]
    [InlineData("cs-ardl --ardl 1,1", new[] { -1.7445569, 1.1214850, -0.10739337, 0.33498341, 1.8887666, 1.2456842, -0.68708797, 0.032311586 })]
    [InlineData("cs-dl --lags 0", new[] { -0.88687695, 0.48317535, 0.32778122, 0.071033418, -0.19633928, 0.19866053 })]
    public async Task The_cross_section_augmented_lags_match_their_peers(string method, double[] figures)
    {
        var result = await Estimate($"{Data("xtdcce2_pwt")} --model \"log_rgdpo ~ log_hc + log_ck + log_ngd\" --from 1961 --balance all --method {method}");
        Assert.Equal((4_092, 3), (result["sample"]!.Number("observations"), result["settings"]!.Number("mean_lags")));
        Assert.Equal(figures, Figures(Overall(result).Concat(result.Rows("adjustment").Take(1))), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("markdown")]
    [InlineData("latex")]
    [InlineData("html")]
    public async Task Every_page_has_the_adjustment_the_short_run_and_the_Hausman_test(string format) => Expect.Parts(
        (await Tool.Run($"estimate {Parity} --method pmg --ardl 2,1 --bootstrap 19 --format {format}")).Output,
        "ARDL(2,1)", "Speed of adjustment", "Half-life", "lag(diff(ls), 1)", "hausman");

    [Fact]
    public async Task Csv_has_them_as_rows()
    {
        var rows = (await Tool.Run($"estimate {Parity} --method pmg,ccemg --bootstrap 0 --format csv")).Output;
        Expect.Parts(rows, ",half_life,", ",adjustment,", ",short_run,", ",log_likelihood,", ",dependence,");
    }

    [Theory]
    [InlineData("dsur")]
    [InlineData("mg")]
    [InlineData("ccemg")]
    public async Task A_stationary_regressor_has_a_short_run_coefficient_and_no_slope(string method)
    {
        var options = $"--method {method} --stationary \"diff(il)\"";
        var beside = await Estimate($"{Parity} {options}");
        var within = await Estimate($"\"{Repository.Parity}\" --model \"ls ~ ld + diff( il )\" {options}");
        Assert.Equal(beside.ToJsonString(), within.ToJsonString());
        Assert.All(beside.Rows("coefficients"), slope => Assert.Equal("ld", slope.Text("term")));
        Assert.Equal(17, beside.Rows("short_run").Count(row => row.Text("term") == "diff(il)" && row.Text("unit") is not null));
        Assert.DoesNotContain(beside.Rows("deterministic"), row => row.Text("term") == "diff(il)");
        Assert.Equal(("[\"diff(il)\"]", "[]"), (beside["settings"]!["stationary"]!.ToJsonString(), beside["settings"]!["deterministic"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("log(abs(ls))")]
    [InlineData("lag(log(abs(ls)))")]
    [InlineData("lag(diff(log(abs(ls))), 2)")]
    public async Task The_response_is_no_stationary_regressor(string term) =>
        (await Tool.Run($"estimate \"{Repository.Parity}\" --model \"log(abs(ls)) ~ ld\" --stationary \"{term}\"")).IsRefusal("the response", "`--ardl`");

    [Fact]
    public async Task A_stationary_regressor_that_looks_integrated_is_pointed_out()
    {
        var panel = (await Tool.Run("generate factor-panel --units 8 --periods 60 --regressors 2")).Output;
        var warnings = (await Tool.Run("estimate - --model y~x1 --stationary x2,diff(x2) --time-effects --bootstrap 0", panel)).Error;
        Expect.Parts(warnings, "'x2' is in `--stationary`");
        Assert.DoesNotMatch(@"'diff\(x2\)' is in|different dates", warnings);
    }

    [Fact]
    public async Task Bad_orders_and_an_empty_relation_are_refused()
    {
        (await Tool.Run($"estimate {Parity} --stationary ld")).IsRefusal("names every regressor");
        (await Tool.Run($"estimate {Parity} --method mg --ardl 1,x")).IsRefusal("`--ardl` cannot be '1,x'", "`auto`");
        (await Tool.Run($"estimate {Parity} --method mg --ardl 1")).IsRefusal("`--ardl 1,1`");
    }

    [Fact]
    public async Task A_comparison_gives_every_method_the_data_that_all_can_use()
    {
        var whole = (await Tool.Run("generate factor-panel --units 12 --periods 60")).Output;
        var panel = string.Join('\n', whole.Split('\n').Where(line => !line.StartsWith("3,20,", StringComparison.Ordinal)));
        const string Command = "estimate - --model y~x --balance all --bootstrap 0 --method";
        static string Spans(JsonNode result) => result["sample"]!["spans"]!.ToJsonString();
        var results = (await Tool.Run($"{Command} ccemg,ols --format json", panel)).Json.AsArray().OfType<JsonNode>().ToList();
        Assert.Equal(Spans(results[1]), Spans(results[0]));
        Assert.NotEqual(Spans((await Tool.Run($"{Command} ccemg --format json", panel)).Json), Spans(results[0]));

        var text = await Tool.Run($"{Command} ccemg,ols", panel);
        Expect.Parts(text.Output, "units and periods for every method");
        Expect.Parts(text.Error, "`--method ols` takes no gaps");
    }

    private static string Data(string name) => $"\"{Repository.Shared($"data/{name}.csv")}\"";

    private static async Task<JsonNode> Estimate(string arguments) => (await Tool.Run($"estimate {arguments} --bootstrap 0 --format json")).Json;

    private static IEnumerable<JsonNode> Overall(JsonNode result) => result.Rows(result.Rows("mean").Any() ? "mean" : "coefficients");

    private static IEnumerable<double> Figures(IEnumerable<JsonNode> rows) => rows.SelectMany(row => new[] { row.Number("estimate"), row.Number("std_error") });
}
