using System.Text.Json.Nodes;
using CointCluster.Data;

namespace CointCluster.Cli.Tests;

/// <summary><c>--balance all</c> through the command line and the grains. plm's figures are from version 2.6-2.</summary>
public class UnbalancedPanelTests
{
    [Theory]
    [InlineData("dsur", "holes")]
    [InlineData("fmols", "ends")]
    [InlineData("johansen", "staggered")]
    public async Task The_grains_give_what_the_library_gives_in_every_format(string method, string missing)
    {
        using var folder = new TempFolder();
        var path = folder.Write((await Tool.Run($"generate factor-panel --units 8 --periods 70 --missing {missing}")).Output.Split('\n'));
        var line = $"estimate \"{path}\" --model \"y ~ x\" --balance all --method {method} --bootstrap 19";
        var options = new EstimationOptions { Method = Enum.Parse<Method>(method, ignoreCase: true), Bootstrap = 19 };
        var expected = PanelFile.Read(path, "y ~ x", new() { Balance = Balance.All }).Estimate(options);

        var result = (await Tool.Run($"{line} --format json --residuals \"{path}.csv\"")).Json;
        Assert.Equal(expected.Coefficients.Select(slope => slope.Estimate), result.Rows("coefficients").Select(slope => slope.Number("estimate")));
        Assert.Equal(expected.Sample.Spans.Select(span => (double)span.Rows), result["sample"]!.Rows("spans").Select(span => span.Number("rows")));
        Assert.Equal("all", result["settings"]!.Text("balance"));
        Assert.Equal(result["sample"]!.Number("available") + 1, File.ReadLines($"{path}.csv").Count());
        Assert.Equal(8, (await Tool.Run($"{line} --format csv")).Output.Split(",span,").Length - 1);
        var page = (await Tool.Run($"{line} --format html")).Output;
        Expect.Parts(page, "periods</", " observations");
        Assert.DoesNotContain("NaN", page, StringComparison.Ordinal);
    }

    [SharedFact]
    public async Task Auto_takes_a_block_that_the_model_fits()
    {
        var run = await Tool.Run($"estimate {Panel("late_entrants.csv")} --model \"y ~ x1+x2+x3+x4\" --bootstrap 0 --format json");
        Assert.Equal((15, "2019"), (run.Json["sample"]!.Number("units"), run.Json["sample"]!.Text("last")));
        var ols = await Tool.Run($"estimate {Panel("late_entrants.csv")} --model \"y ~ x1+x2+x3+x4\" --method ols --bootstrap 0 --format json");
        Assert.Equal(75, ols.Json["sample"]!.Number("units"));
    }

    [SharedFact]
    public async Task Unit_root_tests_have_the_rows_and_the_statistics_of_plm()
    {
        var result = await Test($"unit-root {Panel("staggered.csv")} --variables y --lags 1 --tests adf,ips");
        Assert.Equal((1_281, 1_281), (result["sample"]!.Number("observations"), result["sample"]!.Number("available")));
        Assert.Equal([24, 28, 22], result["sample"]!.Rows("spans").Take(3).Select(span => span.Number("rows")));
        Expect.Near(-1.71285581939, result.Rows("tests").First().Number("raw_statistic"), 1e-10);
        foreach (var (expected, test) in new[] { 0.173955915272717, -1.98792685764067, -0.803309615302883 }.Zip(result.Rows("tests").Skip(1)))
            Expect.Near(expected, test.Number("statistic"), 1e-10);
    }

    [SharedFact]
    public async Task Tests_of_dependence_match_plm()
    {
        var tests = (await Test($"dependence {Panel("staggered.csv")} --model \"y ~ x\"")).Rows("tests").ToList();
        Expect.Near(-1.074988051, tests[0].Number("statistic"), 1e-9);
        Expect.Near(1663.210952, tests[1].Number("statistic"), 1e-9);
    }

    [SharedFact]
    public async Task A_variable_is_not_cut_to_the_span_of_another()
    {
        var both = await Test($"unit-root {Panel("one_short_variable.csv")} --variables y,z --tests adf");
        var alone = await Test($"unit-root {Panel("one_short_variable.csv")} --variables y --tests adf");
        Assert.Equal(alone.Rows("tests").Select(test => test.ToJsonString()), both.Rows("tests").Take(4).Select(test => test.ToJsonString()));
        Assert.Equal([("y", 40), ("z", 20)], both["sample"]!.Rows("spans").Select(span => (span.Text("term"), span.Number("rows"))).Distinct());
    }

    [SharedFact]
    public async Task A_series_with_gaps_is_tested_on_its_longest_run_and_estimated_on_all()
    {
        var result = await Test($"unit-root {Panel("holes.csv.gz")} --variables y --lags 0 --tests adf");
        Assert.Equal((100, 2_789), (result["sample"]!.Number("units"), result["sample"]!.Number("observations")));
        Expect.Parts(result["warnings"]!.ToJsonString(), "longest run of 100 units");
        var estimate = await Tool.Run($"estimate {Panel("holes.csv.gz")} --model \"y ~ x\" --balance all --leads 0 --lags 0 --bootstrap 0 --format json");
        Assert.InRange(estimate.Json["sample"]!.Number("observations"), 6_500, 7_353);
    }

    private static string Panel(string name) => $"\"{Repository.Shared($"awkward/panels/{name}")}\"";

    private static async Task<JsonNode> Test(string line) => (await Tool.Run($"test {line} --balance all --bootstrap 0 --format json")).Json;
}
