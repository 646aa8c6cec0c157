using CointCluster.Core.Replication;
using CointCluster.Core.Tests;
using CointCluster.Core.Workflows;

namespace CointCluster.Studies;

/// <summary>The share of samples in which a test rejected at 5%. A test of each unit counts every unit.</summary>
/// <param name="Test">The test's name.</param>
/// <param name="Bootstrap">Whether the p-value was the bootstrap's.</param>
/// <param name="Share">The share that rejected.</param>
internal sealed record Rejection(string Test, bool Bootstrap, double Share);

/// <summary>Panels of one size for the tests of one null hypothesis.</summary>
internal sealed record NullDesign(NullKind Kind, Features Features, int Units, int Periods)
{
    /// <summary>A test at 5% is exact with this many bootstrap draws.</summary>
    public const int Draws = 19;

    /// <summary>How often each test rejects, with default options.</summary>
    public List<Rejection> Rejections(int samples, int draws = Draws)
    {
        var outcomes =
            from result in Results(samples, draws)
            from test in result.Tests
            where (test.Rank ?? 0) == (Kind == NullKind.RankOne ? 1 : 0)
            from outcome in new[] { (Bootstrap: false, P: test.PValue), (Bootstrap: true, P: test.BootstrapPValue) }
            where outcome.P is not null
            group outcome.P <= 0.05 by (test.Name, outcome.Bootstrap);
        return [.. outcomes.Select(test => new Rejection(test.Key.Name, test.Key.Bootstrap, test.ToList().Share(rejects => rejects)))];
    }

    /// <summary>Tests each sample. They share their simulated null distributions, which the public API would draw again for each.</summary>
    private IEnumerable<TestResult> Results(int samples, int draws)
    {
        var panels = new NullPanels(Kind, Features, Units, Periods);
        var context = new RunContext(new LocalWorkforce(), null, CancellationToken.None);
        var (unitNulls, panelNulls) = (new UnitNulls(null, context), new PanelNulls(null, context));
        for (var sample = 0; sample < samples; sample++)
        {
            var options = panels.Options with { Bootstrap = draws, Seed = sample, Threads = 1 };
            var request = new TestRequest(PanelTransforms.Of(options).Apply(panels.Draw(sample)), options);
            yield return new Testing(request, context) { UnitNulls = unitNulls, PanelNulls = panelNulls, FittedDraws = Draws }.Run();
        }
    }
}
