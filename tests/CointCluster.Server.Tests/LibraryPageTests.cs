using System.Text.RegularExpressions;
using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Data;
using CointCluster.Reports;
using CointCluster.Silo;

namespace CointCluster.Server.Tests;

public partial class LibraryPageTests(SingleServer server) : IClassFixture<SingleServer>
{
    [Fact]
    public async Task The_examples_run()
    {
        var path = Repository.Parity;
        using var output = new StringWriter();
        var panel = PanelFile.Read(path, "ls ~ ld", new DataOptions { From = "1980" });
        var result = panel.Estimate(new EstimationOptions { Method = Method.RestrictedDsur, Null = [1] });
        Report.Write(result, output);
        Assert.StartsWith("Restricted DSUR: ls ~ ld", output.ToString(), StringComparison.Ordinal);

        var analysis = panel.Analyze(new AnalysisOptions { Null = [1], Bootstrap = 199 });
        var slope = analysis.Support == Support.None ? null : analysis.Slopes[0];
        Assert.Equal(slope is null, analysis.Summary[0].StartsWith("No slope", StringComparison.Ordinal));

        var (units, periods) = (panel.Units, panel.Periods);
        double[][] rates = [.. units.Select(unit => panel.Series(unit, "ls"))], prices = [.. units.Select(unit => panel.Series(unit, "ld"))];
        var own = new Panel(units, periods, new Variable("ls", rates), [new Variable("ld", prices)]);
        var slopes = own.Estimate().Coefficients;
        Assert.Equal(panel.Estimate().Coefficients, slopes);

        var tests = panel.Test(new TestOptions(TestKind.Cointegration) { Bootstrap = 199 }).Tests;
        Report.Write(panel.Estimate(new EstimationOptions { Exhibits = true }), output, ReportFormat.Html);
        Assert.Contains(tests, test => test is { Name: "kao", BootstrapPValue: > 0 });
        Expect.Parts(output.ToString(), "Long-run correlations");

        var design = SimulationDesign.MarkOgakiSul(3, slopes: [1, 1]);
        var sizes = design.Simulate(new SimulationOptions { Periods = 100, Replications = 1_000, BootstrapSize = true }).Tests;
        Assert.Contains(sizes, test => test is { Estimator: "dsur", BootstrapSize.Value: > 0 });

        await using var silo = await EmbeddedSilo.StartAsync();
        var onGrains = await silo.Client.EstimateAsync(panel, new EstimationOptions { Method = Method.RestrictedDsur, Null = [1] });
        Assert.Equal(result.Coefficients, onGrains.Coefficients);
    }

    [Fact]
    public async Task The_example_on_a_server_runs()
    {
        var (gateway, path) = (server.Topology.Gateways, Repository.Parity);
        await using var connection = await ClusterConnection.ConnectAsync(gateway);
        var client = connection.Client;
        await using var file = File.OpenRead(path);
        var receipt = await client.Panels.AppendAsync("ppp", file, new AppendOptions { IdempotencyKey = "release-1998" });
        await client.Models.TrackAsync("ppp", "parity", new TrackedModel("ls ~ ld") { Options = new EstimationOptions { Null = [1] } });
        var state = await client.Models.WatchAsync("ppp", "parity").FirstAsync(state => state.Status is ModelStatus.Ready or ModelStatus.Failed);
        var again = await client.EstimateAsync(await client.Panels.ReadAsync("ppp", "ls ~ ld", version: receipt.Version), new EstimationOptions { Null = [1] });
        Assert.Equal(again.Coefficients, state.Result?.Coefficients);
    }

    [Fact]
    public void Every_line_of_code_on_the_page_is_in_this_file()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md"));
        var lines = CodeBlock().Matches(page).SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        Assert.NotEmpty(lines);
        Expect.Parts(File.ReadAllText(Path.Combine(Repository.Root, "tests", "CointCluster.Server.Tests", "LibraryPageTests.cs")), lines);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
