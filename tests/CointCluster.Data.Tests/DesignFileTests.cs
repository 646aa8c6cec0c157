namespace CointCluster.Data.Tests;

public class DesignFileTests : FileTest
{
    private const string Matrices = "\"transition\": [[0.5, 0], [0, 0]], \"covariance\": [[1, 0], [0, 1]]";

    [Fact]
    public void A_file_with_the_papers_matrices_draws_the_papers_samples()
    {
        var design = DesignFile.Read(Write("""
            { "slopes": [1.4, 0.6],
              "transition": [[0.9, 0, 0.05, 0], [0, 0.9, 0, 0.05], [0.05, 0, 0.25, 0], [0, 0.05, 0, 0.25]],
              "covariance": [[1, 0.2, 0, 0], [0.2, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]] }
            """));
        Assert.Equal(SimulationDesign.MarkOgakiSul(1).Generate(50).Series("2", "y"), design.Generate(50).Series("2", "y"));
    }

    [Fact]
    public void The_example_has_two_regressors_and_its_own_leads_and_lags()
    {
        var result = DesignFile.Read(Path.Combine(Repository.Root, "examples", "design.json"))
            .Simulate(new SimulationOptions { Periods = 400, Replications = 300 });
        var dsur = result.Estimates.Where(e => e.Estimator == "dsur").ToList();
        Assert.Equal(["beta1_1", "beta1_2", "beta2_1", "beta2_2", "all_1", "all_2"], dsur.Select(e => e.Term));
        Assert.Equal([1, -0.5, 1, -0.5, 1, -0.5], dsur.Select(e => Math.Round(e.Mean.Value, 2)));
        Assert.Equal((2, 2), (result.Settings.Leads, result.Settings.Lags));
    }

    [Theory]
    [InlineData("{\n\"slopes\": [1] x", "line 2", "not valid JSON")]
    [InlineData("[1]", "JSON object", "slopes")]
    [InlineData("{ \"slopes\": [1], \"sigma\": 1 }", "no field `sigma`", "covariance")]
    [InlineData("{ \"slopes\": [1] }", "`transition`", "Add it")]
    [InlineData("{ \"slopes\": [\"one\"], " + Matrices + " }", "Row 1 of `slopes`", "numbers")]
    [InlineData("{ \"slopes\": [1], \"leads\": -1, " + Matrices + " }", "`leads` is -1", "whole number")]
    public void A_faulty_design_is_refused_by_field(string json, string place, string advice) =>
        Expect.Refusal(() => DesignFile.Read(Write(json)), place, advice);
}
