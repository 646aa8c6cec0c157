namespace CointCluster.Cli.Tests;

public class HierarchicalCommandTests
{
    private static readonly string Data = $"\"{Repository.Parity}\" --model ls~ld --units AUS,CAN,GBR,JAP,SWE --from 1985";
    private static readonly string Estimate = $"estimate {Data} --method hierarchical --sweeps 200 --bootstrap 19";

    [Fact]
    public async Task An_estimate_has_its_spread_sampler_and_half_lives_in_JSON()
    {
        var result = (await Tool.Run($"{Estimate} --adjusts y --chains 3 --format json")).Json;
        var speed = result.Rows("adjustment").First();

        Assert.Equal(["term", "estimate", "ci_low", "ci_high"], result.Rows("spread").Single().Fields());
        Assert.Equal(["r_hat", "effective_draws", "readings", "settled"], result["sampler"].Fields());
        Assert.Equal("[\"y\"]", result["sampler"]!["readings"]!.ToJsonString());
        Assert.Equal((3, 200), (result["settings"]!.Number("chains"), result["settings"]!.Number("sweeps")));
        Assert.InRange(speed.Number("half_life"), speed.Number("half_life_low"), speed.Number("half_life_high"));
        Assert.Equal(["cointegration", "integration"], result.Rows("checks").Select(check => check.Text("name")));
    }

    [Theory]
    [InlineData("table", "Credible 95% interval", "Posterior tail probability", "is no p-value", "not settled", "Windows of 55 periods")]
    [InlineData("latex", "Credible", "Standard deviation of the slopes")]
    [InlineData("html", "Half-life of a gap", "95% credible", "Equilibrium errors")]
    [InlineData("csv", "tail_probability", ",spread,", ",tails,", "r_hat")]
    public async Task Every_format_calls_a_posterior_by_its_name(string format, params string[] parts)
    {
        var output = (await Tool.Run($"{Estimate} --null 1 --restrict AUS.ld=CAN.ld --rolling 55 --format {format}")).Output;
        Expect.Parts(output, parts);
        Assert.DoesNotContain("Asymptotic", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_twin_is_simulated_from_files_and_generate_gives_its_truth()
    {
        var simulation = (await Tool.Run($"simulate --like {Data} --twin collage --replications 2 --sweeps 100 --format json")).Json;
        var sample = await Tool.Run($"generate --like {Data} --twin collage");

        var means = simulation.Rows("intervals").Where(row => row.Text("slope") == "mean");
        Assert.Equal(["dols", "dsur", "pdols", "mg", "pmg", "hierarchical"], means.Select(row => row.Text("estimator")));
        Expect.Parts(sample.Error, $"true mean slope is {simulation["settings"]!["slopes"]![0]} for 'ld'");
        Assert.Equal(1 + (5 * 56), sample.Output.Count(letter => letter == '\n'));
        var page = await Tool.Run($"simulate --like {Data} --replications 2 --estimators mg --format html");
        Expect.Parts(page.Output, "Coverage of the mean slope", "Median width");
    }

    [Fact]
    public async Task A_named_design_measures_the_sampler_beside_other_estimators()
    {
        const string Design = "simulate factor-panel --case plain --units 4 --replications 3 --format json --estimators";
        var (alone, beside) = ((await Tool.Run($"{Design} dols")).Json, (await Tool.Run($"{Design} dols,hierarchical --sweeps 100")).Json);
        Assert.Equal(alone["estimates"]!.ToJsonString(), beside["estimates"]!.ToJsonString());
        Assert.Equal((0, 4), (alone.Rows("intervals").Count(), beside.Rows("intervals").Count()));
    }

    [Theory]
    [InlineData("simulate factor-panel --periods 40 --twin echo", "`--twin` belongs to `--like`")]
    [InlineData("simulate factor-panel --like a.csv --model y~x", "Remove 'factor-panel'")]
    [InlineData("generate --like a.csv --model y~x --periods 40", "Remove `--periods`")]
    [InlineData("generate --like a.csv", "`--model` is missing")]
    [InlineData("simulate --like a.csv b.csv --model y~x", "a.csv")]
    [InlineData("simulate mark-ogaki-sul --periods 50 --estimators hierarchical", "at least 3 units")]
    public async Task Options_that_do_not_go_together_are_refused(string line, string cause) => (await Tool.Run(line)).IsRefusal(cause);
}
