using System.Globalization;
using System.Text;
using CointCluster.Client;
using CointCluster.Contracts;
using CointCluster.Data;
using CointCluster.Reports;

namespace CointCluster.Server.Tests;

public class ClientTests(SingleServer server) : IClassFixture<SingleServer>
{
    private static readonly Panel Parity = PanelFile.Read(Repository.Parity, "ls ~ ld", new DataOptions { Units = ["AUS", "AUT", "BEL"] });

    [Fact]
    public async Task Queued_jobs_of_each_kind_give_the_results_of_Core_alone()
    {
        await using var connection = await ClusterConnection.ConnectAsync(server.Topology.Gateways);
        var (jobs, design) = (connection.Client.Jobs, SimulationDesign.FactorPanel(3));
        var (estimate, test) = (new EstimationOptions { Bootstrap = 19 }, new TestOptions(TestKind.Dependence));
        var simulation = new SimulationOptions { Periods = 40, Replications = 20 };

        Assert.Equal(Json(Parity.Estimate(estimate)), Json(await jobs.WaitAsync(await jobs.SubmitEstimateAsync(Parity, estimate))));
        Assert.Equal(Json(Parity.Test(test)), Json(await jobs.WaitAsync(await jobs.SubmitTestAsync(Parity, test))));
        Assert.Equal(Json(design.Simulate(simulation)), Json(await jobs.WaitAsync(await jobs.SubmitSimulationAsync(design, simulation))));
        Assert.Equal(Json(Parity.Test(test)), Json(await connection.Client.TestAsync(Parity, test)));
        var analysis = new AnalysisOptions { Bootstrap = 39 };
        Assert.Equal(Json(Parity.Analyze(analysis)), Json(await connection.Client.AnalyzeAsync(Parity, analysis)));
    }

    [Fact]
    public async Task An_export_gives_the_version_asked_for()
    {
        await using var connection = await ClusterConnection.ConnectAsync(server.Topology.Gateways);
        var panels = connection.Client.Panels;
        foreach (var value in new[] { "1.5", "2.5" })
            await panels.AppendAsync("export", new MemoryStream(Encoding.UTF8.GetBytes($"unit,year,y\nA,1990,{value}\n")));

        using var first = new MemoryStream();
        await panels.ExportAsync("export", first, version: 1);
        Assert.Equal("unit,year,y\nA,1990,1.5\n", Encoding.UTF8.GetString(first.ToArray()));
    }

    [Fact]
    public async Task A_removal_whose_answer_is_lost_still_succeeds()
    {
        var missing = new RefusalException(ClusterFault.NotFound, "There is no such panel.");
        var answers = new Queue<Exception>([new TimeoutException(), missing]);
        await Caller.Remove(() => Task.FromException(answers.Dequeue()), CancellationToken.None);

        Assert.Empty(answers);
        await Assert.ThrowsAsync<ClusterException>(() => Caller.Remove(() => Task.FromException(missing), CancellationToken.None));
    }

    [Fact]
    public async Task A_comparison_is_written_as_the_command_writes_it()
    {
        using var output = new StringWriter();
        Report.WriteComparison([.. new[] { Method.Dsur, Method.FmOls }.Select(method => Parity.Estimate(new() { Method = method, Bootstrap = 0 }))], output);
        var command = await Tool.Run($"estimate \"{Repository.Parity}\" --model ls~ld --units AUS,AUT,BEL --method dsur,fmols --bootstrap 0");
        Assert.Equal(command.Output, output.ToString());
    }

    [Fact]
    public void The_callers_culture_changes_no_byte_and_is_kept()
    {
        static string Run() => Json(Parity.Test(new TestOptions(TestKind.Dependence)));
        var (plain, commas) = (Run(), (CultureInfo)CultureInfo.InvariantCulture.Clone());
        commas.NumberFormat.NumberDecimalSeparator = ",";
        using var restored = new InvariantScope();
        CultureInfo.CurrentCulture = commas;

        Assert.Contains("mean correlation is 0.", plain, StringComparison.Ordinal);
        Assert.Equal(plain, Run());
        Assert.Same(commas, CultureInfo.CurrentCulture);
    }

    private static string Json(Result result)
    {
        using var text = new StringWriter();
        Report.Write(result, text, ReportFormat.Json);
        return text.ToString();
    }
}
