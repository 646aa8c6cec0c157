namespace CointCluster.Cli.Tests;

public class UsageTests
{
    [Theory]
    [InlineData("--method gmm", "`--method` cannot be 'gmm'", "dsur, rdsur")]
    [InlineData("--leads -1", "`--leads`", "`auto`")]
    [InlineData("--leads 2147483647", "`--leads`", "periods")]
    [InlineData("--lags 70", "70 lags", "hold 60")]
    [InlineData("--leds 1", "no option `--leds`", "--help")]
    [InlineData("--leads", "--leads", "--help")]
    [InlineData("--null 1,2", "2 values for 1 regressor", "one for each")]
    [InlineData("--level 95", "`--level` is 95", "0.95")]
    [InlineData("--threads 0", "`--threads`", "from 1")]
    [InlineData("--bandwidth 0", "`--bandwidth`", "positive")]
    [InlineData("--lrv ar-sur --kernel parzen", "do not apply", "`--lrv kernel`")]
    [InlineData("--lrv kernel --factors 2", "does not apply", "`--lrv factor`")]
    [InlineData("--ar-order 40", "order 40", "Lower `--ar-order`")]
    [InlineData("--prewhiten 20", "`--prewhiten 20`", "Lower it")]
    [InlineData("--method dols --controls all", "own controls", "`--method sdols`")]
    [InlineData("--restrict \"A.x = Z.x\"", "character 7", "UNIT.TERM")]
    [InlineData("--unit land", "'land'", "'unit', 't', 'y', 'x'")]
    [InlineData("--from spring", "`--from spring`", "Write it like 1")]
    [InlineData("--output no/such/folder/out.json", "existing folder", "Create")]
    [InlineData("missing.csv", "'missing.csv'", "no such file")]
    public async Task A_bad_estimate_exits_2_with_cause_and_remedy(string options, string cause, string remedy) =>
        (await Tool.Run($"estimate \"{Repository.Panel3}\" --model y~x {options}")).IsRefusal(cause, remedy);

    [Theory]
    [InlineData("estimate", "`--model` is missing")]
    [InlineData("estimate --model y~x", "No data file")]
    [InlineData("estimat", "estimat")]
    [InlineData("simulate --periods 50", "No design")]
    [InlineData("simulate park --periods 50", "neither a design nor a file")]
    [InlineData("simulate mark-ogaki-sul", "`--periods` is missing")]
    [InlineData("simulate mark-ogaki-sul --periods 5", "hold 5")]
    [InlineData("simulate mark-ogaki-sul --periods 50 --case VII", "I, II")]
    [InlineData("simulate mark-ogaki-sul --periods 50 --units 3", "has 2 units")]
    [InlineData("simulate mark-ogaki-sul --periods 50 --slopes 1", "Give two")]
    [InlineData("simulate mark-ogaki-sul --periods 50 --replications 0", "at least 1")]
    [InlineData("simulate mark-ogaki-sul --periods 50 --replications 100000001", "100,000,000")]
    [InlineData("simulate factor-panel --periods 50 --estimators dsur-known", "does not have")]
    [InlineData("simulate factor-panel --tables", "belongs to")]
    [InlineData("generate factor-panel --units 100000 --periods 100000", "200,000,000")]
    public async Task Other_bad_usage_exits_2(string line, string cause) => (await Tool.Run(line)).IsRefusal(cause);

    [Theory]
    [InlineData("")]
    [InlineData("estimate --help")]
    [InlineData("simulate --help")]
    [InlineData("generate -h")]
    public async Task Help_ends_with_examples(string line)
    {
        var help = await Tool.Run(line);
        Assert.Equal(0, help.Code);
        Assert.Matches(@"Examples:\s+cointcluster \w+ ", help.Output);
    }

    [Fact]
    public async Task Every_option_is_in_the_manual()
    {
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "command-line.md")) +
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "operations.md"));
        foreach (var command in CommandLine.Commands().Select(command => command.Name))
        {
            var options = (await Tool.Run($"{command} --help")).Output.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal)).ToList();
            Assert.NotEmpty(options);
            Expect.Parts(manual, [.. options.Select(line => "`" + line.Trim().Split(' ')[0])]);
        }
    }
}
