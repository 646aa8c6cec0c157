using CointCluster.Core.Replication;
using CointCluster.Core.Workflows;

namespace CointCluster.Core.Tests.Tests;

/// <summary>Rejections of a true null at 5%, with default options.</summary>
internal static class SizeStudy
{
    /// <summary>A test at 5% is exact with this many.</summary>
    public const int Draws = 19;

    /// <summary>Each test's share; a star marks its bootstrap. The units' tests count each unit.</summary>
    public static Dictionary<string, double> Run(NullKind kind, Features features, int units, int periods, int samples, int draws = Draws)
    {
        var panels = new NullPanels(kind, features, units, periods);
        var context = new RunContext(new LocalWorkforce(), null, CancellationToken.None);
        var (unitNulls, panelNulls) = (new UnitNulls(null, context), new PanelNulls(null, context));
        TestResult Test(int sample)
        {
            var options = panels.Options with { Bootstrap = draws, Seed = sample, Threads = 1 };
            var request = new TestRequest(PanelTransforms.Of(options).Apply(panels.Draw(sample)), options);
            return new Testing(request, context) { UnitNulls = unitNulls, PanelNulls = panelNulls, FittedDraws = Draws }.Run();
        }

        var outcomes =
            from sample in Enumerable.Range(0, samples)
            from test in Test(sample).Tests
            where (test.Rank ?? 0) == (kind == NullKind.RankOne ? 1 : 0)
            from outcome in new[] { (test.Name, P: test.PValue), (Name: $"{test.Name}*", P: test.BootstrapPValue) }
            where outcome.P is not null
            select (outcome.Name, Rejects: outcome.P <= 0.05 ? 1.0 : 0);
        return outcomes.GroupBy(outcome => outcome.Name).ToDictionary(test => test.Key, test => test.Average(outcome => outcome.Rejects));
    }
}
