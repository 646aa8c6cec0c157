using System.Text.Json.Nodes;

namespace CointCluster.Cli.Tests;

public sealed class AnalyzeCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("plain", "The long-run slope of x is", "That rules out 2", "Rely on pooled DSUR")]
    [InlineData("different-slopes", "The mean long-run slope of x is", "The slopes differ", "Rely on DSUR's mean")]
    [InlineData("spurious", "No slope should be trusted", "no clear long-run relation", "Were there a relation")]
    [InlineData("stationary-x", "No slope should be trusted", "'x' looks stationary in some units, and", "--method pmg")]
    public async Task The_answer_comes_first_and_fits_a_screen(string world, string first, string second, string third)
    {
        var result = await Tool.Run(await Line(world));
        var lines = result.Output.ReplaceLineEndings("\n").Split('\n');
        Assert.StartsWith(first, lines[3], StringComparison.Ordinal);
        Expect.Parts(result.Output, second, third);
        Assert.InRange(lines.Length, 0, 35);
        Assert.Empty(result.Error);
    }

    [Fact]
    public async Task Each_steps_command_gives_that_steps_numbers()
    {
        var analysis = (await Tool.Run($"{await Line("plain --missing staggered")} --seed 7 --exclude-units 3 --format json")).Json;
        Assert.Equal(
            "coverage drift dependence integration cointegration homogeneity common-trend stability",
            string.Join(' ', analysis.Rows("checks").Select(check => check.Text("name"))));
        List<JsonNode> steps = [];
        foreach (var step in analysis.Rows("steps"))
            steps.Add((await Tool.Run($"{step.Text("command")?["cointcluster ".Length..].Replace('\'', '"')} --format json")).Json);

        double P(string check) => analysis.Rows("checks").Single(row => row.Text("name") == check).Number("p_value");
        double Drawn(string test) => steps[2].Rows("tests").Single(row => row.Text("name") == test).Number("bootstrap_p_value");
        Assert.Equal(steps[0]["pooled"]?.ToJsonString(), analysis["estimate"]?["pooled"]?.ToJsonString());
        Assert.Equal(steps[0].Rows("pooled").Single().Number("robust_ci_low"), analysis.Rows("slopes").Single().Number("ci_low"));
        Assert.Equal(steps[1].Rows("tests").Single().Number("p_value"), P("dependence"));
        Assert.Equal((Drawn("sup-wald"), Drawn("common-trend")), (P("stability"), P("common-trend")));
        Assert.Equal(
            steps.Skip(3).Select(step => step.Rows("coefficients").Single().Number("estimate")),
            analysis.Rows("estimators").Skip(2).Select(estimator => estimator.Rows("slopes").Single().Number("estimate")));
    }

    [Theory]
    [InlineData("html", "<svg")]
    [InlineData("latex", @"\begin{picture}")]
    [InlineData("markdown", "| ")]
    public async Task A_report_has_the_tables_the_citations_and_the_commands(string format, string mark) =>
        Expect.Parts((await Tool.Run($"{await Line("plain")} --format {format}")).Output, mark, "Estimators that suit", "Ogaki", "cointcluster test break");

    [Fact]
    public async Task One_unit_and_bad_options_are_handled()
    {
        var line = $"analyze \"{Repository.Parity}\" --model ls~ld --units GBR";
        var result = (await Tool.Run($"{line} --bootstrap 99 --format json")).Json;
        Assert.DoesNotContain(result.Rows("checks"), check => check.Text("name") is "dependence" or "homogeneity" or "common-trend");
        Assert.Equal(3, result.Rows("estimators").Count());
        (await Tool.Run($"{line} --bootstrap 0")).IsRefusal("--bootstrap");
        (await Tool.Run($"{line} --null 1,2")).IsRefusal("--null");
    }

    [Fact]
    public async Task Time_effects_leave_no_common_trend_to_test_for()
    {
        var checks = (await Tool.Run($"{await Line("global-trend")} --time-effects --format json")).Json.Rows("checks");
        Assert.Equal(["homogeneity", "stability"], checks.Select(check => check.Text("name")).TakeLast(2));
    }

    [Fact]
    public async Task The_steps_on_a_stored_panel_name_its_version()
    {
        var store = $"--data \"{_folder.PathOf("store")}\"";
        Assert.Equal(0, (await Tool.Run($"append ppp \"{Repository.Parity}\" {store}")).Code);
        var result = await Tool.Run($"analyze --panel ppp --model ls~ld --units GBR --bootstrap 39 --format json {store}");
        Assert.All(result.Json.Rows("steps"), step => Expect.Parts(step.Text("command") ?? "", "--as-of 1"));
    }

    private async Task<string> Line(string world)
    {
        var path = _folder.PathOf("world.csv");
        Assert.Equal(0, (await Tool.Run($"generate factor-panel --case {world} --output \"{path}\"")).Code);
        return $"analyze \"{path}\" --model y~x --null 2 --bootstrap 79";
    }
}
