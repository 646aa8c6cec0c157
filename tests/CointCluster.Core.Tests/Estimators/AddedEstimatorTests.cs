using System.Reflection;
using System.Text.RegularExpressions;
using CointCluster.Core.Estimators;
using CointCluster.Core.Numerics;

namespace CointCluster.Core.Tests.Estimators;

/// <summary>The example in docs/architecture.md.</summary>
public partial class AddedEstimatorTests
{
    private enum Added
    {
        /// <summary>Least squares with the current difference as a control.</summary>
        [Method("current-difference", "Current difference")]
        CurrentDifference,
    }

    [Fact]
    public void The_example_gives_dols_with_no_leads_or_lags()
    {
        var panel = SimulationDesign.FactorPanel(1).Generate(80);
        var plan = new Planner(panel.Sample.Shape, panel.Labels, new EstimationOptions(), Method.Triangular, () => []).Shortest;

        var dols = panel.Estimate(new EstimationOptions { Method = Method.Dols, Leads = 0, Lags = 0, Bootstrap = 0 });

        Assert.NotNull(typeof(Added).GetField(nameof(Added.CurrentDifference))?.GetCustomAttribute<MethodAttribute>());
        Assert.Equal(dols.Coefficients[0].Estimate, new CurrentDifference().Fit(UnitData.Of(panel.Sample, plan, 0)).Slopes[0], 1e-10);
    }

    [Fact]
    public void Every_line_of_code_on_the_page_is_in_a_test_of_an_example()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md"));
        var lines = CodeBlock().Matches(page).SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        Assert.NotEmpty(lines);
        var examples = Directory.GetFiles(Path.Combine(Repository.Root, "tests"), "Added*Tests.cs", SearchOption.AllDirectories);
        Expect.Parts(string.Concat(examples.Select(File.ReadAllText)), lines);
    }

    [Fact]
    public void An_estimator_answers_at_most_four_yes_or_no_questions()
    {
        var declared = typeof(Estimator).GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly);
        Assert.InRange(declared.Count(member => member.ReturnType == typeof(bool)), 1, 4);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    internal sealed class CurrentDifference : UnitRegression
    {
        public override UnitFit Fit(UnitData data) => new(Algebra.Join(data.Deterministic(), data.Control(0)), data.X(), data.Y());
    }
}
