using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CointCluster.Cli.Tests;

/// <summary>Made-up panels of the kinds that users have, on which a test can give a wrong verdict or a message wrong advice.</summary>
public class AwkwardPanelTests
{
    [SharedTheory]
    [InlineData("walks_3600x14.csv.gz", "")]
    [InlineData("walks_100x14.csv", "--trend linear --bootstrap 0")]
    [Trait("Speed", "Slow")]
    public async Task Many_short_random_walks_are_not_called_stationary(string file, string options)
    {
        var tests = await Tests($"unit-root {Panel(file)} --variables y --tests adf,fisher,phillips-sul {options}");
        Assert.Equal(2, tests.Count(test => test.Text("unit") is null && test.Number("p_value") > 0.05 && IsNotRejected(test)));
        var units = tests.FindAll(test => test.Text("name") == "adf");
        Assert.Equal(0.05, units.Average(test => IsNotRejected(test) ? 0.0 : 1), 2.5 * Math.Sqrt(0.05 * 0.95 / units.Count));
    }

    [SharedTheory]
    [InlineData("")]
    [InlineData("--drift")]
    public async Task Series_that_only_drift_are_not_called_cointegrated(string option)
    {
        var run = await Tool.Run($"test cointegration {Panel("drifting_20x40.csv")} --model \"y ~ x\" {option} --format json");
        var tests = run.Json.Rows("tests").Where(test => test.Text("unit") is null).ToList();
        Assert.Equal(12, tests.Count(test => IsNotRejected(test)));
        Assert.InRange(tests.Single(test => test.Text("name") == "pedroni-panel-v").Number("p_value"), 0.2, 1);
        Assert.Equal(option == "", run.Error.Contains("'y', 'x' plainly drift", StringComparison.Ordinal));
    }

    [SharedFact]
    public async Task A_dummy_among_the_variables_is_refused_and_works_as_a_deterministic_term()
    {
        foreach (var kind in (string[])["rank", "cointegration", "unit-root"])
        {
            (await Tool.Run($"test {kind} {Panel("pulse.csv")} --variables y,x,crisis --lags 1")).IsRefusal("'crisis' is a dummy", "--deterministic");
            var tests = await Tests($"{kind} {Panel("pulse.csv")} --variables y,x --deterministic crisis --lags 1");
            Assert.All(tests.Where(test => test.Text("name") != "kpss"), test => Assert.True(IsNotRejected(test)));
        }
    }

    [SharedFact]
    public async Task A_stationary_response_is_not_called_cointegrated()
    {
        var data = $"{Panel("stationary_y.csv")} --model \"y ~ x\"";
        Assert.All(await Tests($"cointegration {data}"), test => Expect.Parts(test.Text("verdict")!, "'y' looks stationary"));
        Expect.Parts((await Tool.Run($"test rank {data}")).Error, "'y' looks stationary");
        var check = (await Tool.Run($"estimate {data} --format json")).Json.Rows("checks").First();
        Assert.False((bool)check["passed"]!);
        Expect.Parts(check.Text("message")!, "'y' looks stationary");
    }

    [SharedFact]
    public async Task Time_effects_give_the_results_of_data_without_their_period_means()
    {
        async Task<double> Slope(string data) =>
            (await Tool.Run($"estimate {data} --model \"y ~ x\" --method pdols --format json")).Json.Rows("coefficients").Single().Number("estimate");
        var (raw, demeaned) = (Panel("timefx.csv"), Panel("timefx_demeaned.csv"));

        // The first release gave 0.965 on the demeaned file, whose rounding errors it took for the mean regressor's differences.
        Assert.Equal(0.96155, await Slope($"{raw} --time-effects --lag-rule bic"), 5);
        Assert.Equal(await Slope($"{demeaned} --lag-rule bic --controls own"), await Slope($"{demeaned} --lag-rule bic"), 1e-12);
        Assert.Equal(await Slope(demeaned), await Slope($"{raw} --time-effects"), 1e-7);

        async Task<double> Raw(string data) => (await Tests($"unit-root {data} --variables y --tests ips --bootstrap 0")).Single().Number("raw_statistic");
        Assert.Equal(await Raw(demeaned), await Raw($"{raw} --time-effects"), 1e-6);
    }

    [SharedTheory]
    [InlineData("estimate", "short_30x11.csv", "--model y~x1+x2+x3+x4+x5", "Use fewer regressors, or a longer sample.")]
    [InlineData("estimate", "short_30x11.csv", "--model y~x1+x2+x3", "Use `--controls own`, fewer regressors, or a longer sample.")]
    [InlineData("estimate", "short_30x11.csv", "--model y~x1+x2+x3 --lags 2", "Use `--controls own` with fewer leads and lags, or a longer sample.")]
    [InlineData("test unit-root", "short_1x10.csv", "--variables y --lags 0", "Use a longer sample.")]
    [InlineData("test unit-root", "walks_100x14.csv", "--variables y --lags 4", "Use `--lags 1`, or a longer sample.")]
    public async Task A_short_sample_gets_only_advice_that_works(string command, string file, string options, string advice)
    {
        (await Tool.Run($"{command} {Panel(file)} {options}")).IsRefusal(advice);
        if (Advised(advice, "--") is { Length: > 0 } option)
            Assert.Equal(0, (await Tool.Run($"{command} {Panel(file)} {options.Split(" --lags")[0]} {option} --bootstrap 0")).Code);
    }

    [SharedTheory]
    [InlineData("test unit-root", "three_flat.csv", "--variables y", "U02,U05,U07")]
    [InlineData("estimate", "three_flat.csv", "--model x~y", "U02,U05,U07")]
    [InlineData("estimate", "three_flat.csv", "--model x~y --method fmols", "U02,U05,U07")]
    [InlineData("estimate", "three_flat.csv", "--model y~x", "U02,U05,U07")]
    [InlineData("estimate", "negative.csv", "--model y~log(fdi)", "U02,U05")]
    public async Task A_refusal_names_all_bad_units_with_the_option_to_paste(string command, string file, string options, string units)
    {
        var line = $"{command} {Panel(file)} {options} --bootstrap 0";
        var refusal = await Tool.Run(line);
        refusal.IsRefusal($"`--exclude-units {units}`");
        Assert.Equal(0, (await Tool.Run($"{line} {Advised(refusal.Error, "--exclude-units")}")).Code);
    }

    [SharedTheory]
    [InlineData("estimate", "--method johansen")]
    [InlineData("test rank", "")]
    public async Task Seasonal_dummies_that_are_not_centred_get_a_warning_where_that_matters(string command, string options)
    {
        var line = $"{command} \"{Repository.Shared("data/denmark.csv")}\" --model \"LRM ~ LRY\" --lags 1 {options}";
        async Task<bool> Warns(string terms) => (await Tool.Run($"{line} {terms}")).Error.Contains("not centred", StringComparison.Ordinal);
        Assert.True(await Warns("--trend restricted-constant --deterministic s1,s2,s3"));
        Assert.False(await Warns("--trend restricted-constant --deterministic c1,c2,c3"));
        Assert.False(await Warns("--deterministic s1,s2,s3"));
    }

    private static string Panel(string name) => $"\"{Repository.Shared($"awkward/panels/{name}")}\"";

    private static string Advised(string message, string option) => Regex.Match(message, $"`({option}[^`]*)`").Groups[1].Value;

    private static bool IsNotRejected(JsonNode test) => test.Text("verdict")!.Contains("not rejected", StringComparison.Ordinal);

    private static async Task<List<JsonNode>> Tests(string line) => [.. (await Tool.Run($"test {line} --format json")).Json.Rows("tests")];
}
